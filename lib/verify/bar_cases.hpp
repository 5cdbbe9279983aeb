// Small scenes with exact answers, on which the error bars of `converge` are checked.
#pragma once

#include <functional>
#include <string>

#include "seamwave/scene.hpp"
#include "verify/devices.hpp"

namespace seamwave::verify {

/// The scene has one monitor, and one of the two functions answers for it.
struct BarCase {
  std::string name;
  Scene scene;
  std::function<double(double)> value_at;  ///< a frequency, or a probe's time
  /// The true mode that is nearest to one that was found. Its Q is infinite if it is lossless.
  std::function<Resonance(const Mode&)> mode_near;
};

/// Rings, cylinders, stacks, gratings, guides and lattices, most with a fault that a user might leave in
/// them. The names are the same for every seed, and the sizes, materials and places are drawn from it.
std::vector<BarCase> bar_cases(unsigned seed);

struct BarTrial {
  double exact = 0;
  Estimate estimate;

  [[nodiscard]] double error() const;
  /// Infinite if there is no bar.
  [[nodiscard]] double error_over_bar() const;
};

/// One for each value, frequency and Q, but only a dozen for a probe, and none for a mode that is marked as
/// the layers' or a Q that is truly infinite.
std::vector<BarTrial> trials_of(const BarCase& test, const Convergence& convergence);

struct BarScore {
  int results = 0;
  int within = 0;         ///< their bars
  int without_bar = 0;    ///< which do not count as within
  double worst = 0;       ///< error over bar, of those with a bar
  double median_bar = 0;  ///< over the true error
};

BarScore score_of(const std::vector<BarTrial>& trials);

}  // namespace seamwave::verify
