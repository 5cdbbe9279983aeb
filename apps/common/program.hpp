#pragma once

#include <functional>
#include <string>

#include "common/command_line.hpp"
#include "common/options.hpp"
#include "common/study.hpp"

namespace seamwave::apps {

/// seamwave-<name>: reads the flags, runs one study and reports it.
class Program {
 public:
  Program(const std::string& name, const std::string& summary, const Defaults& defaults = {});

  /// For the program's own flags.
  CommandLine& command_line() { return command_line_; }

  /// Returns the exit code: 0, 2 for bad input, or 1 for a failed run.
  int run(int argc, const char* const* argv, const std::function<Study(const Options&)>& make_study);

 private:
  void run_and_report(const Study& study) const;

  std::string name_;
  CommandLine command_line_;
  Options options_;
};

}  // namespace seamwave::apps
