#include "common/command_line.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cctype>
#include <charconv>

#include "seamwave/errors.hpp"
#include "seamwave/solver.hpp"

namespace seamwave::apps {
namespace {

template <class Number>
Number read_in_range(std::string_view name, std::string_view text, Number least, Number most,
                     std::string_view kind) {
  const char* const end = text.data() + text.size();
  Number value{};
  const auto [stop, failure] = std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), end, value);
  if (failure == std::errc() && stop == end && value >= least && value <= most) return value;
  throw InputError(fmt::format("{} is \"{}\"; give a {} from {} to {}", name, text, kind, least, most));
}

/// A negative number does not.
bool looks_like_flag(std::string_view text) {
  return text.size() > 1 && text[0] == '-' &&
         (text[1] == '-' || std::isalpha(static_cast<unsigned char>(text[1])) != 0);
}

}  // namespace

CommandLine::CommandLine(const std::string& program, const std::string& summary)
    : app_(std::make_unique<CLI::App>(summary, program)) {
  app_->set_version_flag("--version", fmt::format("{} {}", program, version()));
  app_->option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  app_->footer("Exits with 0, with 2 for bad input, or with 1 for a failed run.");
}

CommandLine::~CommandLine() = default;

void CommandLine::flag(const std::string& name, bool& target, const std::string& help) {
  app_->add_flag(name, target, help);
}

void CommandLine::option(const std::string& name, const std::string& placeholder, const std::string& help,
                         const std::function<void(const std::string&)>& read) {
  CLI::Option* option = app_->add_option_function<std::string>(name, read, help)->type_name(placeholder);
  if (!name.starts_with('-')) return;
  // CLI11 takes whatever follows as the value, so `--out --json` would make a folder of that name.
  option->each([name, placeholder](const std::string& text) {
    if (!looks_like_flag(text)) return;
    const bool is_path = placeholder == "DIR" || placeholder == "FILE";
    throw InputError(fmt::format(
        "{0} is followed by \"{1}\", which looks like a flag; give its value first, as in `{0} {2}`{3}", name,
        text, placeholder, is_path ? ", or write ./" + text + " for a path of that name" : ""));
  });
}

void CommandLine::choice(const std::string& name, const std::vector<std::string>& choices,
                         std::string& target, const std::string& help) {
  const auto read = [name, choices, &target](const std::string& text) {
    const auto found = std::ranges::find_if(choices, [&](const std::string& choice) {
      return std::ranges::equal(
          choice, text, [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); });
    });
    if (found == choices.end()) {
      throw InputError(fmt::format("{} is \"{}\"; choose from {}", name, text, fmt::join(choices, ", ")));
    }
    target = *found;
  };
  option(name, fmt::format("{}", fmt::join(choices, "|")),
         target.empty() ? help : fmt::format("{} [{}]", help, target), read);
}

bool CommandLine::parse(int argc, const char* const* argv) {
  try {
    app_->parse(argc, argv);
    return true;
  } catch (const CLI::Success& request) {
    app_->exit(request);
    return false;
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}; --help lists the flags", error.what()));
  }
}

double read_number(std::string_view name, std::string_view text, double least, double most) {
  return read_in_range(name, text, least, most, "number");
}

int read_integer(std::string_view name, std::string_view text, int least, int most) {
  return read_in_range(name, text, least, most, "whole number");
}

}  // namespace seamwave::apps
