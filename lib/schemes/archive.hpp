#pragma once

#include <complex>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "grid/lattice.hpp"

namespace seamwave::schemes {

/// Carries the state of a run to a checkpoint or back, as records: lists of numbers under names. A class
/// lists its state once, in a `visit_state` that serves both directions.
///
/// Later releases must read what is written now. So the names, the order of the numbers and their meaning are
/// a stored format (docs/scenes.md), and must not depend on padding, tiles, threads or the width of a vector.
class Archive {
 public:
  /// Where the records go, or come from.
  class Store {
   public:
    Store() = default;
    Store(const Store&) = delete;
    Store& operator=(const Store&) = delete;
    virtual ~Store() = default;

    [[nodiscard]] virtual bool is_restoring() const = 0;
    /// Whether a record can be passed: always when saving, and if it is there when restoring.
    [[nodiscard]] virtual bool has(const std::string& /*name*/) const { return true; }
    /// Starts a record. Returns its length: `length` when saving, and the stored one when restoring.
    virtual std::size_t open(const std::string& name, std::size_t length) = 0;
    /// The next numbers of that record.
    virtual void pass(std::span<double> values) = 0;
    /// Throws, since a stored record does not fit the run.
    [[noreturn]] virtual void refuse(const std::string& name) const = 0;
  };

  explicit Archive(Store& store) : store_(&store) {}

  [[nodiscard]] bool is_restoring() const { return store_->is_restoring(); }
  /// False for a record that the release which wrote a checkpoint did not have.
  [[nodiscard]] bool has(std::string_view name) const { return store_->has(path_of(name)); }
  /// The same, with "name/" or "name/index/" before the names of its records.
  [[nodiscard]] Archive within(std::string_view name) const;
  [[nodiscard]] Archive within(std::string_view name, std::size_t index) const;

  void number(std::string_view name, double& value) const { array(name, {&value, 1}); }
  /// The largest integer stands for "never", and is stored as infinity.
  void integer(std::string_view name, std::int64_t& value, std::int64_t least = 0) const;
  void flag(std::string_view name, bool& value) const;
  /// Of a length that the set-up fixes.
  void array(std::string_view name, std::span<double> values) const;
  void array(std::string_view name, std::span<std::complex<double>> values) const {
    array(name, {reinterpret_cast<double*>(values.data()), 2 * values.size()});
  }
  /// Of a length that is part of the state.
  void list(std::string_view name, std::vector<double>& values) const;
  /// Some nodes of a field, row by row.
  void nodes(std::string_view name, const grid::Lattice& lattice, double* field, grid::NodeRange range) const;

  /// Starts an array whose numbers then `pass` in pieces.
  void begin(std::string_view name, std::size_t length) const;
  void pass(std::span<double> values) const { store_->pass(values); }

  /// Refuses the checkpoint unless what was restored under `name` fits the run.
  void require(std::string_view name, bool fits) const;

 private:
  [[nodiscard]] std::string path_of(std::string_view name) const { return prefix_ + std::string(name); }

  Store* store_;
  std::string prefix_;
};

}  // namespace seamwave::schemes
