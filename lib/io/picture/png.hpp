#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace seamwave::io {

/// Red, green, blue and opacity.
using Colour = std::array<std::uint8_t, 4>;

struct IndexedImage {
  int width = 0;
  int height = 0;
  std::vector<Colour> palette;       ///< at most 256
  std::vector<std::uint8_t> pixels;  ///< indices into the palette, top row first
};

/// The bytes of a PNG file. Throws RunError.
std::string encode_png(const IndexedImage& image);

/// RFC 4648, with padding.
std::string encode_base64(std::string_view bytes);

}  // namespace seamwave::io
