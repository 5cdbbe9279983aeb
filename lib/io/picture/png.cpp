#include "io/picture/png.hpp"

#include <fmt/core.h>
#include <png.h>

#include "seamwave/errors.hpp"

namespace seamwave::io {

std::string encode_png(const IndexedImage& image) {
  if (image.pixels.size() != static_cast<std::size_t>(image.width) * image.height) {
    throw RunError(
        fmt::format("an image of {} by {} has {} pixels", image.width, image.height, image.pixels.size()));
  }
  png_image header{};
  header.version = PNG_IMAGE_VERSION;
  header.width = image.width;
  header.height = image.height;
  header.format = PNG_FORMAT_RGBA_COLORMAP;
  header.colormap_entries = image.palette.size();

  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(header);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&header, bytes.data(), &size, 0, image.pixels.data(), 0,
                                image.palette.data()) == 0) {
    throw RunError(fmt::format("cannot encode a picture: {}", std::string_view(header.message)));
  }
  bytes.resize(size);
  return bytes;
}

std::string encode_base64(std::string_view bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t start = 0; start < bytes.size(); start += 3) {
    const std::string_view group = bytes.substr(start, 3);
    std::uint32_t bits = 0;
    for (std::size_t k = 0; k < group.size(); ++k) {
      bits |= std::uint32_t{static_cast<unsigned char>(group[k])} << (16 - 8 * k);
    }
    for (std::size_t k = 0; k < 4; ++k) text += k <= group.size() ? digits[(bits >> (18 - 6 * k)) & 63] : '=';
  }
  return text;
}

}  // namespace seamwave::io
