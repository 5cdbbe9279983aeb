#pragma once

#include <filesystem>
#include <string_view>

namespace seamwave::io {

/// A folder whose files are each either whole or as they were before.
class OutputFolder {
 public:
  /// Creates the folder and tries a file in it, so that a bad path costs no run. Throws InputError.
  explicit OutputFolder(std::filesystem::path path);

  /// Writes under a temporary name, flushes to the disk and renames. Throws RunError.
  void write(std::string_view name, std::string_view content) const;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace seamwave::io
