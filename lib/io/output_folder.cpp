#include "io/output_folder.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

namespace fs = std::filesystem;

std::error_code last_error() { return {errno, std::generic_category()}; }

/// Hidden, and different for each process that shares the folder.
fs::path temporary_for(const fs::path& folder, std::string_view name) {
  return folder / fmt::format(".{}.{}.partial", name, getpid());
}

std::error_code write_to_disk(const fs::path& path, std::string_view content) {
  std::FILE* file = std::fopen(path.c_str(), "wb");
  if (file == nullptr) return last_error();
  const bool written = std::fwrite(content.data(), 1, content.size(), file) == content.size() &&
                       std::fflush(file) == 0 && fsync(fileno(file)) == 0;
  const std::error_code failure = written ? std::error_code() : last_error();
  return std::fclose(file) != 0 && written ? last_error() : failure;
}

void discard(const fs::path& path) {
  std::error_code ignored;
  fs::remove(path, ignored);
}

}  // namespace

OutputFolder::OutputFolder(fs::path path) : path_(std::move(path)) {
  std::error_code failure;
  fs::create_directories(path_, failure);
  if (!failure) {
    const fs::path probe = temporary_for(path_, "probe");
    failure = write_to_disk(probe, "probe");
    discard(probe);
  }
  if (failure) {
    throw InputError(fmt::format("cannot write in the folder \"{}\": {}; name a folder that you can write to",
                                 path_.string(), failure.message()));
  }
}

void OutputFolder::write(std::string_view name, std::string_view content) const {
  const fs::path temporary = temporary_for(path_, name);
  std::error_code failure = write_to_disk(temporary, content);
  if (!failure) fs::rename(temporary, path_ / name, failure);
  if (failure) {
    discard(temporary);
    throw RunError(fmt::format("cannot write \"{}\": {}", (path_ / name).string(), failure.message()));
  }
}

}  // namespace seamwave::io
