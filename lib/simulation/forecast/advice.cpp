#include "simulation/forecast/advice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

#include "geometry/plane.hpp"
#include "schemes/conservative/design/corner_zones.hpp"
#include "simulation/forecast/layer_advice.hpp"
#include "simulation/monitors/contour.hpp"
#include "simulation/scene/scene_model.hpp"
#include "simulation/scene/source_summary.hpp"
#include "simulation/scene/validate.hpp"
#include "solver/open_domain.hpp"

namespace seamwave::simulation {

namespace {

constexpr double weak = SourceSummary::weak;
/// How far the fields at a point are read from, in cells.
constexpr double reach = 3;
/// On an interface of a smaller radius, in cells, the random scenes find the in-plane field up to a third
/// off.
constexpr double tight_radius = 3.05;
/// Within this many cells of it a flux is affected.
constexpr double tight_reach = 2;

std::vector<Point> tight_bends(const schemes::Model& model, const Settings& settings) {
  const geometry::Arrangement& geometry = model.geometry;
  std::vector<Point> points;
  for (int interface = 0; interface < std::ssize(geometry.interfaces()); ++interface) {
    const double length = geometry.interfaces()[interface].length;
    const int count = static_cast<int>(length) + 8;
    for (int k = 0; k < count; ++k) {
      const geometry::InterfacePoint point = geometry.point_on(interface, (k + 0.5) / count * length);
      // A closed polygon that is shorter than such a circle is as hard to resolve.
      const bool is_small =
          geometry.interfaces()[interface].closed && length < 2 * std::numbers::pi * tight_radius;
      if (is_small || std::abs(point.curvature) * tight_radius > 1) points.push_back(point.at);
    }
  }
  if (settings.scheme == Scheme::conservative && !settings.staircase && !points.empty()) {
    const schemes::conservative::CornerZones zones(model);
    std::erase_if(points, [&](Point at) { return zones.covers(at); });
  }
  return points;
}

double distance_to_segment(Point at, Point from, Point to) {
  const Point way = to - from;
  return geometry::distance(
      at, from + std::clamp(geometry::dot(at - from, way) / geometry::dot(way, way), 0.0, 1.0) * way);
}

class Adviser {
 public:
  Adviser(const Scene& scene, const schemes::Model& model)
      : scene_(scene), domain_(scene.problem.domain), model_(model), sources_(scene.problem) {}

  std::vector<std::string> warnings() && {
    if (sources_.is_silent()) warnings_.emplace_back("there is no source, so the fields stay zero: add one");
    for (std::size_t k = 0; k < scene_.problem.shapes.size(); ++k) on_shape(k);
    on_smoothing();
    for (std::size_t k = 0; k < scene_.problem.sources.size(); ++k) on_source(k);
    const auto end = sources_.end();
    if (end && scene_.stop.time && *scene_.stop.time < *end * (1 - 1e-9)) {
      warnings_.push_back(fmt::format(
          "run.time = {} is before the sources end, at {:.4g}: lengthen it, or widen their bandwidth",
          *scene_.stop.time, *end));
    }
    if (!end && scene_.stop.decay)
      warnings_.emplace_back("run.decay has no effect, since a continuous source never ends: remove it");
    for (const Monitor& monitor : scene_.monitors) {
      label_ = label_of(monitor);
      std::visit([this](const auto& kind) { this->on(kind); }, monitor.kind);
    }
    on_resolution();
    for (std::string& warning : advice_on_layers(scene_, model_)) warnings_.push_back(std::move(warning));
    return std::move(warnings_);
  }

 private:
  void warn(std::string_view what) { warnings_.push_back(fmt::format("{} {}", label_, what)); }

  [[nodiscard]] bool is_absorbed(Point at) const {
    return !geometry::contains(geometry::grown(solver::interior_of(model_), 1e-6 / domain_.resolution), at);
  }

  [[nodiscard]] const char* layer_name() const {
    return model_.layers.x.is_pml() || model_.layers.y.is_pml() ? "PML" : "absorber";
  }

  void on_shape(std::size_t k) {
    // A lattice may leave thousands outside.
    constexpr int most_named = 5;
    if (shapes_outside_ == most_named) return;
    const std::vector<Point> vertices = scene_.problem.shapes[k].outline.vertices(0.1 / domain_.resolution);
    Box bounds{vertices[0], vertices[0]};
    for (const Point& vertex : vertices) bounds = geometry::merged(bounds, {vertex, vertex});
    const auto is_beyond = [&](Boundary boundary, geometry::Coordinate axis) {
      const double gap =
          std::max(bounds.low.*axis - domain_.center.*axis, domain_.center.*axis - bounds.high.*axis);
      return boundary != Boundary::periodic && gap >= domain_.size.*axis / 2;
    };
    if (!is_beyond(domain_.boundary_x, &Point::x) && !is_beyond(domain_.boundary_y, &Point::y)) return;
    ++shapes_outside_;
    const Point middle = 0.5 * (bounds.low + bounds.high);
    warnings_.push_back(fmt::format(
        "shapes[{}], about ({:.5g}, {:.5g}), is outside the domain and has no effect: move it, or enlarge "
        "domain.size{}",
        k, middle.x, middle.y, shapes_outside_ == most_named ? ". No more such shapes are named" : ""));
  }

  /// The copies on a lattice have all moved alike, and the first speaks for them.
  void on_smoothing() {
    double before = 0;
    for (std::size_t k = 0; k < scene_.problem.shapes.size(); ++k) {
      const double moved = scene_.problem.shapes[k].outline.smoothing_distance();
      if (moved > 0 && moved != before) {
        warnings_.push_back(fmt::format(
            "shapes[{}] is smoothed, which moved it up to {:.3g} ({:.2g} cells) from its points: set its "
            "tolerance to change that, or to 0 to pass through them",
            k, moved, moved * domain_.resolution));
      }
      before = moved;
    }
  }

  void on_source(std::size_t k) {
    const Source& source = scene_.problem.sources[k];
    highest_ = std::max(highest_, waveform_of(source).frequency);
    std::optional<Point> middle;
    if (const auto* point = std::get_if<PointSource>(&source)) middle = point->position;
    // A line may run on into the layers, as one that launches a wide beam does.
    if (const auto* line = std::get_if<LineSource>(&source)) middle = 0.5 * (line->from + line->to);
    if (!middle || !is_absorbed(*middle)) return;
    warnings_.push_back(
        fmt::format("sources[{}], at ({:.5g}, {:.5g}), is inside the {}, which absorbs its wave: move it "
                    "more than domain.pml = {} from the edge",
                    k, middle->x, middle->y, layer_name(), domain_.pml));
  }

  void on_resolution() {
    const double wanted = scene_.settings.scheme == Scheme::cfm_yee ? 12 : 8;
    const double index = highest_index(model_);
    const double points = domain_.resolution / (highest_ * index);
    if (points >= wanted * (1 - 1e-9)) return;
    warnings_.push_back(
        fmt::format("there are only {:.2g} points per wavelength at frequency {:.4g} in index {:.4g}, and {} "
                    "needs {} or more: raise domain.resolution from {:.6g} to {:.3g}",
                    points, highest_, index, name_of(scene_.settings.scheme), wanted, domain_.resolution,
                    1.01 * domain_.resolution * wanted / points));
  }

  void on_position(Point at) {
    if (is_absorbed(at))
      warn(fmt::format("is inside the {}, at ({:.5g}, {:.5g}), where the fields are not physical: move it",
                       layer_name(), at.x, at.y));
  }

  void on_frequencies(const std::vector<double>& frequencies) {
    std::vector<double> unexcited;
    for (const double frequency : frequencies) {
      if (sources_.strength(frequency, frequency) < weak) {
        unexcited.push_back(frequency);
      } else {
        highest_ = std::max(highest_, frequency);
      }
    }
    if (unexcited.empty() || sources_.is_silent()) return;
    warn(
        fmt::format("has {} of {} frequencies that no source excites, such as {:.4g}: move a source's "
                    "frequency, or widen its bandwidth",
                    unexcited.size(), frequencies.size(), unexcited[0]));
  }

  /// `is_read` takes a point in cells.
  template <class Predicate>
  void on_tight_bends(Predicate is_read) {
    if (!tight_bends_) tight_bends_ = tight_bends(model_, scene_.settings);
    const auto found = std::ranges::find_if(*tight_bends_, is_read);
    if (found == tight_bends_->end()) return;
    warn(
        fmt::format("reads the in-plane field near {}, where an interface bends within 3 cells and that "
                    "field may be tens of per cent off: raise domain.resolution",
                    model_.describe(*found)));
  }

  void on(const ProbeMonitor& probe) { on_position(probe.position); }
  void on(const EnergyMonitor& /*energy*/) {}

  void on(const FieldMonitor& field) {
    on_frequencies(field.frequencies);
    const Box interior = geometry::grown(model_.layers.interior(), tight_reach);
    on_tight_bends([&](Point at) { return geometry::contains(interior, at); });
    if (field.times.empty() || !scene_.stop.time) return;
    const double step = model_.dt / domain_.resolution;
    if (const double last = std::ranges::max(field.times);
        step_at(last, step) > step_at(*scene_.stop.time, step)) {
      warn(fmt::format("leaves out its times after run.time = {}, such as {}: lengthen the run",
                       *scene_.stop.time, last));
    }
  }

  void on(const FluxMonitor& flux) {
    on_frequencies(flux.frequencies);
    const std::vector<Point> path = Contour::path_of(flux);
    on_tight_bends([&](Point at) {
      const Point place = model_.geometry.frame().to_user(at);
      const auto is_near = [&](Point from, Point to) {
        return distance_to_segment(place, from, to) * domain_.resolution < tight_reach;
      };
      return std::ranges::adjacent_find(path, is_near) != path.end();
    });
    for (std::size_t side = 0; side + 1 < path.size(); ++side) {
      if (const Point middle = 0.5 * (path[side] + path[side + 1]); is_absorbed(middle))
        return on_position(middle);
      for (const Source& source : scene_.problem.sources) {
        const auto* point = std::get_if<PointSource>(&source);
        if (point != nullptr &&
            distance_to_segment(point->position, path[side], path[side + 1]) * domain_.resolution < reach) {
          return warn(fmt::format(
              "passes within {} cells of a point source, where the grid cannot resolve the fields: move it",
              reach));
        }
      }
    }
  }

  void on(const ScatteringMonitor& scattering) {
    on_frequencies(scattering.frequencies);
    if (sources_.end()) return;
    warn(
        "is under a continuous wave, so its error falls only as 1 / run.time: give the plane wave a "
        "bandwidth");
  }

  void on(const ResonanceMonitor& resonances) {
    on_position(resonances.position);
    const double low = resonances.low_frequency;
    const double high = resonances.high_frequency;
    const auto start = sources_.end(resonances.position);
    if (!start)
      return warn(
          "fits what rings once the sources have ended, and one never does: give every source a bandwidth");
    if (sources_.strength(low, high) < weak && !sources_.is_silent()) {
      warn(fmt::format(
          "has band = [{}, {}], which no source excites: move a source's frequency, or widen its bandwidth",
          low, high));
    } else if (sources_.strength(high, high) >= weak) {
      highest_ = std::max(highest_, high);
    }
    constexpr double fewest_periods = 6;
    const double needed = *start + fewest_periods / ((low + high) / 2);
    if (scene_.stop.time && *scene_.stop.time < needed) {
      warn(
          fmt::format("fits what rings after time {:.4g}, once the sources have ended, and run.time = {} is "
                      "too short for that: make it {:.3g} or more",
                      *start, *scene_.stop.time, 1.01 * needed));
    }
  }

  const Scene& scene_;
  const Domain& domain_;
  const schemes::Model& model_;
  SourceSummary sources_;
  std::vector<std::string> warnings_;
  std::string label_;   // of the monitor in hand
  double highest_ = 0;  // of the frequencies that matter
  int shapes_outside_ = 0;
  std::optional<std::vector<Point>> tight_bends_;  // in cells, once a monitor has asked
};

}  // namespace

std::vector<std::string> advice_on(const Scene& scene, const schemes::Model& model) {
  return Adviser(scene, model).warnings();
}

}  // namespace seamwave::simulation
