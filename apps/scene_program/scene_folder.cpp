#include "scene_program/scene_folder.hpp"

#include <fmt/core.h>

#include <fstream>

#include "common/console.hpp"
#include "io/scene/text.hpp"

namespace seamwave::apps {
namespace {

namespace fs = std::filesystem;

/// Holds the full path of the scene whose results are in the folder.
constexpr const char* owner_file = ".scene";

bool is_free_for(const fs::path& folder, const std::string& scene) {
  std::error_code ignored;
  if (!fs::exists(folder, ignored) || (fs::is_directory(folder, ignored) && fs::is_empty(folder, ignored)))
    return true;
  std::ifstream file(folder / owner_file);
  std::string owner;
  return std::getline(file, owner, '\0') && owner == scene;
}

}  // namespace

io::OutputFolder folder_for(const Request& request) {
  if (request.out) return open_output_folder(*request.out);
  std::error_code ignored;
  const std::string scene = fs::weakly_canonical(request.scene, ignored).string();
  std::string name(io::trimmed(request.scene.stem().string(), ". "));
  if (name.empty()) name = "scene";
  fs::path path = fs::path("out") / name;
  for (int number = 2; !is_free_for(path, scene); ++number)
    path.replace_filename(fmt::format("{}-{}", name, number));
  io::OutputFolder folder = open_output_folder(path);
  folder.write(owner_file, scene);
  return folder;
}

}  // namespace seamwave::apps
