#include "geometry/frame_axis.hpp"

namespace seamwave::geometry {

Interval FrameAxis::drawn() const {
  if (periodic()) return {-std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
  const double beyond = mirror() ? 0 : Arrangement::margin + 1;
  return {-beyond, cells + beyond};
}

double FrameAxis::fold(double x) const {
  if (periodic()) {
    const double folded = x - cells * std::floor(x / cells);
    return folded < cells ? folded : 0;
  }
  if (!mirror()) return x;
  const double folded = std::abs(x - 2 * cells * std::floor(x / (2 * cells) + 0.5));
  // A shape that only touches the wall from outside must not claim the points on it, so they move in by just
  // over on_curve.
  constexpr double inset = 1.02 * on_curve;
  return std::clamp(folded, inset, cells - inset);
}

std::vector<Copy> FrameAxis::copies(Interval source, Interval target) const {
  if (continuation == Continuation::open) return {Copy{}};
  std::vector<Copy> found;
  const double period = mirror() ? 2 * cells : cells;
  const auto repeat = [&](double sign, double low, double high) {
    const double first = std::ceil((target.low - same_vertex - high) / period);
    const double last = std::floor((target.high + same_vertex - low) / period);
    for (int k = 0; k <= last - first; ++k) found.push_back({sign, (first + k) * period});
  };
  repeat(1, source.low, source.high);
  if (mirror()) repeat(-1, -source.high, -source.low);
  return found;
}

std::array<FrameAxis, 2> axes_of(const Frame& frame) {
  return {{{&Point::x, static_cast<double>(frame.nx), frame.along_x},
           {&Point::y, static_cast<double>(frame.ny), frame.along_y}}};
}

Box drawn_box(const Frame& frame) {
  const auto [x, y] = axes_of(frame);
  return {{x.drawn().low, y.drawn().low}, {x.drawn().high, y.drawn().high}};
}

Box window_of(const Frame& frame) {
  const auto [x, y] = axes_of(frame);
  return grown({{}, {x.cells, y.cells}}, Arrangement::margin);
}

std::vector<Point> periodic_shifts(const Box& box, const Frame& frame) {
  const auto copies_along = [&](const FrameAxis& axis) -> std::vector<Copy> {
    if (!axis.periodic()) return {Copy{}};
    return axis.copies({box.low.*axis.coordinate, box.high.*axis.coordinate}, {0, axis.cells});
  };
  const auto axes = axes_of(frame);
  const std::vector<Copy> rows = copies_along(axes[1]);
  std::vector<Point> shifts;
  for (const Copy& column : copies_along(axes[0])) {
    for (const Copy& row : rows) shifts.push_back({column.shift, row.shift});
  }
  return shifts;
}

}  // namespace seamwave::geometry
