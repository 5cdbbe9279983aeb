// The file that holds a checkpoint (docs/scenes.md). It is not HDF5, which can neither recover from a full
// disk nor check a whole file, and whose image in memory would triple what a run needs.
#pragma once

#include <cstdint>
#include <fstream>
#include <map>

#include "io/output_folder.hpp"
#include "schemes/archive.hpp"

namespace seamwave::io {

using schemes::Archive;

/// CRC-32, as in zip and PNG, continued from that of the bytes before.
std::uint32_t checksum_of(std::string_view bytes, std::uint32_t before = 0);

/// Stores the records that `visit` passes, with no copy of them in memory. Throws RunError.
void write_records(const OutputFolder& folder, std::string_view name,
                   const std::function<void(const Archive&)>& visit);

/// The records of a file, in any order. Every member throws InputError, naming the file.
class RecordReader final : public Archive::Store {
 public:
  /// Checks the whole file.
  explicit RecordReader(std::filesystem::path file);

  /// Of the records whose names start with `prefix`, without it.
  [[nodiscard]] std::vector<std::string> names_within(const std::string& prefix) const;
  /// Says that the file `is` something, such as "damaged", and what to do.
  [[noreturn]] void reject(std::string_view is, std::string_view remedy) const;

  [[nodiscard]] bool is_restoring() const override { return true; }
  [[nodiscard]] bool has(const std::string& name) const override { return records_.contains(name); }
  std::size_t open(const std::string& name, std::size_t length) override;
  void pass(std::span<double> values) override;
  [[noreturn]] void refuse(const std::string& name) const override;

 private:
  struct Record {
    std::uint64_t start = 0;
    std::uint64_t length = 0;
  };

  [[noreturn]] void reject_damaged(std::string_view how) const;
  void check_envelope();
  void list_records();
  void seek(std::uint64_t position);
  void read(void* target, std::uint64_t bytes);
  template <class Integer>
  Integer read_integer();

  std::filesystem::path path_;
  std::ifstream stream_;
  std::uint64_t position_ = 0;
  std::uint64_t end_ = 0;  // of the records
  std::map<std::string, Record> records_;
};

}  // namespace seamwave::io
