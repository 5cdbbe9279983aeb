#pragma once

#include <vector>

#include "geometry/span.hpp"

namespace seamwave::geometry {

/// A point that two spans share, by its parameter on each.
struct Contact {
  double on_first = 0;
  double on_second = 0;
};

/// Where two simple spans cross, where they touch to within `tolerance`, and where a part along which they
/// coincide ends. A point may be listed twice.
std::vector<Contact> contacts(const Span& first, const Span& second, double tolerance);

}  // namespace seamwave::geometry
