// What must hold of any scene's results, with no reference to compare them with. docs/invariants.md derives
// the bounds. To add an invariant, write a function of a Trial, declare it here and list it in survey.cpp.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "verify/invariants/sketch.hpp"
#include "verify/invariants/symmetry.hpp"

namespace seamwave::verify::invariants {

/// What is under test. A control puts a faulty function in place of one of these.
struct Subject {
  std::function<Results(const Scene&)> run = [](const Scene& scene) {
    return seamwave::run(scene, {.final_fields = false});
  };
  std::function<void(const Scene&)> check = [](const Scene& scene) { seamwave::check(scene); };
};

/// A scene that was accepted, with its results.
struct Trial {
  const Subject& subject;
  const Sketch& sketch;
  const Results& results;
  Symmetry symmetry;  ///< the one whose image is run
};

struct Measure {
  double value = 0;
  double bound = 0;
  std::string note;  ///< where the value was found

  [[nodiscard]] bool holds() const { return value <= bound; }
};

/// Empty where an invariant does not apply.
using Verdict = std::optional<Measure>;

/// The image's results are the scene's own, turned and mirrored.
Verdict symmetry(const Trial& trial);
/// The flux out of an enclosure is the power of the current inside it.
Verdict flux_balance(const Trial& trial);
/// The energy of a closed domain is the work that the current has done.
Verdict energy_balance(const Trial& trial);
/// The far-field pattern adds up to the scattering width.
Verdict far_field_balance(const Trial& trial);
/// A current and a probe can change places, if the Bloch vector is reversed.
Verdict reciprocity(const Trial& trial);
/// The energy of noise, which holds every mode of the grid, does not rise.
Verdict no_growth(const Trial& trial);

/// The share of a result that rounding may change: 1e-16 in each of 1e4 steps, with room for cancellation.
inline constexpr double rounding = 1e-10;
/// The same where weights come from a least-squares fit, whose condition number multiplies the rounding of
/// the geometry.
inline constexpr double fitted_rounding = 1e-6;
/// The share that the scheme's truncation error may change: (k h)^p + (h / R)^p, for its order p, the
/// greatest wavenumber k and the least radius R.
double truncation(const Trial& trial);
bool warns_of(const Results& results, std::string_view words);
/// Whether the run warned that its current has the wrong strength.
bool doubts_current(const Results& results);
/// Whether the run warns that a monitor reads the in-plane field on a bend too tight for it.
bool doubts_in_plane_field(const Results& results, const std::string& monitor);

}  // namespace seamwave::verify::invariants
