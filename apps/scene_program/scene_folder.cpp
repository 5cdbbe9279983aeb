#include "scene_program/scene_folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "common/console.hpp"
#include "io/scene/text.hpp"

namespace seamwave::apps {
namespace {

namespace fs = std::filesystem;

/// Holds the path of the scene whose results are in the folder. It is relative, so both may move together.
constexpr const char* owner_file = ".scene";

/// Empty if there is none.
fs::path owner_of(const fs::path& folder) {
  std::ifstream file(folder / owner_file);
  std::string owner;
  std::error_code ignored;
  return std::getline(file, owner, '\0')
             ? fs::weakly_canonical(fs::canonical(folder, ignored) / owner, ignored)
             : "";
}

std::vector<fs::path> entries_of(const fs::path& folder) {
  std::vector<fs::path> entries;
  std::error_code failure;
  for (fs::directory_iterator entry(folder, failure); !failure && entry != end(entry);
       entry.increment(failure))
    entries.push_back(*entry);
  std::ranges::sort(entries);
  return entries;
}

bool is_free(const fs::path& folder) {
  std::error_code ignored;
  return !fs::exists(folder, ignored) ||
         (fs::is_directory(folder, ignored) &&
          std::ranges::all_of(entries_of(folder), io::OutputFolder::is_temporary));
}

fs::path choose_folder(const Request& request, const RunHistory& history, const fs::path& scene) {
  std::string name(io::trimmed(request.scene.stem().string(), ". "));
  if (name.empty()) name = "scene";
  std::vector<fs::path> folders = entries_of("out");
  std::erase_if(folders, [&](const fs::path& folder) {
    const std::string own = folder.filename();
    return own != name &&
           !(own.starts_with(name + '-') && std::ranges::all_of(own.substr(name.size() + 1), io::is_digit));
  });

  const auto own = std::ranges::find(folders, scene, owner_of);
  if (own != folders.end() && (has_checkpoint(*own) || history.results_in(*own))) return *own;
  for (const fs::path& folder : folders) {
    std::error_code ignored;
    if (!request.resume || fs::exists(owner_of(folder), ignored)) continue;
    if (history.is_under_way_in(folder) || history.results_in(folder)) return folder;
  }
  if (own != folders.end()) return *own;
  fs::path path = fs::path("out") / name;
  for (int number = 2; !is_free(path); ++number) path.replace_filename(fmt::format("{}-{}", name, number));
  return path;
}

}  // namespace

io::OutputFolder folder_for(const Request& request, const RunHistory& history) {
  if (request.out) return open_output_folder(*request.out);
  std::error_code ignored;
  const fs::path scene = fs::weakly_canonical(request.scene, ignored);
  io::OutputFolder folder = open_output_folder(choose_folder(request, history, scene));
  folder.write(owner_file, fs::proximate(scene, folder.path(), ignored).string());
  return folder;
}

}  // namespace seamwave::apps
