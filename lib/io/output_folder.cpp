#include "io/output_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <random>
#include <system_error>
#include <utility>

#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

namespace fs = std::filesystem;

void require(bool succeeded) {
  if (!succeeded) throw std::system_error(errno, std::generic_category());
}

/// A hidden file that is removed unless it gets its real name. It is locked for as long as its process lives,
/// which tells it from a leftover, also where several machines share the folder.
class TemporaryFile {
 public:
  TemporaryFile(const fs::path& folder, std::string_view name) {
    // Another process may take it for a leftover just before it is locked.
    for (std::error_code unsure; file_ == nullptr || !(fs::exists(path_, unsure) || unsure);) {
      if (file_ != nullptr) std::fclose(file_);
      path_ = folder / fmt::format(".{}.{}.partial", name, std::random_device()());
      file_ = std::fopen(path_.c_str(), "wbxe");
      require(file_ != nullptr);
      // Where the file system has no locks, nothing is taken for a leftover either.
      flock(fileno(file_), LOCK_EX);
    }
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() {
    std::fclose(file_);
    unlink(path_.c_str());
  }

  void append(std::string_view bytes) {
    require(bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), file_) == bytes.size());
  }
  void flush() { require(std::fflush(file_) == 0 && fsync(fileno(file_)) == 0); }
  void rename(const fs::path& target) { require(std::rename(path_.c_str(), target.c_str()) == 0); }

 private:
  fs::path path_;
  std::FILE* file_ = nullptr;
};

/// Makes a new name outlast a power cut, where the file system can.
void flush_names(const fs::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

void remove_leftovers(const fs::path& folder) {
  std::error_code failure;
  for (fs::directory_iterator file(folder, failure); !failure && file != end(file); file.increment(failure)) {
    if (!OutputFolder::is_temporary(*file)) continue;
    const int descriptor = open(file->path().c_str(), O_WRONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0) continue;
    if (flock(descriptor, LOCK_EX | LOCK_NB) == 0) unlink(file->path().c_str());
    close(descriptor);
  }
}

}  // namespace

OutputFolder::OutputFolder(fs::path path) : path_(std::move(path)) {
  try {
    fs::create_directories(path_);
    remove_leftovers(path_);
    TemporaryFile probe(path_, "probe");
    probe.append("probe");
    probe.flush();
  } catch (const std::system_error& error) {
    throw InputError(fmt::format("cannot write in the folder \"{}\": {}; name a folder that you can write to",
                                 path_.string(), error.code().message()));
  }
}

void OutputFolder::write(std::string_view name, std::string_view content) const {
  write_pieces(name, [&](const Append& append) { append(content); });
}

void OutputFolder::write_pieces(std::string_view name,
                                const std::function<void(const Append&)>& produce) const {
  try {
    TemporaryFile file(path_, name);
    produce([&](std::string_view bytes) { file.append(bytes); });
    file.flush();
    file.rename(path_ / name);
  } catch (const std::system_error& error) {
    throw RunError(fmt::format("cannot write \"{}\": {}", (path_ / name).string(), error.code().message()));
  }
  flush_names(path_);
}

bool OutputFolder::is_temporary(const fs::path& file) {
  const std::string number = file.stem().extension();
  return file.filename().string().starts_with('.') && file.extension() == ".partial" && number.size() > 1 &&
         number.find_first_not_of("0123456789", 1) == std::string::npos;
}

}  // namespace seamwave::io
