#include "schemes/archive.hpp"

#include <cmath>
#include <limits>

namespace seamwave::schemes {

Archive Archive::within(std::string_view name) const {
  Archive inner(*store_);
  inner.prefix_ = path_of(name) + '/';
  return inner;
}

Archive Archive::within(std::string_view name, std::size_t index) const {
  return within(name).within(std::to_string(index));
}

void Archive::integer(std::string_view name, std::int64_t& value, std::int64_t least) const {
  constexpr std::int64_t never = std::numeric_limits<std::int64_t>::max();
  double stored = value == never ? HUGE_VAL : static_cast<double>(value);
  number(name, stored);
  if (!is_restoring()) return;
  require(name, stored >= static_cast<double>(least));
  value = stored < static_cast<double>(never) ? static_cast<std::int64_t>(stored) : never;
}

void Archive::flag(std::string_view name, bool& value) const {
  double stored = value ? 1 : 0;
  number(name, stored);
  value = stored != 0;
}

void Archive::array(std::string_view name, std::span<double> values) const {
  begin(name, values.size());
  pass(values);
}

void Archive::list(std::string_view name, std::vector<double>& values) const {
  values.resize(store_->open(path_of(name), values.size()));
  pass(values);
}

void Archive::nodes(std::string_view name, const grid::Lattice& lattice, double* field,
                    grid::NodeRange range) const {
  const auto width = static_cast<std::size_t>(range.i_end - range.i_begin);
  begin(name, width * (range.j_end - range.j_begin));
  for (int j = range.j_begin; j < range.j_end; ++j) pass({field + lattice.offset({range.i_begin, j}), width});
}

void Archive::begin(std::string_view name, std::size_t length) const {
  require(name, store_->open(path_of(name), length) == length);
}

void Archive::require(std::string_view name, bool fits) const {
  if (!fits) store_->refuse(path_of(name));
}

}  // namespace seamwave::schemes
