#include "io/results/earlier_files.hpp"

#include <fstream>

#include "io/results/field_files.hpp"
#include "io/results/json.hpp"
#include "io/results/tables.hpp"

namespace seamwave::io {

namespace fs = std::filesystem;

std::vector<std::string> move_earlier_files(const OutputFolder& folder,
                                            const std::set<std::string>& replaced) {
  std::error_code failure;
  if (!fs::is_regular_file(folder.path() / results_file, failure)) return {};
  std::ifstream results(folder.path() / results_file);
  const std::optional<std::vector<std::string>> monitors = stored_names_in(results);
  if (!monitors) return {};

  std::vector<std::string> names(grid_files.begin(), grid_files.end());
  for (const std::string& monitor : *monitors) {
    for (const char* table : table_names) names.push_back(csv_name(monitor, {table}));
    names.push_back(film_name(monitor));
  }
  std::vector<std::string> moved;
  for (const std::string& name : names) {
    if (replaced.contains(name) || !fs::is_regular_file(folder.path() / name, failure)) continue;
    fs::create_directory(folder.path() / earlier_folder, failure);
    fs::rename(folder.path() / name, folder.path() / earlier_folder / name, failure);
    if (!failure) moved.push_back(name);
  }
  return moved;
}

}  // namespace seamwave::io
