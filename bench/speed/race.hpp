// The error of a device's result against time, for Seamwave and Meep on one core.
#pragma once

#include <functional>
#include <nlohmann/json.hpp>

#include "speed/study.hpp"

namespace seamwave::bench {

using Resolutions = std::vector<int>;

struct Device {
  std::string name;
  std::string title;  ///< of its plot
  std::string scene;  ///< the text of a file, which both programs read
  /// From the `monitors` of either program's results. None if they lack the result.
  std::function<std::optional<double>(const nlohmann::json&)> error_of;
  int multiple = 1;  ///< of the resolutions at which its cell holds whole cells of the grid
};

struct RaceRun {
  int resolution = 0;
  Samples seconds;
  std::optional<double> error;
};

/// From the coarsest grid to the finest.
using RaceRuns = std::vector<RaceRun>;

/// When a program's error falls to a goal for good.
struct Arrival {
  std::string method;
  double resolution = 0;
  Figure seconds;
  std::optional<double> order;  ///< of an extrapolation
  std::optional<double>
      seconds_at_order_2;  ///< were the error to fall at least that fast beyond the finest grid
};

/// A run counts only if all finer ones do, since an error may pass through zero by luck.
std::optional<Arrival> arrival_of(const RaceRuns& runs, double goal);

/// The whole `seamwave` program on one thread, with its report.
Finished run_scene_file(const std::string& path, const Command& flags = {});

class Race {
 public:
  Race(SpeedStudy& study, Device device);

  /// On `full`, or `tiny` in a quick run, unless the command line names others.
  [[nodiscard]] RaceRuns run_ours(const Resolutions& full, int tiny,
                                  Scheme scheme = Scheme::conservative) const;
  /// Once more, for another sample of its time.
  void repeat(RaceRun& run, Scheme scheme = Scheme::conservative) const;
  /// Nothing without Meep. `take_turn` is called now and then during the last run.
  [[nodiscard]] RaceRuns run_meep(const Resolutions& full, int tiny,
                                  const std::function<void()>& take_turn = {}) const;

  /// Adds the runs to the table "devices" and to the plot, and their times to 3 and 5 digits to "digits".
  void record(Scheme scheme, const RaceRuns& runs);
  void record_meep(const RaceRuns& runs);
  void plot() const;

 private:
  void record(const io::Series& look, const RaceRuns& runs);

  SpeedStudy& study_;
  Device device_;
  std::string path_;
  io::LinePlot plot_;
};

/// The least relative error of a monitor's modes in frequency.
std::optional<double> frequency_error(const nlohmann::json& monitor, double exact);

}  // namespace seamwave::bench
