#include "simulation/forecast/least_interface.hpp"

#include <algorithm>

#include "geometry/outline.hpp"
#include "geometry/plane.hpp"
#include "geometry/spatial_index.hpp"

namespace seamwave::simulation {

namespace {

/// In cells.
struct Footprint {
  Box box;
  double perimeter = 0;
  bool fills_box = false;
};

Footprint footprint_of(const Curve& curve, const geometry::Frame& frame) {
  const std::vector<geometry::Span> spans = geometry::Outline::spans_of(curve, frame.origin, frame.spacing);
  Footprint footprint{.box = spans.front().box(), .fills_box = spans.size() == 4};
  for (const geometry::Span& span : spans) {
    const Point chord = span.end - span.start();
    footprint.box = geometry::merged(footprint.box, span.box());
    footprint.perimeter += geometry::norm(chord);
    footprint.fills_box = footprint.fills_box && span.degree == 1 && (chord.x == 0 || chord.y == 0);
  }
  return footprint;
}

bool encloses(const Box& outer, const Box& inner) {
  return geometry::contains(outer, inner.low) && geometry::contains(outer, inner.high);
}

bool are_one_medium(const Material& a, const Material& b) {
  return schemes::is_constant(a) && schemes::is_constant(b) && a.epsilon({}) == b.epsilon({}) &&
         a.mu({}) == b.mu({});
}

}  // namespace

InterfaceLengths least_interface_lengths(const Problem& problem, const geometry::Frame& frame) {
  const Box walls{{0, 0}, {1.0 * frame.nx, 1.0 * frame.ny}};
  std::vector<Footprint> footprints;
  std::vector<Box> boxes;
  for (const Shape& shape : problem.shapes) {
    const Box box = footprints.emplace_back(footprint_of(shape.outline, frame)).box;
    // What passes a periodic wall comes back at the other, where it may cover anything.
    const auto wraps = [](geometry::Continuation along, double low, double high, int cells) {
      return along == geometry::Continuation::periodic && (low < 0 || high > cells);
    };
    if (wraps(frame.along_x, box.low.x, box.high.x, frame.nx) ||
        wraps(frame.along_y, box.low.y, box.high.y, frame.ny))
      return {};
    boxes.push_back(box);
  }

  const geometry::BoxIndex index(boxes);
  InterfaceLengths lengths;
  // Heaped shapes would take a time that grows as their number squared.
  std::ptrdiff_t overlaps_left = 10 * std::ssize(boxes);
  for (int k = 0; k < std::ssize(boxes) && overlaps_left > 0; ++k) {
    const Box clear = geometry::grown(boxes[k], 1e-3);
    std::vector<int> near = index.overlapping(clear);
    overlaps_left -= std::ssize(near);
    std::erase(near, k);
    const int top = near.empty() ? -1 : std::ranges::max(near);
    if (top > k || !encloses(walls, clear)) continue;
    if (top >= 0 && !(footprints[top].fills_box && encloses(boxes[top], clear))) continue;
    if (are_one_medium(problem.shapes[k].material,
                       top < 0 ? problem.domain.background : problem.shapes[top].material))
      continue;
    lengths.total += footprints[k].perimeter;
    lengths.longest = std::max(lengths.longest, footprints[k].perimeter);
  }
  return lengths;
}

}  // namespace seamwave::simulation
