#include "io/picture/resample.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace seamwave::io {
namespace {

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// A weighted mean of those terms that are finite, and NaN if none is.
class Mean {
 public:
  void add(double value, double weight = 1) {
    if (!std::isfinite(value)) return;
    sum_ += weight * value;
    weights_ += weight;
  }
  [[nodiscard]] double value() const { return weights_ > 0 ? sum_ / weights_ : no_value; }

 private:
  double sum_ = 0;
  double weights_ = 0;
};

/// One region's field at node (i, j), extrapolated linearly if the node is another's. Where the region is too
/// thin for that, the node's own value.
double value_for_region(const Snapshot& field, int i, int j, int region) {
  const auto region_at = [&](int column, int row) {
    const bool on_grid = column >= 0 && column < field.nx && row >= 0 && row < field.ny;
    return on_grid ? field.regions[static_cast<std::size_t>(row) * field.nx + column] : -1;
  };
  const auto value_at = [&](int column, int row) {
    return field.values[static_cast<std::size_t>(row) * field.nx + column];
  };
  if (region_at(i, j) < 0) return no_value;
  if (region_at(i, j) == region) return value_at(i, j);

  Mean extrapolated;
  for (const int dj : {-1, 0, 1}) {
    for (const int di : {-1, 0, 1}) {
      if (region_at(i + di, j + dj) != region || region_at(i + 2 * di, j + 2 * dj) != region) continue;
      extrapolated.add(2 * value_at(i + di, j + dj) - value_at(i + 2 * di, j + 2 * dj));
    }
  }
  return std::isnan(extrapolated.value()) ? value_at(i, j) : extrapolated.value();
}

double interpolate(const Snapshot& field, Point at, int region) {
  const Point cell = 1 / field.spacing * (at - field.origin);
  if (!(cell.x > -1 && cell.x < field.nx && cell.y > -1 && cell.y < field.ny)) return no_value;
  const int left = static_cast<int>(std::floor(cell.x));
  const int bottom = static_cast<int>(std::floor(cell.y));
  Mean mean;
  for (const int j : {bottom, bottom + 1}) {
    for (const int i : {left, left + 1}) {
      mean.add(value_for_region(field, i, j, region),
               (1 - std::abs(cell.x - i)) * (1 - std::abs(cell.y - j)));
    }
  }
  return mean.value();
}

/// A place along one axis, between two nodes of the grid.
struct Between {
  Between(double cell, int nodes)
      : is_inside(cell >= 0 && cell < nodes - 1),
        first(is_inside ? static_cast<int>(cell) : 0),
        share(cell - first) {}

  bool is_inside;
  int first;
  double share;  ///< of the second node
};

/// As interpolate, for the many pixels that lie among four nodes of their own region. NaN for the others.
double interpolate_within(const Snapshot& field, const Between& x, const Between& y, int region) {
  if (!x.is_inside || !y.is_inside) return no_value;
  const std::size_t low = static_cast<std::size_t>(y.first) * field.nx + x.first;
  const auto along = [&](std::size_t first) {
    const bool is_own = field.regions[first] == region && field.regions[first + 1] == region;
    return is_own ? (1 - x.share) * field.values[first] + x.share * field.values[first + 1] : no_value;
  };
  return (1 - y.share) * along(low) + y.share * along(low + field.nx);
}

}  // namespace

std::vector<int> regions_along(const std::vector<double>& xs, double y,
                               const std::vector<std::vector<Point>>& outlines) {
  std::vector<int> regions(xs.size());
  int region = 0;
  for (const std::vector<Point>& outline : outlines) {
    ++region;
    std::vector<std::ptrdiff_t> crossings;
    for (std::size_t k = 0; k < outline.size(); ++k) {
      const Point a = outline[k];
      const Point b = outline[(k + 1) % outline.size()];
      if ((a.y > y) == (b.y > y)) continue;
      crossings.push_back(std::ranges::lower_bound(xs, std::lerp(a.x, b.x, (y - a.y) / (b.y - a.y))) -
                          xs.begin());
    }
    std::ranges::sort(crossings);
    for (std::size_t k = 0; k + 1 < crossings.size(); k += 2) {
      std::fill(regions.begin() + crossings[k], regions.begin() + crossings[k + 1], region);
    }
  }
  return regions;
}

std::vector<double> resample(const Snapshot& field, const std::vector<std::vector<Point>>& outlines, Box view,
                             int width, int height) {
  std::vector<double> xs(width);
  std::vector<Between> columns;
  columns.reserve(width);
  for (int column = 0; column < width; ++column) {
    xs[column] = std::lerp(view.low.x, view.high.x, (column + 0.5) / width);
    columns.emplace_back((xs[column] - field.origin.x) / field.spacing, field.nx);
  }
  std::vector<double> pixels;
  pixels.reserve(xs.size() * height);
  for (int row = 0; row < height; ++row) {
    const double y = std::lerp(view.high.y, view.low.y, (row + 0.5) / height);
    const std::vector<int> regions = regions_along(xs, y, outlines);
    const Between rows((y - field.origin.y) / field.spacing, field.ny);
    for (int column = 0; column < width; ++column) {
      const double value = interpolate_within(field, columns[column], rows, regions[column]);
      pixels.push_back(std::isfinite(value) ? value : interpolate(field, {xs[column], y}, regions[column]));
    }
  }
  return pixels;
}

}  // namespace seamwave::io
