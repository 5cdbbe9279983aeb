#pragma once

#include <functional>
#include <vector>

#include "seamwave/point.hpp"

namespace seamwave {

/// The three components of one polarization: (Hx, Hy, Ez) for Ez, and (Ex, Ey, Hz) for Hz.
struct Fields {
  double x = 0;
  double y = 0;
  double z = 0;
};

enum class Component { x, y, z };

/// A point, and the region whose fields are meant there: 0 is the background and k + 1 is shapes[k].
/// The solver asks for a region's values up to a few cells outside it, so continue them smoothly.
struct Site {
  Point at;
  int region = 0;
};

/// A point on the outline of shapes[shape], with the unit normal that points out of it.
struct SurfaceSite {
  Point at;
  Point normal;
  int shape = 0;
};

/// Prescribed jumps, outside minus inside, with n the outward normal. For the Ez polarization c is zero, and
/// for Hz d is.
struct Jumps {
  double a = 0;  ///< n x [E]: [Ez], or nx [Ey] - ny [Ex]
  double b = 0;  ///< n x [H]: nx [Hy] - ny [Hx], or [Hz]
  double c = 0;  ///< n . [eps E]
  double d = 0;  ///< n . [mu H]
};

/// The sum of profile(where) * signal(time) over the terms, plus general(where, time). Empty means zero.
/// A profile is evaluated at set-up only, so terms cost far less than `general`. All are called from several
/// threads at once, and at times up to a few steps before 0 and after the present.
template <class Where, class Value>
struct SpaceTimeFunction {
  struct Term {
    std::function<Value(const Where&)> profile;
    std::function<double(double)> signal;
  };
  std::vector<Term> terms;
  std::function<Value(const Where&, double)> general;

  [[nodiscard]] bool empty() const { return terms.empty() && !general; }
};

using FieldFunction = SpaceTimeFunction<Site, Fields>;
using JumpFunction = SpaceTimeFunction<SurfaceSite, Jumps>;

/// One component on its own nodes, at its own time. Node (i, j) is at origin + spacing (i, j), and its
/// entry in the arrays is j * nx + i.
struct Snapshot {
  int nx = 0;
  int ny = 0;
  Point origin;
  double spacing = 0;
  double time = 0;
  std::vector<double> values;
  std::vector<int> regions;  ///< as in Site; -1 outside an embedded boundary
};

}  // namespace seamwave
