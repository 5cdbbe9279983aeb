#include "common/program.hpp"

#include <fmt/core.h>
#include <tbb/global_control.h>

#include "common/console.hpp"
#include "common/report.hpp"

namespace seamwave::apps {

Program::Program(const std::string& name, const std::string& summary, const Defaults& defaults)
    : name_(name), command_line_("seamwave-" + name, summary), options_(command_line_, defaults) {}

int Program::run(int argc, const char* const* argv, const std::function<Study(const Options&)>& make_study) {
  return exit_code_of("seamwave-" + name_, [&] {
    if (command_line_.parse(argc, argv)) run_and_report(make_study(options_));
  });
}

void Program::run_and_report(const Study& study) const {
  std::optional<io::OutputFolder> folder;
  if (options_.out()) folder = open_output_folder(*options_.out());
  // The norms are parallel too, and run outside the solver's own limit.
  std::optional<tbb::global_control> thread_limit;
  if (options_.threads() > 0) {
    thread_limit.emplace(tbb::global_control::max_allowed_parallelism, options_.threads());
  }

  const Results results = run_study(study, options_);
  print_results(options_.json() ? json_of(results) : table_of(results));
  if (!folder) return;

  const auto save = [&](const std::string& file, const std::string& content) {
    folder->write(file, content);
    if (!options_.quiet()) print_message("wrote " + (folder->path() / file).string());
  };
  save(name_ + ".json", json_of(results));
  for (const Figure& figure : figures_of(results))
    save(fmt::format("{}-{}.svg", name_, figure.name), figure.svg);
}

}  // namespace seamwave::apps
