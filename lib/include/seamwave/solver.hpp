#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "seamwave/fields.hpp"
#include "seamwave/problem.hpp"
#include "seamwave/settings.hpp"

namespace seamwave {

/// How often to differentiate along x, y and time.
struct Derivative {
  int x = 0;
  int y = 0;
  int t = 0;
};

/// A request for the fields, or one of their derivatives, at a point of the domain.
struct Query {
  Point at;
  /// Which side is meant, on or within a cell of an interface. The default is the region that holds `at`.
  std::optional<int> region;
  Derivative derivative;
};

/// What the conservative scheme proved of its operator before the first step: every mass is positive, the
/// stiffness is symmetric and positive semidefinite, and any step up to `step_limit` is stable.
struct Certificate {
  double least_mass = 1;       ///< as a share of the mass that the node would have far from an interface
  double step_limit = 0;       ///< above the time step, and at least 0.9 of `bulk_step_limit`
  double bulk_step_limit = 0;  ///< of the fastest material, with no interface
  int repairs = 0;             ///< places where accuracy was given up to pass a check
  /// Where the order may fall: corners, tight bends, thin layers and repairs.
  std::vector<Point> rough_points;
};

/// Steps a problem in time. The constructor does all the set-up, and throws InputError for a bad problem.
class Solver {
 public:
  explicit Solver(const Problem& problem, const Settings& settings = {});
  Solver(Solver&& other) noexcept;
  Solver& operator=(Solver&& other) noexcept;
  ~Solver();

  /// Throws RunError if the fields blow up, or gain energy once the sources have ended. An exception from one
  /// of the problem's functions leaves a step half done, so later calls that step or read fields throw
  /// RunError.
  void step(std::int64_t count = 1);
  /// Steps to the first time level at or after `time`.
  void run_until(double time);

  [[nodiscard]] double time() const;
  [[nodiscard]] double time_step() const;
  [[nodiscard]] std::int64_t steps_taken() const;
  [[nodiscard]] std::int64_t cells() const;
  /// What may lower the accuracy of this run, and where.
  [[nodiscard]] const std::vector<std::string>& warnings() const;

  /// Present for the conservative scheme.
  [[nodiscard]] std::optional<Certificate> certificate() const;
  /// The scheme's discrete form of (1/2) integral of (eps E^2 + mu H^2), between any absorbing layers and
  /// inside a plane wave's box. The conservative scheme keeps it constant, to rounding, between closed walls
  /// and without sources.
  [[nodiscard]] double energy() const;

  /// All three components at time(), at the scheme's order.
  [[nodiscard]] Fields fields(Point at) const;
  /// One answer for each query. Nearby queries share their work, so ask for many at once.
  [[nodiscard]] std::vector<Fields> sample(std::span<const Query> queries) const;
  [[nodiscard]] Snapshot snapshot(Component component) const;

 private:
  friend class SolverAccess;
  struct State;
  explicit Solver(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

/// The library's version, such as "0.1.0".
std::string_view version();

}  // namespace seamwave
