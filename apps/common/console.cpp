#include "common/console.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <new>

#include "seamwave/errors.hpp"

namespace seamwave::apps {

int exit_code_of(std::string_view program, const std::function<void()>& work) {
  const auto fail = [&](int code, const char* message) {
    fmt::print(stderr, "{}: {}\n", program, message);
    return code;
  };
  try {
    work();
    return 0;
  } catch (const InputError& error) {
    return fail(2, error.what());
  } catch (const std::bad_alloc&) {
    return fail(1, "out of memory; lower --resolution");
  } catch (const std::exception& error) {
    return fail(1, error.what());
  }
}

void print_results(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw RunError("cannot write the results to standard output");
  }
}

io::OutputFolder open_output_folder(const std::filesystem::path& path) {
  try {
    return io::OutputFolder(path);
  } catch (const InputError& error) {
    throw InputError(fmt::format("--out: {}", error.what()));
  }
}

}  // namespace seamwave::apps
