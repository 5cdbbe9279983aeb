// Outlines are cut wherever they meet each other, a periodic image or a mirror wall. What lies on either side
// is then constant between two cuts, so one look decides a whole section, and is taken at its middle, away
// from the tangencies at its ends. The sections that show are then copied through the walls.
#include "geometry/sections.hpp"

#include <utility>

#include "geometry/contact.hpp"
#include "geometry/frame_axis.hpp"

namespace seamwave::geometry {
namespace {

struct Cut {
  int span;
  double parameter;
};

/// x and y are monotone on a span, so it can touch a side of the box only at an end.
void cut_at_sides(const std::vector<Span>& spans, const Box& box, std::vector<Cut>& cuts) {
  for (int k = 0; k < std::ssize(spans); ++k) {
    const Span& span = spans[k];
    if (!overlap(span.box(), grown(box, touching))) continue;
    for (const Coordinate axis : coordinates) {
      for (const double side : {box.low.*axis, box.high.*axis}) {
        const double from = span.start().*axis - side;
        const double to = span.end.*axis - side;
        if (std::abs(from) <= touching) cuts.push_back({k, 0});
        if (std::abs(to) <= touching) cuts.push_back({k, 1});
        if (std::min(from, to) < -touching && std::max(from, to) > touching) {
          cuts.push_back({k, span.parameter_where(axis, side)});
        }
      }
    }
  }
}

/// The cuts of each shape. Every meeting of two images repeats in the domain, so only that is searched.
std::vector<std::vector<Cut>> find_cuts(const Cover& cover) {
  struct SpanImage {
    int shape;
    int span;
    Point shift;
  };
  const std::vector<PlacedShape>& shapes = cover.shapes();
  const Box drawn = drawn_box(cover.frame());
  std::vector<std::vector<Cut>> cuts(shapes.size());
  std::vector<SpanImage> images;
  std::vector<Box> boxes;
  for (int shape = 0; shape < std::ssize(shapes); ++shape) {
    if (shapes[shape].images().empty()) continue;
    const std::vector<Span>& spans = shapes[shape].spans();
    cut_at_sides(spans, drawn, cuts[shape]);
    for (int span = 0; span < std::ssize(spans); ++span) {
      const Box box = grown(spans[span].box(), touching);
      if (!overlap(box, drawn)) continue;
      for (const Point shift : periodic_shifts(box, cover.frame())) {
        images.push_back({shape, span, shift});
        boxes.push_back(shifted(box, shift));
      }
    }
  }

  const BoxIndex index(boxes);
  for (int k = 0; k < std::ssize(images); ++k) {
    const SpanImage& a = images[k];
    for (const int other : index.overlapping(boxes[k])) {
      const SpanImage& b = images[other];
      if (other <= k || (a.shape == b.shape && a.shift == b.shift)) continue;
      const Span second = shapes[b.shape].spans()[b.span].mapped({1, 1}, b.shift - a.shift);
      for (const Contact& contact : contacts(shapes[a.shape].spans()[a.span], second, touching)) {
        cuts[a.shape].push_back({a.span, contact.on_first});
        cuts[b.shape].push_back({b.span, contact.on_second});
      }
    }
  }
  return cuts;
}

std::vector<Section> cut_outline(const std::vector<Span>& spans, std::vector<Cut> cuts) {
  std::ranges::sort(cuts, {}, [](const Cut& cut) { return std::pair{cut.span, cut.parameter}; });
  std::vector<Section> sections(1);
  auto cut = cuts.begin();
  for (int k = 0; k < std::ssize(spans); ++k) {
    // One point, found from several pairs of spans, gives cuts that differ by rounding. This many cells is
    // above that, and a hundredth of on_curve.
    const double negligible = 1e-11 / norm(spans[k].terms[1]);
    double from = 0;
    const auto extend_to = [&](double to) {
      if (to - from <= negligible) return;
      sections.back().borders.push_back(
          {.span = spans[k].part(from, to), .starts_outline = k == 0 && from == 0});
      from = to;
    };
    for (; cut != cuts.end() && cut->span == k; ++cut) {
      extend_to(cut->parameter);
      sections.emplace_back();
    }
    extend_to(1);
  }
  if (cuts.empty()) {
    sections.front().loop = true;
  } else {
    std::vector<Border>& last = sections.back().borders;
    last.insert(last.end(), sections.front().borders.begin(), sections.front().borders.end());
    sections.front().borders.clear();
  }
  std::erase_if(sections, [](const Section& section) { return section.borders.empty(); });
  return sections;
}

struct Lookout {
  Point at;
  Point normal;
};

/// A point about half way along, and off the joints, where there may be a corner.
Lookout middle_of(const Section& section) {
  const auto length = [](const Border& border) { return norm(border.span.velocity(0.5)); };
  double remaining = 0;
  for (const Border& border : section.borders) remaining += length(border) / 2;
  // A border with a small share of the mean length may be a sliver between two cuts, with no sound normal.
  const double too_short = remaining / static_cast<double>(section.borders.size()) / 100;
  auto border = section.borders.begin();
  for (; border + 1 != section.borders.end(); ++border) {
    if (remaining <= length(*border) && length(*border) > too_short) break;
    remaining -= length(*border);
  }
  while (length(*border) <= too_short) --border;
  const double u = std::clamp(remaining / length(*border), 0.2, 0.8);
  return {border->span.at(u), border->span.normal(u)};
}

/// The region on the right of a section, if the section is the edge of the top image on its left. Of several
/// edges that coincide, that holds for only one, or for two that face each other; then the later shape's
/// counts.
std::optional<int> region_outside(const Section& section, int region, const Cover& cover) {
  const Lookout middle = middle_of(section);
  if (!contains(grown(drawn_box(cover.frame()), -probe_depth), middle.at)) return std::nullopt;
  const Point shift = periodic_shifts({middle.at, middle.at}, cover.frame()).front();
  const Point at = middle.at + shift;
  if (cover.top_at(at - probe_depth * middle.normal, 0) != Cover::Image{region, shift}) return std::nullopt;
  const int outside = cover.top_at(at + probe_depth * middle.normal, 0).region;
  if (outside >= region) return std::nullopt;
  return outside;
}

/// Appends what lies in the window of one copy. A reflected copy is reversed, to keep its inside on the left.
void append_copy(const Section& section, Copy x, Copy y, const Box& window, std::vector<Section>& copies) {
  const bool reflected = x.sign != y.sign;
  const std::size_t count = section.borders.size();
  bool whole = true;
  bool joined = false;
  for (std::size_t k = 0; k < count; ++k) {
    Border border = section.borders[reflected ? count - 1 - k : k];
    border.span = border.span.mapped({x.sign, y.sign}, {x.shift, y.shift});
    if (reflected) {
      border.span = border.span.part(1, 0);
      border.starts_outline = section.borders[(count - k) % count].starts_outline;
    }
    const std::optional<Interval> inside = border.span.parameters_in(window, on_curve);
    if (inside) {
      if (!joined || inside->low > 0) copies.emplace_back();
      border.span = border.span.part(inside->low, inside->high);
      copies.back().borders.push_back(border);
    }
    joined = inside && inside->high == 1;
    whole = whole && joined && inside->low == 0;
  }
  if (whole) copies.back().loop = section.loop;
}

void append_copies(const Section& section, const Frame& frame, std::vector<Section>& copies) {
  Box bounds = section.borders.front().span.box();
  for (const Border& border : section.borders) bounds = merged(bounds, border.span.box());
  const Box window = window_of(frame);
  const auto [x, y] = axes_of(frame);
  const std::vector<Copy> rows = y.copies({bounds.low.y, bounds.high.y}, {window.low.y, window.high.y});
  for (const Copy column : x.copies({bounds.low.x, bounds.high.x}, {window.low.x, window.high.x})) {
    for (const Copy row : rows) append_copy(section, column, row, window, copies);
  }
}

}  // namespace

std::vector<Section> visible_sections(const Cover& cover, const std::vector<int>& media) {
  std::vector<std::vector<Cut>> cuts = find_cuts(cover);
  std::vector<Section> visible;
  for (int region = 1; region <= std::ssize(cuts); ++region) {
    const PlacedShape& shape = cover.shapes()[region - 1];
    if (shape.images().empty()) continue;
    for (Section& section : cut_outline(shape.spans(), std::move(cuts[region - 1]))) {
      const std::optional<int> outside = region_outside(section, region, cover);
      if (!outside || media[*outside] == media[region]) continue;
      for (Border& border : section.borders) {
        border.inner_region = region;
        border.outer_region = *outside;
      }
      append_copies(section, cover.frame(), visible);
    }
  }
  return visible;
}

}  // namespace seamwave::geometry
