#include <fmt/core.h>

#include <chrono>

#include "io/checkpoint/identity.hpp"
#include "io/checkpoint/scene_as_begun.hpp"
#include "seamwave/errors.hpp"
#include "seamwave/files.hpp"
#include "simulation/run/control.hpp"

namespace seamwave {

namespace io {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

OutputFolder folder_of(const Checkpoints& checkpoints) {
  if (!checkpoints.file.has_filename()) {
    throw InputError(
        fmt::format("checkpoints.file = \"{}\": give the name of a file", checkpoints.file.string()));
  }
  if (!(checkpoints.interval >= 0)) {
    throw InputError(fmt::format("checkpoints.interval = {}: give 0 seconds or more", checkpoints.interval));
  }
  return OutputFolder(checkpoints.file.has_parent_path() ? checkpoints.file.parent_path() : ".");
}

/// The checksum at a file's end, which tells one checkpoint from another. Empty if there is none.
std::string seal_of(const fs::path& file) {
  std::string seal(sizeof(std::uint32_t), '\0');
  std::ifstream stream(file, std::ios::binary);
  stream.seekg(-std::ssize(seal), std::ios::end).read(seal.data(), std::ssize(seal));
  return stream ? seal : "";
}

/// Keeps the checkpoint of one run. Its arguments must outlive it.
class Keeper {
 public:
  Keeper(const Scene& scene, const RunOptions& options, int grids, const Checkpoints& checkpoints)
      : scene_(scene),
        options_(options),
        grids_(grids),
        checkpoints_(checkpoints),
        folder_(folder_of(checkpoints)) {
    std::error_code ignored;
    if (!fs::exists(checkpoints.file, ignored)) return;
    RecordReader& reader = reader_.emplace(checkpoints.file);
    begun_ = scene_as_begun(scene, reader);
    if (const auto difference = identity().difference_from(reader)) {
      reader.reject("of another scene: " + *difference,
                    "undo that change, or remove the file to start again");
    }
    stored_.emplace(reader);
    seal_ = seal_of(checkpoints.file);
  }

  /// The one to run.
  [[nodiscard]] const Scene& scene() const { return begun_ ? *begun_ : scene_; }

  void add_warning(Results& results) const {
    if (!begun_) return;
    results.warnings.emplace_back(
        "this run continues a checkpoint of Seamwave 0.1, so its splines still pass through their points and "
        "follow their noise: to have them smoothed, repeat it from time 0");
  }

  simulation::Control control() {
    return {[this](double share, const simulation::VisitState& state) { pause(share, state); },
            stored_ ? &*stored_ : nullptr, options_.final_fields};
  }

 private:
  void pause(double share, const simulation::VisitState& state) {
    // An open file would hold its disk space after it has been replaced.
    stored_.reset();
    reader_.reset();
    try {
      if (options_.progress) options_.progress(share);
    } catch (...) {
      save(state);
      throw;
    }
    if (!last_saved_) {
      last_saved_ = Clock::now();
    } else if (std::chrono::duration<double>(Clock::now() - *last_saved_).count() >= checkpoints_.interval) {
      save_or_warn(state);
      last_saved_ = Clock::now();
    }
  }

  void save_or_warn(const simulation::VisitState& state) {
    try {
      save(state);
    } catch (const RunError& error) {
      if (checkpoints_.warn)
        checkpoints_.warn(fmt::format("{}; the run goes on, and will try again", error.what()));
    }
  }

  void save(const simulation::VisitState& state) {
    if (const std::string seal = seal_of(checkpoints_.file); !seal.empty() && seal != seal_) {
      throw RunError(fmt::format(
          "cannot write \"{}\": another run keeps its checkpoint there, so give each its own folder",
          checkpoints_.file.string()));
    }
    write_records(folder_, checkpoints_.file.filename().string(), [&](const Archive& archive) {
      identity().write(archive);
      state(archive);
    });
    seal_ = seal_of(checkpoints_.file);
  }

  /// Most runs end before they need it.
  const Identity& identity() {
    if (!identity_) identity_.emplace(scene(), grids_, options_.final_fields);
    return *identity_;
  }

  const Scene& scene_;
  const RunOptions& options_;
  int grids_;
  const Checkpoints& checkpoints_;
  OutputFolder folder_;
  std::optional<Scene> begun_;
  std::optional<Identity> identity_;
  std::optional<RecordReader> reader_;
  std::optional<Archive> stored_;
  std::string seal_;                             // of the file as this run last read or wrote it
  std::optional<Clock::time_point> last_saved_;  // at first, the end of the set-up
};

}  // namespace
}  // namespace io

Results run(const Scene& scene, const RunOptions& options, const Checkpoints& checkpoints) {
  io::Keeper keeper(scene, options, 1, checkpoints);
  Results results = simulation::controlled_run(keeper.scene(), keeper.control());
  keeper.add_warning(results);
  return results;
}

Convergence converge(const Scene& scene, const RunOptions& options, int grids,
                     const Checkpoints& checkpoints) {
  io::Keeper keeper(scene, options, grids, checkpoints);
  Convergence study = simulation::controlled_convergence(keeper.scene(), keeper.control(), grids);
  keeper.add_warning(study.finest);
  return study;
}

}  // namespace seamwave
