// To add a subcommand, write a Benchmark function, declare it here and list it in main.cpp.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "common/command_line.hpp"
#include "io/output_folder.hpp"
#include "seamwave/settings.hpp"
#include "table.hpp"

namespace seamwave::bench {

/// The flags that every subcommand takes.
struct Context {
  std::optional<Scheme> scheme;
  std::vector<int> resolutions;  ///< empty unless given
  int threads = 0;
  bool quiet = false;
  std::optional<io::OutputFolder> out;

  /// The scheme that was asked for, or else the paper's two.
  [[nodiscard]] std::vector<Scheme> schemes() const {
    return scheme ? std::vector{*scheme} : std::vector{Scheme::cfm_yee, Scheme::cfm4};
  }
  [[nodiscard]] std::vector<int> resolutions_or(const std::vector<int>& defaults) const {
    return resolutions.empty() ? defaults : resolutions;
  }
  /// One line of progress, on standard error.
  void announce(const std::string& stage) const;
};

using Measurement = std::function<std::vector<Table>(const Context&)>;
/// Adds a subcommand's own flags to the line, and returns what to run once they are parsed.
using Benchmark = Measurement (*)(apps::CommandLine& line);

Measurement overhead(apps::CommandLine& line);
Measurement speed(apps::CommandLine& line);
Measurement one_case(apps::CommandLine& line);
Measurement trace(apps::CommandLine& line);
Measurement convergence(apps::CommandLine& line);
Measurement longtime(apps::CommandLine& line);
Measurement growth(apps::CommandLine& line);
Measurement contrast(apps::CommandLine& line);
Measurement drift(apps::CommandLine& line);
Measurement certify(apps::CommandLine& line);
Measurement lattice(apps::CommandLine& line);
Measurement corners(apps::CommandLine& line);
Measurement open(apps::CommandLine& line);
Measurement late(apps::CommandLine& line);
Measurement guided(apps::CommandLine& line);
Measurement ring(apps::CommandLine& line);
Measurement bars(apps::CommandLine& line);
Measurement mie(apps::CommandLine& line);
Measurement flux(apps::CommandLine& line);
Measurement units(apps::CommandLine& line);
Measurement invariants(apps::CommandLine& line);

}  // namespace seamwave::bench
