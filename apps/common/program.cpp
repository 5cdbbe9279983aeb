#include "common/program.hpp"

#include <fmt/core.h>

#include "common/console.hpp"
#include "common/report.hpp"
#include "common/threads.hpp"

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
  Results results;
  run_on_threads(options_.threads(), [&] { results = run_study(study, options_); });

  const auto save = [&](const std::string& file, const std::string& content) {
    folder->write(file, content);
    if (!options_.quiet()) print_message("wrote " + (folder->path() / file).string());
  };
  const auto save_all = [&] {
    if (!folder) return;
    save(name_ + ".json", json_of(results));
    for (const Figure& figure : figures_of(results))
      save(fmt::format("{}-{}.svg", name_, figure.name), figure.svg);
  };
  save_and_print(save_all, options_.json() ? json_of(results) : table_of(results));
}

}  // namespace seamwave::apps
