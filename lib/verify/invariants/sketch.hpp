// A scene as plain values, which can be turned, mirrored and printed. A Scene's curves cannot.
#pragma once

#include <cmath>
#include <string>
#include <string_view>
#include <vector>

#include "seamwave/scene.hpp"

namespace seamwave::verify::invariants {

/// A shape, with the keys of a scene file.
struct Figure {
  enum class Kind { circle, ellipse, rectangle, polygon, spline };
  Kind kind = Kind::circle;
  Point center;
  Point size;  ///< a rectangle's sides, or the radii
  double angle = 0;
  std::vector<Point> points;  ///< of a polygon or a spline
  double epsilon = 1;
  double mu = 1;
  double round = 0;  ///< of a rectangle or a polygon

  [[nodiscard]] Shape shape() const;
};

/// The profile of a line source: 1 + slope . (x - origin).
struct Ramp {
  Point origin;
  Point slope;

  double operator()(Point at) const { return 1 + slope.x * (at.x - origin.x) + slope.y * (at.y - origin.y); }
};

/// The monitors that the invariants read. Where there are several, a number follows the name.
namespace role {
inline constexpr std::string_view energy = "energy";
inline constexpr std::string_view partner = "partner";  ///< the probe that changes places with the source
inline constexpr std::string_view current = "current";  ///< probes at Sketch::current_points
inline constexpr std::string_view side = "side";        ///< fluxes that add up to that out of the enclosure
inline constexpr std::string_view rim = "rim";          ///< probes on the enclosure's sides
inline constexpr std::string_view scattering = "scattering";
}  // namespace role

/// In cells. A current is spread over the nodes within 3, and a field is read from those within 3. Nearer
/// than this the field is not resolved, and no truncation error is known.
inline constexpr double source_clearance = 6;

struct Sketch {
  Scene frame;  ///< all but the shapes; it has one source, and any profile is a Ramp
  std::vector<Figure> figures;
  /// A quadrature rule for a point or line source, with its profile. Empty for a plane wave.
  std::vector<Point> current_points;
  std::vector<double> current_weights;
  Box enclosure;
  bool encloses_source = false;
  /// Whether something lies exactly on a node or a face, so that a scheme must choose between two sides.
  bool has_ties = false;
  bool takes_noise = false;           ///< whether to spend a run on growth
  double least_radius = HUGE_VAL;     ///< of the small shapes; for cfm-yee and cfm4, of their bends too
  std::vector<std::string> features;  ///< the names of what was drawn, for counting

  [[nodiscard]] Scene scene() const;
  [[nodiscard]] const Domain& domain() const { return frame.problem.domain; }
  [[nodiscard]] const Waveform& waveform() const;
  [[nodiscard]] double greatest_index() const;
  [[nodiscard]] bool is_closed() const;
  /// The energy of the paper's schemes counts a cut cell as one material, which is only first order.
  [[nodiscard]] bool has_staircase_energy() const {
    return frame.settings.scheme != Scheme::conservative && !figures.empty();
  }
  /// The grid does not resolve the energy of a current's near field, which goes as its square.
  [[nodiscard]] bool has_near_field_at(double time) const;
  /// Within source_clearance of it, or of its periodic images.
  [[nodiscard]] bool is_near_current(Point at) const;
};

/// The scene file that describes it, to the last bit.
std::string toml_of(const Sketch& sketch);

/// The results of the monitors with a role, in order.
template <class Result>
std::vector<const Result*> results_of(const Results& results, std::string_view role) {
  std::vector<const Result*> found;
  for (const MonitorResult& monitor : results.monitors) {
    if (monitor.name.starts_with(role)) found.push_back(&std::get<Result>(monitor.data));
  }
  return found;
}

/// One lambda for each alternative of a variant, so that a new alternative does not compile until it has one.
template <class... Lambdas>
struct Cases : Lambdas... {
  using Lambdas::operator()...;
};
template <class... Lambdas>
Cases(Lambdas...) -> Cases<Lambdas...>;

}  // namespace seamwave::verify::invariants
