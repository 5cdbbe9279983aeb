// A recorder is a monitor at work. When it looks at the fields depends only on the step number and the scene,
// and all that changes in it is a few arrays of numbers.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "simulation/run/control.hpp"
#include "simulation/scene/source_summary.hpp"
#include "solver/solver_state.hpp"

namespace seamwave::simulation {

inline constexpr std::int64_t never = std::numeric_limits<std::int64_t>::max();

constexpr std::int64_t next_multiple(std::int64_t from, std::int64_t stride) {
  return (from + stride - 1) / stride * stride;
}

/// The first time level at or after `time`.
std::int64_t step_at(double time, double time_step);

/// The longest stride within `steps` that does not break up the stepper's passes: 1, 2, 4 or a multiple of 8.
std::int64_t stride_within(double steps);

/// Of a field, which is complex under a Bloch phase.
enum class Part { real, imaginary };

/// The run that a recorder is attached to.
struct Host {
  const Scene& scene;
  const Solver& solver;
  const SolverAccess::State& state;
  SourceSummary sources;
  std::int64_t last_step;  ///< at the latest; `never` without Stop::time
  /// Under a Bloch phase, unless the run began in release 1, which recorded only the real parts.
  bool is_complex;

  Host(const Scene& scene_to_run, const Solver& its_solver);

  [[nodiscard]] double time_of(std::int64_t step) const {
    return static_cast<double>(step) * solver.time_step();
  }
  /// The longest stride at which nothing that is excited is aliased to `frequency` or below.
  [[nodiscard]] std::int64_t stride_to_see(double frequency) const;
  /// Gives the model's fields, which for Hz are the dual ones, at points in the user's units.
  [[nodiscard]] std::unique_ptr<schemes::Sampler> sampler_at(const std::vector<Point>& points) const;
};

class Recorder {
 public:
  using Data = decltype(MonitorResult::data);

  Recorder() = default;
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;
  virtual ~Recorder() = default;

  /// The first step at or after `from` at which it must look at the fields.
  [[nodiscard]] virtual std::int64_t next_step(std::int64_t from) const = 0;
  virtual void record(std::int64_t step) = 0;
  /// With its strides, so that a release that would choose others continues the same record.
  virtual void visit_state(const Archive& archive) = 0;
  /// Called after the last step; a recorder of spectra alone may also be asked earlier, and must go on as if
  /// it had not been. Each warning continues the sentence `monitor "name" ...`.
  virtual Data finish(std::vector<std::string>& warnings) = 0;
};

// The host and the monitor must outlive the recorder.
std::unique_ptr<Recorder> make_recorder(const Host& host, const ProbeMonitor& monitor);
std::unique_ptr<Recorder> make_recorder(const Host& host, const EnergyMonitor& monitor);
std::unique_ptr<Recorder> make_recorder(const Host& host, const FieldMonitor& monitor);
std::unique_ptr<Recorder> make_recorder(const Host& host, const FluxMonitor& monitor);
std::unique_ptr<Recorder> make_recorder(const Host& host, const ScatteringMonitor& monitor);
std::unique_ptr<Recorder> make_recorder(const Host& host, const ResonanceMonitor& monitor);

}  // namespace seamwave::simulation
