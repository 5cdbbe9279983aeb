// A small SVG writer. Coordinates are pixels from the top left. The output has no ids, style sheets or links
// to other files, so any number of figures can be inlined in one HTML page.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "io/picture/png.hpp"
#include "seamwave/point.hpp"

namespace seamwave::io {

/// Safe in XML and HTML, as text or in a quoted attribute. Control characters and bytes that are not UTF-8
/// become the replacement character.
std::string escape_markup(std::string_view text);

/// Plain text, never markup.
struct Label {
  std::string text;
  std::string subscript;
  std::string superscript;
};

enum class Anchor { start, middle, end };

struct TextStyle {
  Anchor anchor = Anchor::middle;
  double size = 13;
  bool italic = false;
  bool upward = false;  ///< reads from bottom to top
};

struct Pen {
  std::string_view colour = "#222";
  double width = 1;
  std::string_view dashes = "none";
};

class Svg {
 public:
  /// The title is for screen readers and tooltips, and is not drawn.
  Svg(double width, double height, std::string_view title);

  void polyline(std::span<const Point> points, const Pen& pen);
  void polygon(std::span<const Point> points, const Pen& pen, std::string_view fill = "none");
  void line(Point from, Point to, const Pen& pen = {});
  void rectangle(Box box, const Pen& pen = {});
  void image(Box box, const IndexedImage& image);
  /// `at` is on the baseline.
  void text(Point at, const Label& label, const TextStyle& style = {});

  /// What is drawn between these two calls shows only inside the box.
  void begin_clip(Box box);
  void end_clip();

  [[nodiscard]] std::string document() const { return body_ + "</svg>\n"; }

 private:
  void path(std::string_view element, std::span<const Point> points, const Pen& pen, std::string_view fill);

  std::string body_;
};

}  // namespace seamwave::io
