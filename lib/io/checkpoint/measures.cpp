#include "io/checkpoint/measures.hpp"

#include <cmath>

#include "geometry/gauss.hpp"
#include "geometry/outline.hpp"

namespace seamwave::io {
namespace {

/// The sum of the sizes, and a sum with weights that have no symmetry.
class WeightedSums {
 public:
  void add(std::int64_t place, double value) {
    constexpr std::int64_t prime = 1000003;
    const std::int64_t residue = place % prime + 4099;
    sizes_ += std::abs(value);
    weighted_ += value * static_cast<double>(residue * residue % prime * residue % prime) / prime;
  }
  [[nodiscard]] std::vector<double> values() const { return {sizes_, weighted_}; }

 private:
  double sizes_ = 0;
  double weighted_ = 0;
};

}  // namespace

std::array<std::vector<double>, 2> measures_of(const Curve& outline) {
  const std::vector<geometry::Span> spans = geometry::Outline::spans_of(outline, {}, 1);
  const Box box = geometry::bounds_of(geometry::starts_of(spans));
  const Point size = box.high - box.low;
  // In radians across the box: few enough for the rule to reach rounding on a span as long as the box.
  constexpr std::array<Point, 3> waves{{{2.3, 1.1}, {-1.7, 4.9}, {6.1, -3.7}}};
  const std::vector<geometry::GaussPoint> rule = geometry::gauss_rule(16, 0, 1);

  std::array<std::vector<double>, 2> measures{
      {{0, 0, 0, box.low.x, box.high.x}, {0, 0, 0, box.low.y, box.high.y}}};
  for (const geometry::Span& span : spans) {
    for (const geometry::GaussPoint& point : rule) {
      const Point at = span.at(point.at) - box.low;
      const Point step = point.weight * span.velocity(point.at);
      for (std::size_t k = 0; k < waves.size(); ++k) {
        const double phase = 1 + waves[k].x * at.x / size.x + waves[k].y * at.y / size.y;
        measures[0][k] += std::sin(phase) * step.x;
        measures[1][k] += std::cos(phase) * step.y;
      }
    }
  }
  return measures;
}

std::vector<double> measures_of(const std::function<double(const Site&)>& function,
                                const schemes::Model& model, std::optional<int> region) {
  const geometry::Frame& frame = model.geometry.frame();
  WeightedSums sums;
  for (int j = 0; j < frame.ny; ++j) {
    for (const auto& run : model.regions.row(Component::z, j, 0, frame.nx)) {
      if (run.region == schemes::RegionMap::outside || run.region != region.value_or(run.region)) continue;
      for (int i = run.begin; i < run.end; ++i) {
        sums.add(std::int64_t{j} * frame.nx + i,
                 function({frame.to_user(grid::position_of(Component::z, {i, j})), run.region}));
      }
    }
  }
  return sums.values();
}

std::vector<double> measures_of(const std::function<double(Point)>& function, Point from, Point to) {
  constexpr int points = 4096;
  // Off the round numbers at which a formula may have a step.
  constexpr double offset = 0.4142;
  WeightedSums sums;
  for (int k = 0; k < points; ++k) sums.add(k, function(from + (k + offset) / points * (to - from)));
  return sums.values();
}

}  // namespace seamwave::io
