// Meep, as a separate process that runs meep_peer.py.
#pragma once

#include <optional>
#include <string>

#include "speed/cases.hpp"
#include "speed/process.hpp"

namespace seamwave::bench {

class Meep {
 public:
  /// Throws RunError, with the reason, unless Debian's Python has a Meep in double precision.
  explicit Meep(const ScratchFolder& scratch);

  [[nodiscard]] const std::string& version() const { return version_; }
  [[nodiscard]] bool has_mpi() const { return has_mpi_; }

  /// The case "cylinder". Its peak memory is that of the first rank. On one rank, `take_turn` may
  /// follow each timed run of steps.
  [[nodiscard]] Timing cylinder(int side, int ranks, const Effort& effort,
                                const std::function<void()>& take_turn = {}) const;
  /// The output has the layout of results.json.
  [[nodiscard]] Finished ring(const std::string& scene_path, int resolution) const;
  /// The output has the `transmittance` at each frequency, and the `seconds` of the set-up and the steps.
  [[nodiscard]] Finished grating(const std::string& scene_path, int resolution) const;

 private:
  [[nodiscard]] Finished run(const Command& arguments, int ranks = 1,
                             const std::function<void()>& take_turn = {}) const;

  std::string script_;
  std::string version_;
  bool has_mpi_ = false;
};

}  // namespace seamwave::bench
