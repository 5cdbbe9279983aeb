#include "simulation/monitors/contour.hpp"

#include <algorithm>
#include "geometry/gauss.hpp"
#include "geometry/plane.hpp"

namespace seamwave::simulation {

namespace {

/// In cells. At 20 points per wavelength the rule's error in a flux is under 1e-7.
constexpr double longest_panel = 3;

/// The in-plane field is singular at a corner. So a line that passes near one, in cells, is also cut at
/// distances from it that grow by a fixed ratio. The cuts are fractions of the line.
void grade_toward_corners(const geometry::Arrangement& geometry, Point from, Point to,
                          std::vector<double>& cuts) {
  constexpr double ratio = 3;
  constexpr double shortest_panel = 1.3e-3;
  const double length = geometry::distance(from, to);
  const Point direction = geometry::unit(to - from);
  for (const geometry::Corner& corner : geometry.corners()) {
    if (corner.turn <= geometry::Corner::sharp_turn) continue;
    const double along = std::clamp(geometry::dot(corner.at - from, direction), 0.0, length);
    const double nearest = geometry::distance(corner.at, from + along * direction);
    for (double step = std::max(0.9 * nearest, shortest_panel); step < longest_panel; step *= ratio) {
      for (const double cut : {along - step, along, along + step}) {
        if (cut > 0 && cut < length) cuts.push_back(cut / length);
      }
    }
  }
  std::ranges::sort(cuts);
}

}  // namespace

Contour::Rule Contour::make_rule(const schemes::Model& model, const std::vector<Point>& path) {
  const geometry::Arrangement& geometry = model.geometry;
  const geometry::Frame& frame = geometry.frame();
  const auto gauss = geometry::gauss_rule(points_per_panel, 0, 1);
  Rule rule;
  for (std::size_t side = 0; side + 1 < path.size(); ++side) {
    const Point from = path[side];
    const Point way = path[side + 1] - from;
    std::vector<double> cuts{0};
    for (const auto& crossing : geometry.crossings(frame.to_cells(from), frame.to_cells(from + way))) {
      cuts.push_back(crossing.fraction);
    }
    cuts.push_back(1);
    if (model.revision != schemes::Revision::release_1)
      grade_toward_corners(geometry, frame.to_cells(from), frame.to_cells(from + way), cuts);
    for (std::size_t cut = 0; cut + 1 < cuts.size(); ++cut) {
      const double length = (cuts[cut + 1] - cuts[cut]) * geometry::norm(way);
      const double panels = std::ceil(length / (longest_panel * frame.spacing) - 1e-9);
      if (panels < 1) continue;
      const Leg leg{geometry::unit(way), length / panels, rule.points.size(),
                    static_cast<std::size_t>(panels)};
      rule.legs.push_back(leg);
      for (std::size_t panel = 0; panel < leg.panels; ++panel) {
        for (const auto& [at, weight] : gauss) {
          const double along = (static_cast<double>(panel) + at) * leg.panel_length;
          rule.points.push_back(from + cuts[cut] * way + along * leg.direction);
          rule.weights.push_back(weight * leg.panel_length);
        }
      }
    }
  }
  return rule;
}

Contour::Contour(const Host& host, const std::vector<Point>& path, std::span<const double> frequencies)
    : rule_(make_rule(host.state.model, path)),
      sampler_(host.sampler_at(rule_.points)),
      spectra_(host, frequencies, {rule_.points.size(), 2}),
      fields_(rule_.points.size()),
      values_{std::vector<double>(2 * rule_.points.size()),
              std::vector<double>(host.is_complex ? 2 * rule_.points.size() : 0)} {}

std::vector<Point> Contour::path_round(const Box& box) {
  return {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}, box.low};
}

std::vector<Point> Contour::path_of(const FluxMonitor& monitor) {
  return monitor.is_box ? path_round(geometry::box_of(monitor.from, monitor.to))
                        : std::vector{monitor.from, monitor.to};
}

void Contour::record(std::int64_t step) {
  const auto project = [&](std::vector<double>& values) {
    for (const Leg& leg : rule_.legs) {
      for (std::size_t k = leg.first; k < leg.first + points_per_panel * leg.panels; ++k) {
        values[2 * k] = fields_[k].z;
        values[2 * k + 1] = -geometry::dot({fields_[k].x, fields_[k].y}, leg.direction);
      }
    }
  };
  auto& [real, imaginary] = values_;
  sampler_->read(fields_);
  project(real);
  if (!imaginary.empty()) {
    sampler_->read_imaginary(fields_);
    project(imaginary);
  }
  spectra_.add(step, real, imaginary);
}

double Contour::flux(std::size_t frequency) const {
  double sum = 0;
  for (std::size_t k = 0; k < rule_.weights.size(); ++k) {
    sum += weight(k) * (z(frequency, k) * std::conj(tangential(frequency, k))).real();
  }
  return sum;
}

}  // namespace seamwave::simulation
