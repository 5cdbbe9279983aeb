#include "scene_program/run_history.hpp"

#include <fmt/core.h>

#include <sstream>

#include "io/checkpoint/scene_as_begun.hpp"
#include "io/results/json.hpp"
#include "schemes/revision.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::apps {
namespace {

namespace fs = std::filesystem;

/// Records as in a checkpoint: the run's identity, and the checksum of its results.json.
constexpr const char* finished_file = ".finished";

std::string results_text(const fs::path& folder) {
  std::ostringstream text;
  text << std::ifstream(folder / io::results_file, std::ios::binary).rdbuf();
  return text.str();
}

}  // namespace

const io::Identity& RunHistory::identity() const {
  if (!identity_) identity_.emplace(scene_, grids_, RunOptions().final_fields);
  return *identity_;
}

bool RunHistory::is_recorded_in(io::RecordReader& file) const {
  if (const std::optional<Scene> begun = io::scene_as_begun(scene_, file))
    return !io::Identity(*begun, grids_, RunOptions().final_fields).difference_from(file);
  return !identity().difference_from(file);
}

bool RunHistory::is_under_way_in(const fs::path& folder) const {
  try {
    io::RecordReader checkpoint(folder / checkpoint_file);
    return is_recorded_in(checkpoint);
  } catch (const InputError&) {
    return false;
  }
}

std::optional<std::string> RunHistory::results_in(const fs::path& folder) const {
  try {
    io::RecordReader note(folder / finished_file);
    double checksum = 0;
    io::Archive(note).number("results", checksum);
    std::string text = results_text(folder);
    if (checksum != io::checksum_of(text) || !is_recorded_in(note)) return {};
    return text;
  } catch (const InputError&) {
    return {};
  }
}

void RunHistory::mark_finished(const io::OutputFolder& folder) const {
  try {
    io::write_records(folder, finished_file, [&](const io::Archive& archive) {
      identity().write(archive);
      // The identity is that of the scene as it is drawn now, whichever release began the run.
      auto revision = static_cast<std::int64_t>(schemes::Revision::current);
      archive.integer("revision", revision);
      double checksum = io::checksum_of(results_text(folder.path()));
      archive.number("results", checksum);
    });
  } catch (const RunError&) {
    return;  // The results are safe, and the checkpoint still spares --resume most of the run.
  }
  std::error_code ignored;
  if (is_under_way_in(folder.path())) fs::remove(folder.path() / checkpoint_file, ignored);
}

bool has_checkpoint(const fs::path& folder) {
  std::error_code ignored;
  return fs::exists(folder / checkpoint_file, ignored);
}

fs::path set_checkpoint_aside(const fs::path& folder) {
  std::error_code failure;
  fs::path aside;
  for (int number = 1; aside.empty() || fs::exists(aside, failure); ++number)
    aside = folder / fmt::format("checkpoint-{}.bin", number);
  fs::rename(folder / checkpoint_file, aside, failure);
  if (!failure) return aside;
  throw InputError(fmt::format("cannot set aside \"{}\": {}; pass --resume, or another --out",
                               (folder / checkpoint_file).string(), failure.message()));
}

}  // namespace seamwave::apps
