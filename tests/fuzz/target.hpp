// What the fuzz targets share. A reader may return or throw InputError; anything else is a finding.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "io/scene/limits.hpp"
#include "io/scene/text.hpp"
#include "seamwave/errors.hpp"
#include "seamwave/point.hpp"

namespace seamwave::fuzz {

inline void require(bool holds, const char* property) {
  if (!holds) throw std::logic_error(std::string("it is not true that ") + property);
}

inline bool is_in_limits(double value) { return std::abs(value) <= io::limits::magnitude; }
inline bool is_in_limits(Point p) { return is_in_limits(p.x) && is_in_limits(p.y); }

/// A message goes to a terminal, and into JSON and HTML.
inline void require_readable(std::string_view message, std::string_view file) {
  require(message.starts_with(file), "a message starts with the file's name");
  require(message.size() < 2000, "a message is short");
  const io::DecodedText decoded = io::decode_text(message, "", message.size());
  require(!decoded.guessed_code_page, "a message is UTF-8");
  require(std::ranges::none_of(message, io::is_control), "a message has no control character");
}

}  // namespace seamwave::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);
