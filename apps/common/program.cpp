#include "common/program.hpp"

#include <fmt/core.h>
#include <tbb/global_control.h>

#include <cstdio>
#include <new>

#include "common/report.hpp"
#include "io/output_folder.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::apps {
namespace {

std::optional<io::OutputFolder> open_folder(const std::optional<std::string>& path) {
  if (!path) return std::nullopt;
  try {
    return io::OutputFolder(*path);
  } catch (const InputError& error) {
    throw InputError(fmt::format("--out: {}", error.what()));
  }
}

}  // namespace

Program::Program(const std::string& name, const std::string& summary, const Defaults& defaults)
    : name_(name), command_line_("seamwave-" + name, summary), options_(command_line_, defaults) {}

int Program::run(int argc, const char* const* argv, const std::function<Study(const Options&)>& make_study) {
  const auto fail = [&](int code, const char* message) {
    fmt::print(stderr, "seamwave-{}: {}\n", name_, message);
    return code;
  };
  try {
    if (command_line_.parse(argc, argv)) run_and_report(make_study(options_));
    return 0;
  } catch (const InputError& error) {
    return fail(2, error.what());
  } catch (const std::bad_alloc&) {
    return fail(1, "out of memory; lower --resolution");
  } catch (const std::exception& error) {
    return fail(1, error.what());
  }
}

void Program::run_and_report(const Study& study) const {
  const std::optional<io::OutputFolder> folder = open_folder(options_.out());
  // The norms are parallel too, and run outside the solver's own limit.
  std::optional<tbb::global_control> thread_limit;
  if (options_.threads() > 0) {
    thread_limit.emplace(tbb::global_control::max_allowed_parallelism, options_.threads());
  }

  const Results results = run_study(study, options_);
  fmt::print("{}", options_.json() ? json_of(results) : table_of(results));
  if (std::fflush(stdout) != 0) throw RunError("cannot write the results to standard output");
  if (!folder) return;

  const auto save = [&](const std::string& file, const std::string& content) {
    folder->write(file, content);
    if (!options_.quiet()) fmt::print(stderr, "wrote {}\n", (folder->path() / file).string());
  };
  save(name_ + ".json", json_of(results));
  for (const Figure& figure : figures_of(results))
    save(fmt::format("{}-{}.svg", name_, figure.name), figure.svg);
}

}  // namespace seamwave::apps
