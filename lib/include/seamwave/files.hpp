// Scene files, result files and checkpoints. A build with SEAMWAVE_BUILD_FILES off lacks these functions.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "seamwave/results.hpp"
#include "seamwave/scene.hpp"

namespace seamwave {

/// What to use in place of a scene file's own values.
struct SceneOverrides {
  std::optional<double> resolution;
  std::optional<Scheme> scheme;
  std::optional<Point> bloch;
};

struct SceneFile {
  Scene scene;
  /// What the reader assumed or adjusted, such as a size that it rounded up to whole cells.
  std::vector<std::string> warnings;
  /// Rewrites an error or a warning about `scene` in the file's own terms: its name, line and key.
  std::function<std::string(std::string_view)> in_file_terms;
};

/// Throws InputError, naming the file, the line and the key.
SceneFile read_scene(const std::filesystem::path& file, const SceneOverrides& overrides = {});

/// Writes results.json, the CSV files, fields.h5 with its XDMF files, and report.html. Each file is either
/// whole or as it was before. Throws InputError if the folder cannot be used, and RunError if a write fails.
void write_results(const std::filesystem::path& folder, const Scene& scene, const Results& results);
void write_results(const std::filesystem::path& folder, const Scene& scene, const Convergence& convergence);

/// Lets a run outlive its process.
struct Checkpoints {
  /// If it exists, the run continues from it. Remove it once the results are safe.
  std::filesystem::path file;
  double interval = 300;  ///< seconds on the clock, from the end of one checkpoint to the next
  /// Told of each checkpoint that could not be written. The run goes on, and the one before stays whole.
  std::function<void(std::string_view)> warn;
};

/// These save a checkpoint at each interval, and also when RunOptions::progress throws; if that last one
/// cannot be written, they throw RunError instead. A continued run gives the same bits as an unbroken one, on
/// any number of threads. They throw InputError for a file that is damaged, too new or of another scene.
Results run(const Scene& scene, const RunOptions& options, const Checkpoints& checkpoints);
Convergence converge(const Scene& scene, const RunOptions& options, int grids,
                     const Checkpoints& checkpoints);

}  // namespace seamwave
