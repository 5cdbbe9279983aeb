// Includes in lib point only downward, and the public headers need only the standard library.
#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>

#include "support/catch.hpp"

namespace fs = std::filesystem;

namespace {

/// A folder may include itself and those after it. "seamwave" is the public API, which all may use.
constexpr auto layers = std::to_array<std::string_view>({"io", "verify", "simulation", "solver", "schemes",
                                                         "schedule", "patch", "algebra", "kernels",
                                                         "geometry", "grid", "machine", "keys", "seamwave"});

/// Past the last layer for any other name.
std::size_t depth_of(std::string_view folder) { return std::ranges::find(layers, folder) - layers.begin(); }

struct Include {
  std::string file;    ///< relative to lib, or to lib/include
  std::string header;  ///< without its delimiters
  bool quoted = false;
};

std::string first_folder(const std::string& path) { return path.substr(0, path.find('/')); }

std::vector<Include> includes_in_lib() {
  const fs::path lib = SEAMWAVE_LIB_FOLDER;
  std::vector<Include> includes;
  for (const fs::path& path : fs::recursive_directory_iterator(lib)) {
    if (!fs::is_regular_file(path) || path.parent_path() == lib) continue;
    std::string file = path.lexically_relative(lib);
    if (first_folder(file) == "include") file = path.lexically_relative(lib / "include");
    std::ifstream stream(path);
    for (std::string line; std::getline(stream, line);) {
      std::erase(line, ' ');
      const std::size_t open = line.find_first_of("\"<");
      if (!line.starts_with("#include") || open == std::string::npos) continue;
      const std::size_t close = line.find_first_of("\">", open + 1);
      includes.push_back({file, line.substr(open + 1, close - open - 1), line[open] == '"'});
    }
  }
  return includes;
}

}  // namespace

TEST_CASE("includes in lib point only downward") {
  const std::vector<Include> includes = includes_in_lib();
  REQUIRE(includes.size() > 50);
  for (const Include& include : includes) {
    INFO(include.file << " includes " << include.header);
    const std::size_t from = depth_of(first_folder(include.file));
    const std::size_t to = depth_of(first_folder(include.header));
    CHECK(from < layers.size());
    CHECK(to >= from);
    // Only a path that starts at its layer shows which way it points.
    CHECK((to < layers.size() || !include.quoted));
    CHECK_THAT(include.header, !Contains(".."));
  }
}

TEST_CASE("public headers need only the standard library") {
  int checked = 0;
  for (const Include& include : includes_in_lib()) {
    if (first_folder(include.file) != "seamwave") continue;
    INFO(include.file << " includes " << include.header);
    // The standard's headers are the ones with neither a folder nor an extension.
    const bool is_standard = !include.quoted && include.header.find_first_of("./") == std::string::npos;
    CHECK((is_standard || first_folder(include.header) == "seamwave"));
    ++checked;
  }
  CHECK(checked > 10);
}
