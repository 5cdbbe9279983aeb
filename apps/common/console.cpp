#include "common/console.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <new>

#include "seamwave/errors.hpp"

namespace seamwave::apps {

int exit_code_of(std::string_view program, const std::function<void()>& work) {
  const auto fail = [&](int code, const char* message) {
    print_message(fmt::format("{}: {}", program, message));
    return code;
  };
  // A write past the limit on a file's size, or to a closed pipe, then fails and does not kill the process.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
  try {
    work();
    return 0;
  } catch (const InputError& error) {
    return fail(2, error.what());
  } catch (const std::bad_alloc&) {
    return fail(1, "out of memory; lower --resolution or --threads");
  } catch (const std::exception& error) {
    return fail(1, error.what());
  }
}

void print_results(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) return;
  if (errno != EPIPE) throw RunError("cannot write the results to standard output");
}

void save_and_print(const std::function<void()>& save, std::string_view text) {
  try {
    save();
  } catch (...) {
    print_results(text);
    throw;
  }
  print_results(text);
}

void print_message(std::string_view line) {
  std::fprintf(stderr, "%.*s\n", static_cast<int>(line.size()), line.data());
}

io::OutputFolder open_output_folder(const std::filesystem::path& path) {
  try {
    return io::OutputFolder(path);
  } catch (const InputError& error) {
    throw InputError(fmt::format("--out: {}", error.what()));
  }
}

}  // namespace seamwave::apps
