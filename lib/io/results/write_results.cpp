#include "io/report/report.hpp"
#include "io/results/earlier_files.hpp"
#include "io/results/field_files.hpp"
#include "io/results/json.hpp"
#include "io/results/names.hpp"
#include "io/results/tables.hpp"
#include "seamwave/errors.hpp"
#include "seamwave/files.hpp"

namespace seamwave {
namespace {

void write_untitled(const std::filesystem::path& folder, const Scene& scene, const Results& results,
                    const Convergence* convergence) {
  io::write_outcome(io::OutputFolder(folder), {"Results", scene, check(scene), results, convergence});
}

}  // namespace

// The small files come first, so that a disk that fills up costs the pictures before the numbers.
std::vector<std::string> io::write_outcome(const OutputFolder& folder, const Outcome& outcome) {
  std::vector<std::pair<std::string, Table>> tables;
  const std::vector<std::string> names = safe_names(outcome.results.monitors);
  for (std::size_t k = 0; k < names.size(); ++k) {
    for (const Table& table : tables_of(outcome.results.monitors[k], outcome.estimates_of(k)))
      tables.emplace_back(csv_name(names[k], table), table);
  }
  const std::vector<std::string> field_files = field_file_names(outcome.results);
  std::set<std::string> replaced(field_files.begin(), field_files.end());
  for (const auto& [name, table] : tables) replaced.insert(name);
  std::vector<std::string> moved = move_earlier_files(folder, replaced);

  folder.write(results_file, to_json(outcome));
  try {
    for (const auto& [name, table] : tables) folder.write(name, to_csv(table));
    folder.write("report.html", report_of(outcome));
    write_field_files(folder, outcome);
  } catch (const RunError& error) {
    throw RunError(std::string(error.what()) +
                   "; results.json is new, but any file that is older than it is of an earlier run");
  }
  return moved;
}

void write_results(const std::filesystem::path& folder, const Scene& scene, const Results& results) {
  write_untitled(folder, scene, results, nullptr);
}

void write_results(const std::filesystem::path& folder, const Scene& scene, const Convergence& convergence) {
  write_untitled(folder, scene, convergence.finest, &convergence);
}

}  // namespace seamwave
