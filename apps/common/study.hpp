// One test case, solved on a list of grids.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "common/options.hpp"
#include "verify/case.hpp"
#include "verify/norm.hpp"

namespace seamwave::apps {

struct Study {
  std::string subject;
  std::function<verify::Case(int resolution)> make_case;
  /// E0, E1, ... at the end of a run. Optional.
  std::function<std::vector<double>(const Solver&, const PatchSettings&, int resolution)> measure_jumps;
  bool records_history = false;
};

struct Measurement {
  double value = 0;
  std::optional<double> paper;
};

struct TimedError {
  double time = 0;
  double error = 0;
};

struct Run {
  int resolution = 0;
  std::int64_t cells = 0;
  std::int64_t steps = 0;
  double time = 0;
  double setup_seconds = 0;  ///< the solver's constructor
  double step_seconds = 0;   ///< all steps, without the measurements between them
  double relative_error = 0;
  /// The error of the fields, then E0, E1, ... if the study measures them.
  std::vector<Measurement> measurements;
  std::vector<TimedError> history;
  std::vector<std::string> warnings;
};

struct Results {
  std::string title;
  Scheme scheme = Scheme::cfm4;
  std::vector<Run> runs;  ///< in the order asked for; never empty
  verify::Case finest_case;
  verify::Snapshots finest_fields;

  /// The fitted slope of one of Run::measurements.
  [[nodiscard]] std::optional<double> order(std::size_t measurement) const;
};

Results run_study(const Study& study, const Options& options);

}  // namespace seamwave::apps
