#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

namespace seamwave::io {

/// A folder whose files are each either whole or as they were before.
class OutputFolder {
 public:
  using Append = std::function<void(std::string_view)>;

  /// Creates the folder, clears it of what killed processes were writing, and tries a file in it, so that a
  /// bad path costs no run. Throws InputError.
  explicit OutputFolder(std::filesystem::path path);

  /// Writes under a temporary name, flushes to the disk and renames. Throws RunError.
  void write(std::string_view name, std::string_view content) const;
  /// The same for a file that is too large to hold: `produce` appends it in pieces.
  void write_pieces(std::string_view name, const std::function<void(const Append&)>& produce) const;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Whether a file has the name of one that is being written, or was when its process died.
  static bool is_temporary(const std::filesystem::path& file);

 private:
  std::filesystem::path path_;
};

}  // namespace seamwave::io
