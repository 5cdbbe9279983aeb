#include "io/report/report.hpp"
#include "io/results/field_files.hpp"
#include "io/results/json.hpp"
#include "io/results/names.hpp"
#include "io/results/tables.hpp"
#include "seamwave/files.hpp"

namespace seamwave {
namespace {

void write_untitled(const std::filesystem::path& folder, const Scene& scene, const Results& results,
                    const Convergence* convergence) {
  io::write_outcome(io::OutputFolder(folder), {"Results", scene, check(scene), results, convergence});
}

}  // namespace

// The small files come first, so that a disk that fills up costs the pictures before the numbers.
void io::write_outcome(const OutputFolder& folder, const Outcome& outcome) {
  folder.write("results.json", to_json(outcome));
  const std::vector<std::string> names = safe_names(outcome.results.monitors);
  for (std::size_t k = 0; k < names.size(); ++k) {
    for (const Table& table : tables_of(outcome.results.monitors[k], outcome.estimates_of(k))) {
      folder.write(csv_name(names[k], table), to_csv(table));
    }
  }
  folder.write("report.html", report_of(outcome));
  write_field_files(folder, outcome);
}

void write_results(const std::filesystem::path& folder, const Scene& scene, const Results& results) {
  write_untitled(folder, scene, results, nullptr);
}

void write_results(const std::filesystem::path& folder, const Scene& scene, const Convergence& convergence) {
  write_untitled(folder, scene, convergence.finest, &convergence);
}

}  // namespace seamwave
