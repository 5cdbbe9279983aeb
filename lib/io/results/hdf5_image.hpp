#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace seamwave::io {

/// An HDF5 file that is put together in memory, since the library cannot recover from a full disk.
/// Paths start with "/". Every member throws RunError. Use it on one thread.
class Hdf5Image {
 public:
  Hdf5Image();

  /// `shape` lists the slowest index first. Groups on the path are made as needed.
  void dataset(const std::string& path, const std::vector<std::size_t>& shape, const double* values);
  void dataset(const std::string& path, const std::vector<std::size_t>& shape, const int* values);
  /// Shows the dataset at `source` in another shape of the same size, as a virtual dataset: it stores no
  /// values.
  void view(const std::string& path, const std::vector<std::size_t>& shape, const std::string& source);
  void group(const std::string& path);
  void attribute(const std::string& path, const char* name, double value);
  void attribute(const std::string& path, const char* name, int value);
  void attribute(const std::string& path, const char* name, const std::string& text);

  [[nodiscard]] std::string bytes() const;

 private:
  /// While it lives, the library reports this thread's errors to no handler. The default one prints them.
  class Silence {
   public:
    Silence();
    Silence(const Silence&) = delete;
    Silence& operator=(const Silence&) = delete;
    /// Puts back the handler that the program had.
    ~Silence() { restore_(); }

   private:
    std::function<void()> restore_;
  };

  /// One reference to an object of the library.
  class Handle {
   public:
    explicit Handle(std::int64_t id);
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;
    ~Handle();
    operator std::int64_t() const { return id_; }

   private:
    std::int64_t id_;
  };

  [[nodiscard]] std::int64_t create_file() const;
  void write_dataset(const std::string& path, const std::vector<std::size_t>& shape, std::int64_t type,
                     const void* values);
  void write_attribute(const std::string& path, const char* name, std::int64_t type, const void* value);

  Silence silence_;  // first, so that it outlasts the handles
  Handle file_;
  Handle links_;
};

}  // namespace seamwave::io
