// A problem with a known solution, and the transformations that turn one such case into another.
#pragma once

#include <string>

#include "seamwave/problem.hpp"

namespace seamwave::verify {

/// The curve r = radius + amplitude sin(lobes theta) about `center`.
struct Star {
  Point center;
  double radius = 0;
  double amplitude = 0;
  int lobes = 0;

  [[nodiscard]] Curve curve() const;
};

struct Case {
  std::string paper_name;  ///< its name in the paper's tables, or empty if the paper does not have it
  Problem problem;         ///< one shape; `history` is the exact solution
  Star interface;          ///< the outline of that shape
  FieldFunction exact;
  double period = 1;  ///< of the solution in time; the paper measures its errors after one
};

/// The sum of all the terms at one site and time.
Fields evaluate(const FieldFunction& function, const Site& site, double time);
Jumps evaluate(const JumpFunction& function, const SurfaceSite& site, double time);

/// The same case with every length and time multiplied by `factor`. The fields keep their size.
Case scaled(const Case& original, double factor);

/// The case of the other polarization, with epsilon and mu exchanged. Maxwell's equations are unchanged when
/// the z component keeps its sign and the other two change theirs.
Case dual(const Case& original);

}  // namespace seamwave::verify
