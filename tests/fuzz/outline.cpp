// The fuzz target of the outline reader.
#include <fmt/core.h>

#include <optional>
#include <vector>

#include "fuzz/target.hpp"
#include "io/scene/outline_file.hpp"

namespace seamwave::fuzz {
namespace {

constexpr std::string_view file = "outline.csv";

std::optional<std::vector<Point>> points_in(std::string_view bytes) {
  try {
    return io::parse_outline(bytes, file);
  } catch (const InputError& error) {
    require_readable(error.what(), file);
    return {};
  }
}

void try_outline(std::string_view bytes) {
  const std::optional<std::vector<Point>> points = points_in(bytes);
  if (!points) return;
  require(!points->empty() && points->size() <= io::limits::outline_points, "the count is in its limits");
  // A first row that comes again at the end is never taken for a row of counts.
  std::vector<Point> closed = *points;
  if (closed.size() < io::limits::outline_points) closed.push_back(closed.front());
  std::string plain = "x,y\n";
  for (const Point p : closed) {
    require(is_in_limits(p), "a point is in the limits");
    plain += fmt::format("{},{}\n", p.x, p.y);
  }
  require(points_in(plain) == closed, "the points read the same once written plainly");

  const std::string text = io::decode_text(bytes, file, bytes.size()).text;
  require(points_in("\uFEFF\r\n" + io::replaced(text, "\n", "\r\n\r\n") + "\r\n") == points,
          "a byte-order mark, CRLF and empty rows change nothing");
}

}  // namespace
}  // namespace seamwave::fuzz

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  seamwave::fuzz::try_outline({reinterpret_cast<const char*>(data), size});
  return 0;
}
