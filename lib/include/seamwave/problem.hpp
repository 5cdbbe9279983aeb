#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "seamwave/curve.hpp"
#include "seamwave/fields.hpp"
#include "seamwave/point.hpp"
#include "seamwave/sources.hpp"

namespace seamwave {

/// A positive material constant: a number, or a smooth function of position. A function is called from
/// several threads at once, and up to a few cells outside its region.
class Coefficient {
 public:
  Coefficient(double value = 1) : value_(value) {}
  template <std::invocable<Point> Function>
  Coefficient(Function function) : function_(std::move(function)) {}

  [[nodiscard]] bool is_constant() const { return !function_; }
  double operator()(Point at) const { return function_ ? function_(at) : value_; }

 private:
  double value_ = 1;
  std::function<double(Point)> function_;
};

/// Relative to vacuum. The speed of light is 1, so times are lengths.
struct Material {
  Coefficient epsilon;
  Coefficient mu;
};

struct Shape {
  Curve outline;
  Material material;
};

/// The field that points out of the plane.
enum class Polarization { ez, hz };

/// What stands at both ends of an axis.
enum class Boundary {
  periodic,
  pec,        ///< perfectly conducting walls
  dirichlet,  ///< Problem::boundary_values, on the walls and up to three cells outside them
  pml,        ///< perfectly matched absorbing layers, inside the domain, of thickness Domain::pml
  absorber,   ///< layers of the same thickness with a graded loss alone: they reflect more, but cannot gain
};

struct Domain {
  Point size;
  Point center;
  double resolution = 0;  ///< cells per unit length; each side must hold a whole number of cells
  Polarization polarization = Polarization::ez;
  Boundary boundary_x = Boundary::pec;
  Boundary boundary_y = Boundary::pec;
  Material background;
  /// The Bloch wave vector k, in cycles per unit length, on periodic axes: u(x + a) = exp(2 pi i k a) u(x).
  /// The fields are then complex. Sources and initial fields are real, a Solver gives the real parts, and a
  /// scene's monitors use the whole fields.
  Point bloch;
  double pml = 0;  ///< the thickness of each absorbing layer
};

struct Problem {
  Domain domain;
  std::vector<Shape> shapes;  ///< later shapes cover earlier ones
  std::vector<Source> sources;

  /// The fields at time 0. Without these or `history`, the run starts from rest.
  std::function<Fields(const Site&)> initial_fields;
  /// The fields at time 0 and for a few steps before it, where they are known.
  FieldFunction history;

  /// The fields on Dirichlet walls and on the embedded boundary.
  FieldFunction boundary_values;
  /// Solves inside this box only, with `boundary_values` on its sides and no field outside it.
  std::optional<Box> embedded_boundary;

  /// The right-hand sides of mu H_t + curl E and of eps E_t - curl H, under the component that each drives.
  /// The in-plane part must be divergence-free.
  FieldFunction volume_source;
  JumpFunction jumps;
};

}  // namespace seamwave
