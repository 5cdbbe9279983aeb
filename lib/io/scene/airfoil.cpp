#include "io/scene/airfoil.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "geometry/outline.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

using geometry::distance;

bool is_count(double value) { return value >= 0 && value == std::floor(value); }

/// Whether two lists of points start together and end together. The way round a polygon never does that.
bool run_side_by_side(std::span<const Point> upper, std::span<const Point> lower) {
  // Tables often give the two noses apart by the nose's radius, and a flat-backed tail is as thick as the
  // body.
  constexpr double nose_gap = 0.05;
  constexpr double tail_gap = 0.5;
  if (upper.size() < 2 || lower.size() < 2) return false;
  const double chord = distance(upper.front(), upper.back());
  if (upper.front() == lower.front()) return chord > 0;
  return distance(upper.front(), lower.front()) < nose_gap * chord &&
         distance(upper.back(), lower.back()) < tail_gap * chord;
}

/// Whether the list comes back to its first point and sets out again, which no outline may do.
bool starts_twice(std::span<const Point> points) {
  const auto is_first = [&](Point p) { return p == points.front(); };
  const auto again = std::find_if(std::ranges::find_if_not(points, is_first), points.end(), is_first);
  return !std::all_of(again, points.end(), is_first);
}

/// Counts that are taken for a point make a needle many chords long, out of a body of many points.
bool is_far_from(Point first, const std::vector<Point>& points) {
  constexpr std::size_t fewest_points = 8;
  constexpr double fewest_chords = 5;
  if (points.size() < fewest_points) return false;
  const Box bounds = geometry::bounds_of(points);
  return !geometry::contains(geometry::grown(bounds, fewest_chords * distance(bounds.low, bounds.high)),
                             first);
}

}  // namespace

std::vector<Point> without_counts(std::vector<Point> rows) {
  const Point counts = rows.front();
  if (!is_count(counts.x) || !is_count(counts.y) || counts.x < 2 || rows.back() == counts) return rows;
  std::vector<Point> points(rows.begin() + 1, rows.end());
  const bool adds_up = counts.x + counts.y == static_cast<double>(points.size());
  if (adds_up) {
    const auto lower = points.begin() + static_cast<std::ptrdiff_t>(counts.x);
    if (run_side_by_side({points.begin(), lower}, {lower, points.end()})) {
      std::reverse(lower, points.end());
      return points;
    }
  }
  if (!starts_twice(points) && !is_far_from(counts, points)) return rows;
  throw InputError(
      fmt::format("looks like a row of counts, but {}. Give the number of points on each surface, and list "
                  "both from nose "
                  "to tail; or delete the row, and list the points once round. If it is a point, repeat it "
                  "in the last row",
                  adds_up ? "the two surfaces below it do not start and end together"
                          : fmt::format("they do not add up to the {} points below it", points.size())));
}

}  // namespace seamwave::io
