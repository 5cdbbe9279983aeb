#include "speed/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <malloc.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <fstream>
#include <optional>

#include "io/output_folder.hpp"
#include "seamwave/errors.hpp"
#include "timing.hpp"

namespace seamwave::bench {

namespace {

namespace fs = std::filesystem;

/// What follows the colon on the first line that starts with `key`.
std::optional<std::string> entry_of(const char* path, std::string_view key) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    const std::size_t start = line.find_first_not_of(": \t", line.find(':'));
    if (line.starts_with(key) && start != std::string::npos) return line.substr(start);
  }
  return {};
}

std::string read_to_end(int descriptor, const std::function<void()>& take_turn, int answers) {
  constexpr std::string_view prompt = "your turn\n";
  std::string text;
  std::array<char, 4096> buffer{};
  for (ssize_t count = 0; (count = read(descriptor, buffer.data(), buffer.size())) > 0;) {
    text.append(buffer.data(), count);
    if (!take_turn || !text.ends_with(prompt)) continue;
    text.resize(text.size() - prompt.size());
    take_turn();
    if (write(answers, "\n", 1) != 1) break;
  }
  return text;
}

}  // namespace

Finished run_program(Command command, const std::function<void()>& take_turn) {
  std::vector<char*> arguments;
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  std::array<int, 2> ends{};
  std::array<int, 2> input{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0 || pipe2(input.data(), O_CLOEXEC) != 0)
    throw RunError(fmt::format("no pipe: {}", std::strerror(errno)));
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  if (take_turn) posix_spawn_file_actions_adddup2(&actions, input[0], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);

  Finished finished;
  int error = 0;
  int status = 0;
  rusage usage{};
  double others_seconds = 0;
  const std::function<void()> timed_turn = [&] { others_seconds += seconds_for(take_turn); };
  // A child inherits its parent's peak, so that is first lowered to what the parent still holds.
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << 5;
  finished.seconds = seconds_for([&] {
    pid_t child = 0;
    error = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
    close(ends[1]);
    finished.output = read_to_end(ends[0], take_turn ? timed_turn : take_turn, input[1]);
    close(input[1]);
    if (error == 0 && wait4(child, &status, 0, &usage) < 0) error = errno;
  });
  finished.seconds -= others_seconds;
  finished.peak_bytes = 1024 * static_cast<double>(usage.ru_maxrss);
  close(ends[0]);
  close(input[0]);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw RunError(fmt::format("cannot run {}: {}", command[0], std::strerror(error)));
  if (status == 0) return finished;
  throw RunError(fmt::format("`{}` {}", fmt::join(command, " "),
                             WIFEXITED(status) ? fmt::format("exited with {}", WEXITSTATUS(status))
                                               : fmt::format("was ended by signal {}", WTERMSIG(status))));
}

fs::path own_program() { return fs::read_symlink("/proc/self/exe"); }

std::string cpu_name() { return entry_of("/proc/cpuinfo", "model name").value_or("unnamed"); }

double peak_bytes() {
  const std::optional<std::string> kibibytes = entry_of("/proc/self/status", "VmHWM");
  if (!kibibytes) throw RunError("cannot read the peak memory, VmHWM, from /proc/self/status");
  return 1024 * std::stod(*kibibytes);
}

ScratchFolder::ScratchFolder() {
  std::string name = fs::temp_directory_path() / "seamwave-bench-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw RunError(
        fmt::format("cannot make {}: {}; set TMPDIR to another folder", name, std::strerror(errno)));
  }
  path_ = name;
  fs::permissions(path_, fs::perms::others_read | fs::perms::others_exec, fs::perm_options::add);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string ScratchFolder::write(const std::string& name, const std::string& content) const {
  io::OutputFolder(path_).write(name, content);
  fs::permissions(path_ / name, fs::perms::others_read, fs::perm_options::add);
  return path_ / name;
}

std::string source_file(const std::string& name) {
  const fs::path path = fs::path(SEAMWAVE_SOURCE_FOLDER) / name;
  std::ifstream file(path);
  if (!file)
    throw RunError(fmt::format("cannot read {}: build again where the sources now are", path.string()));
  return {std::istreambuf_iterator<char>(file), {}};
}

}  // namespace seamwave::bench
