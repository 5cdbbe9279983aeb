#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace seamwave::algebra {

/// A row-major matrix that grows by rows. It keeps Eigen out of the headers.
struct Rows {
  int columns = 0;
  std::vector<double> values;

  [[nodiscard]] int count() const { return columns == 0 ? 0 : static_cast<int>(values.size() / columns); }
  [[nodiscard]] std::span<double> operator[](int row) { return {&values[start_of(row)], start_of(1)}; }
  [[nodiscard]] std::span<const double> operator[](int row) const {
    return {&values[start_of(row)], start_of(1)};
  }
  /// A new row of zeros, valid until the next is added.
  std::span<double> add() {
    values.resize(values.size() + columns);
    return (*this)[count() - 1];
  }

 private:
  [[nodiscard]] std::size_t start_of(int row) const { return static_cast<std::size_t>(row) * columns; }
};

}  // namespace seamwave::algebra
