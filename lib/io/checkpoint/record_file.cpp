#include "io/checkpoint/record_file.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

static_assert(std::endian::native == std::endian::little && std::numeric_limits<double>::is_iec559,
              "numbers are stored as they lie in memory");

// Every format starts with these two and ends with the checksum, so that any release tells new from damaged.
constexpr std::string_view signature = "SeamwaveRecords\n";
/// Format 2 adds records to format 1, and has the same layout.
constexpr std::uint32_t checkpoint_format = 2;
constexpr std::uint64_t header_bytes = signature.size() + sizeof(checkpoint_format);

class RecordWriter final : public Archive::Store {
 public:
  explicit RecordWriter(const OutputFolder::Append& append) : append_(append) {
    put(signature);
    put_integer(checkpoint_format);
  }

  void finish() { put_integer(std::uint32_t{checksum_}); }

  [[nodiscard]] bool is_restoring() const override { return false; }
  std::size_t open(const std::string& name, std::size_t length) override {
    put_integer(std::uint64_t{name.size()});
    put(name);
    put_integer(std::uint64_t{length});
    return length;
  }
  void pass(std::span<double> values) override {
    put({reinterpret_cast<const char*>(values.data()), values.size_bytes()});
  }
  [[noreturn]] void refuse(const std::string& name) const override {
    throw RunError(fmt::format("cannot save the run, since its {} is inconsistent", name));
  }

 private:
  void put(std::string_view bytes) {
    append_(bytes);
    checksum_ = checksum_of(bytes, checksum_);
  }
  template <class Integer>
  void put_integer(const Integer& value) {
    put({reinterpret_cast<const char*>(&value), sizeof(value)});
  }

  const OutputFolder::Append& append_;
  std::uint32_t checksum_ = 0;
};

}  // namespace

std::uint32_t checksum_of(std::string_view bytes, std::uint32_t before) {
  // zlib starts afresh at a null pointer, which an empty list may have.
  if (bytes.empty()) return before;
  return static_cast<std::uint32_t>(
      crc32_z(before, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

void write_records(const OutputFolder& folder, std::string_view name,
                   const std::function<void(const Archive&)>& visit) {
  folder.write_pieces(name, [&](const OutputFolder::Append& append) {
    RecordWriter writer(append);
    visit(Archive(writer));
    writer.finish();
  });
}

RecordReader::RecordReader(std::filesystem::path file) : path_(std::move(file)) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path_, ignored)) stream_.open(path_, std::ios::binary | std::ios::ate);
  if (!stream_.is_open())
    reject("not a file that can be read", "check its permissions, or remove it to start again");
  check_envelope();
  list_records();
}

void RecordReader::check_envelope() {
  const auto size = static_cast<std::uint64_t>(stream_.tellg());
  if (size < header_bytes + sizeof(std::uint32_t)) reject_damaged(fmt::format("it has only {} bytes", size));
  end_ = size - sizeof(std::uint32_t);
  seek(0);
  std::string piece(signature.size(), '\0');
  read(piece.data(), piece.size());
  if (piece != signature) reject_damaged("it does not start as a checkpoint does");
  const auto format = read_integer<std::uint32_t>();

  std::uint32_t checksum = 0;
  for (seek(0); position_ < end_; checksum = checksum_of(piece, checksum)) {
    piece.resize(std::min<std::uint64_t>(1 << 20, end_ - position_));
    read(piece.data(), piece.size());
  }
  const std::string versions =
      fmt::format("of format {}, and this release reads formats 1 to {}", format, checkpoint_format);
  const bool is_known = format >= 1 && format <= checkpoint_format;
  if (read_integer<std::uint32_t>() != checksum) {
    reject_damaged(is_known ? "its checksum is wrong"
                            : "its checksum is wrong, and it claims to be " + versions);
  }
  if (!is_known) reject(versions, "use a newer Seamwave, or remove the file to start again");
}

void RecordReader::list_records() {
  const auto read_length = [&](std::uint64_t item_bytes) {
    const auto length = read_integer<std::uint64_t>();
    if (position_ > end_ || length > (end_ - position_) / item_bytes)
      reject_damaged("a record runs past its end");
    return length;
  };
  for (seek(header_bytes); position_ < end_;) {
    std::string name(read_length(1), '\0');
    read(name.data(), name.size());
    const std::uint64_t length = read_length(sizeof(double));
    if (!records_.emplace(name, Record{position_, length}).second)
      reject_damaged("two records have one name");
    seek(position_ + length * sizeof(double));
  }
}

std::vector<std::string> RecordReader::names_within(const std::string& prefix) const {
  std::vector<std::string> names;
  for (auto at = records_.lower_bound(prefix); at != records_.end() && at->first.starts_with(prefix); ++at)
    names.push_back(at->first.substr(prefix.size()));
  return names;
}

std::size_t RecordReader::open(const std::string& name, std::size_t /*length*/) {
  const auto found = records_.find(name);
  if (found == records_.end()) refuse(name);
  seek(found->second.start);
  return found->second.length;
}

void RecordReader::pass(std::span<double> values) { read(values.data(), values.size_bytes()); }

void RecordReader::refuse(const std::string& name) const {
  reject(fmt::format("not one that this release can continue, since its record {} is absent or does not fit",
                     name),
         "use the release that wrote it, or remove the file to start again");
}

void RecordReader::reject(std::string_view is, std::string_view remedy) const {
  throw InputError(fmt::format("the checkpoint \"{}\" is {}; {}", path_.string(), is, remedy));
}

void RecordReader::reject_damaged(std::string_view how) const {
  reject(fmt::format("damaged: {}", how), "put back a good copy, or remove the file to start again");
}

void RecordReader::seek(std::uint64_t position) {
  position_ = position;
  stream_.seekg(static_cast<std::streamoff>(position));
}

void RecordReader::read(void* target, std::uint64_t bytes) {
  if (!stream_.read(static_cast<char*>(target), static_cast<std::streamsize>(bytes)))
    reject_damaged("it cannot be read to its end");
  position_ += bytes;
}

template <class Integer>
Integer RecordReader::read_integer() {
  Integer value = 0;
  read(&value, sizeof(value));
  return value;
}

}  // namespace seamwave::io
