#pragma once

#include <vector>

#include "io/picture/svg.hpp"

namespace seamwave::io {

struct Tick {
  double value = 0;
  Label label;  ///< empty on a minor tick
};

/// The range of one axis, with low < high.
struct Scale {
  double low = 0;
  double high = 1;
  bool logarithmic = false;

  /// 0 at `low` and 1 at `high`.
  [[nodiscard]] double fraction(double value) const;
  /// At round numbers inside the range.
  [[nodiscard]] std::vector<Tick> ticks() const;
};

/// A rectangle of the picture that shows a rectangle of data.
struct Axes {
  Box frame;
  Scale x;
  Scale y;

  [[nodiscard]] Point to_picture(Point data) const;
  void draw_grid(Svg& svg) const;
  /// The frame, with ticks and their labels below it and on its left.
  void draw_frame(Svg& svg) const;
};

}  // namespace seamwave::io
