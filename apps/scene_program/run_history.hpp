#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "io/checkpoint/identity.hpp"

namespace seamwave::apps {

inline constexpr const char* checkpoint_file = "checkpoint.bin";

/// What earlier processes have left of one run in a folder: its checkpoint, or a note that it has finished.
class RunHistory {
 public:
  /// The scene must outlive it.
  RunHistory(const Scene& scene, int grids) : scene_(scene), grids_(grids) {}

  /// Whether the folder has a sound checkpoint of this very run.
  [[nodiscard]] bool is_under_way_in(const std::filesystem::path& folder) const;
  /// The text of results.json, if this very run finished there and that file is still its own.
  [[nodiscard]] std::optional<std::string> results_in(const std::filesystem::path& folder) const;
  /// Once the results are written: puts the note in place of the checkpoint.
  void mark_finished(const io::OutputFolder& folder) const;

 private:
  [[nodiscard]] const io::Identity& identity() const;
  [[nodiscard]] bool is_recorded_in(io::RecordReader& file) const;

  const Scene& scene_;
  int grids_;
  mutable std::optional<io::Identity> identity_;
};

bool has_checkpoint(const std::filesystem::path& folder);

/// Gives the folder's checkpoint the first free name of checkpoint-1.bin, checkpoint-2.bin, ..., and returns
/// it. Throws InputError.
std::filesystem::path set_checkpoint_aside(const std::filesystem::path& folder);

}  // namespace seamwave::apps
