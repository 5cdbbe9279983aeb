// Other programs, and what Linux says of this one.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace seamwave::bench {

using Command = std::vector<std::string>;

struct Finished {
  std::string output;     ///< standard output; standard error is shared with this process
  double seconds = 0;     ///< from its start to its exit, less the turns of others
  double peak_bytes = 0;  ///< resident; never less than what this process holds at the start
};

/// Runs a program, with no shell, and waits for it. Throws RunError unless it exits with 0.
/// With `take_turn`, the program may print the line "your turn" and wait for a line in answer. It gets that
/// once `take_turn` has run.
Finished run_program(Command command, const std::function<void()>& take_turn = {});

std::filesystem::path own_program();
std::string cpu_name();
/// The most that has been resident in this process. Unlike getrusage's figure, it is not inherited.
double peak_bytes();

/// A temporary folder that any user may read, removed with its contents.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Returns the file's path.
  [[nodiscard]] std::string write(const std::string& name, const std::string& content) const;

 private:
  std::filesystem::path path_;
};

/// The text of a file of the source tree, named from its top. Throws RunError.
std::string source_file(const std::string& name);

}  // namespace seamwave::bench
