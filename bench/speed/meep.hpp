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
  /// Runs a scene file. The output has `monitors` as in results.json, but a flux is a share of the incident
  /// one. Where an empty cell has to run first, the time is that of the second run alone.
  [[nodiscard]] Finished scene(const std::string& path, int resolution,
                               const std::function<void()>& take_turn = {}) const;

 private:
  [[nodiscard]] Finished run(const Command& arguments, int ranks = 1,
                             const std::function<void()>& take_turn = {}) const;

  std::string script_;
  std::string version_;
  bool has_mpi_ = false;
};

}  // namespace seamwave::bench
