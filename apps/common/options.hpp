// The flags that the four verification programs share.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/command_line.hpp"
#include "seamwave/problem.hpp"
#include "seamwave/settings.hpp"

namespace seamwave::apps {

/// What a program does without flags.
struct Defaults {
  std::vector<int> resolutions{20, 28, 40, 52, 72};
  double time = 1;
  /// Whether --paper also selects the grids of the paper's convergence plot.
  bool has_convergence_grids = true;
};

class Options {
 public:
  /// Binds the flags to this object.
  Options(CommandLine& line, Defaults defaults);
  Options(const Options&) = delete;
  Options& operator=(const Options&) = delete;

  [[nodiscard]] Scheme scheme() const { return settings_.scheme; }
  [[nodiscard]] bool staircase() const { return settings_.staircase; }
  [[nodiscard]] int threads() const { return settings_.threads; }
  [[nodiscard]] Polarization polarization() const;
  [[nodiscard]] double time() const { return time_; }
  [[nodiscard]] const std::optional<std::string>& out() const { return out_; }
  [[nodiscard]] bool quiet() const { return quiet_; }
  [[nodiscard]] bool json() const { return json_; }

  /// `paper_name` is as in verify::Case.
  [[nodiscard]] std::vector<int> resolutions(std::string_view paper_name) const;
  [[nodiscard]] Settings settings(std::string_view paper_name, int resolution) const;

 private:
  void add_run_flags(CommandLine& line);
  void add_patch_flags(CommandLine& line);
  void add_output_flags(CommandLine& line);
  void read_resolutions(std::string_view list);

  Defaults defaults_;
  Settings settings_{.scheme = Scheme::cfm4};  // unlike the library's default, it takes every case and flag
  std::optional<double> cf_in_time_steps_;
  std::vector<int> resolutions_;
  std::string polarization_ = "Ez";
  double time_;
  std::optional<std::string> out_;
  bool paper_ = false;
  bool paper_grids_ = false;
  bool quiet_ = false;
  bool json_ = false;
};

}  // namespace seamwave::apps
