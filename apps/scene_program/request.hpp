#pragma once

#include <filesystem>
#include <optional>

#include "seamwave/files.hpp"

namespace seamwave::apps {

/// What the command line asks for.
struct Request {
  bool only_check = false;
  std::filesystem::path scene;
  SceneOverrides overrides;
  std::optional<int> grids;  ///< of a convergence study
  int threads = 0;
  bool resume = false;
  double checkpoint_interval = Checkpoints().interval;
  std::optional<std::filesystem::path> out;
  bool quiet = false;
  bool json = false;
};

/// Nothing if it printed the help or the version. Throws InputError.
std::optional<Request> read_request(int argc, const char* const* argv);

}  // namespace seamwave::apps
