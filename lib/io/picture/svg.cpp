#include "io/picture/svg.hpp"

#include <fmt/core.h>

#include <array>

namespace seamwave::io {
namespace {

/// The length of the UTF-8 sequence that starts `text`, or 0 if it is not a character that XML allows.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return lead >= ' ' || lead == '\t' || lead == '\n' ? 1 : 0;
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC0 || lead > 0xF4 || text.size() < length) return 0;
  char32_t code = lead & (0x7F >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return 0;
    code = code << 6 | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 3> least_code{0x80, 0x800, 0x10000};
  const bool reserved = (code >= 0xD800 && code < 0xE000) || code == 0xFFFE || code == 0xFFFF;
  return code >= least_code[length - 2] && code <= 0x10FFFF && !reserved ? length : 0;
}

std::string placement(Box box) {
  return fmt::format(R"(x="{:.2f}" y="{:.2f}" width="{:.2f}" height="{:.2f}")", box.low.x, box.low.y,
                     box.high.x - box.low.x, box.high.y - box.low.y);
}

std::string script(std::string_view text, double drop, double size) {
  if (text.empty()) return {};
  return fmt::format(R"(<tspan dy="{:.1f}" font-size="{:.1f}">{}</tspan>)", drop, 0.75 * size,
                     escape_markup(text));
}

}  // namespace

std::string escape_markup(std::string_view text) {
  constexpr std::string_view special = "&<>\"'";
  constexpr std::array entities{"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
  std::string escaped;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    if (const std::size_t index = special.find(text.front()); index != std::string_view::npos) {
      escaped += entities[index];
    } else {
      escaped += length == 0 ? "\uFFFD" : text.substr(0, length);
    }
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return escaped;
}

Svg::Svg(double width, double height, std::string_view title)
    : body_(fmt::format(
          R"(<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" )"
          R"(width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" fill="#222" )"
          R"(font-family="Helvetica, Arial, 'DejaVu Sans', sans-serif" stroke-linejoin="round">)"
          "\n<title>{2}</title>\n"
          R"(<rect width="{0:.0f}" height="{1:.0f}" fill="#fff"/>)"
          "\n",
          width, height, escape_markup(title))) {}

void Svg::path(std::string_view element, std::span<const Point> points, const Pen& pen,
               std::string_view fill) {
  body_ +=
      fmt::format(R"(<{} fill="{}" stroke="{}" stroke-width="{}" stroke-dasharray="{}" points=")", element,
                  escape_markup(fill), escape_markup(pen.colour), pen.width, escape_markup(pen.dashes));
  for (const Point point : points) body_ += fmt::format("{:.2f},{:.2f} ", point.x, point.y);
  body_ += "\"/>\n";
}

void Svg::polyline(std::span<const Point> points, const Pen& pen) { path("polyline", points, pen, "none"); }

void Svg::polygon(std::span<const Point> points, const Pen& pen, std::string_view fill) {
  path("polygon", points, pen, fill);
}

void Svg::line(Point from, Point to, const Pen& pen) { polyline(std::array{from, to}, pen); }

void Svg::rectangle(Box box, const Pen& pen) {
  polygon(std::array{box.low, Point{box.high.x, box.low.y}, box.high, Point{box.low.x, box.high.y}}, pen);
}

void Svg::image(Box box, const IndexedImage& image) {
  body_ += fmt::format("<image {} preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,{}\"/>\n",
                       placement(box), encode_base64(encode_png(image)));
}

void Svg::text(Point at, const Label& label, const TextStyle& style) {
  constexpr std::array anchors{"start", "middle", "end"};
  const double drop = label.subscript.empty() ? 0 : 0.25 * style.size;
  body_ += fmt::format(
      "<text transform=\"translate({:.2f} {:.2f}){}\" text-anchor=\"{}\" font-size=\"{}\"{}>{}{}{}</text>\n",
      at.x, at.y, style.upward ? " rotate(-90)" : "", anchors[static_cast<int>(style.anchor)], style.size,
      style.italic ? R"( font-style="italic")" : "", escape_markup(label.text),
      script(label.subscript, drop, style.size),
      script(label.superscript, -drop - 0.42 * style.size, style.size));
}

// An inner viewport clips without the id that a clipPath needs.
void Svg::begin_clip(Box box) {
  body_ += fmt::format("<svg {} viewBox=\"{:.2f} {:.2f} {:.2f} {:.2f}\">\n", placement(box), box.low.x,
                       box.low.y, box.high.x - box.low.x, box.high.y - box.low.y);
}

void Svg::end_clip() { body_ += "</svg>\n"; }

}  // namespace seamwave::io
