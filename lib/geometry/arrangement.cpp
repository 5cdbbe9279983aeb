#include "geometry/arrangement.hpp"

#include <fmt/core.h>

#include "geometry/cover.hpp"
#include "geometry/crossings.hpp"
#include "geometry/frame_axis.hpp"
#include "geometry/interface_set.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::geometry {

struct Arrangement::Parts {
  Parts(const std::vector<Curve>& outlines, const std::vector<int>& labels, const Frame& frame, Ties ties)
      : media(labels),
        cover(outlines, frame),
        interfaces(join_sections(visible_sections(cover, labels), labels), labels, window_of(frame), ties) {}

  std::vector<int> media;
  Cover cover;
  InterfaceSet interfaces;
};

Arrangement::Arrangement(const std::vector<Curve>& outlines, const std::vector<int>& media,
                         const Frame& frame, Ties ties) {
  if (media.size() != outlines.size() + 1) {
    throw InputError(
        fmt::format("there are {} media for {} shapes; give one for the background and one for each shape",
                    media.size(), outlines.size()));
  }
  if (frame.nx < 1 || frame.ny < 1 || !(frame.spacing > 0) ||
      !std::isfinite(frame.spacing + frame.origin.x + frame.origin.y)) {
    throw InputError(
        fmt::format("the grid has {} x {} cells of side {:g} from ({:g}, {:g}); give it at least one cell, "
                    "of a positive finite size",
                    frame.nx, frame.ny, frame.spacing, frame.origin.x, frame.origin.y));
  }
  parts_ = std::make_unique<Parts>(outlines, media, frame, ties);
}

Arrangement::Arrangement(Arrangement&& other) noexcept = default;
Arrangement& Arrangement::operator=(Arrangement&& other) noexcept = default;
Arrangement::~Arrangement() = default;

const Frame& Arrangement::frame() const { return parts_->cover.frame(); }

int Arrangement::region_at(Point p) const { return parts_->cover.region_at(p); }

std::vector<RegionRun> Arrangement::classify_row(Point first, int count) const {
  return parts_->cover.classify_row(first, count);
}

const std::vector<Interface>& Arrangement::interfaces() const { return parts_->interfaces.interfaces(); }

InterfacePoint Arrangement::point_on(int interface, double arc) const {
  return parts_->interfaces.point_on(interface, arc);
}

double Arrangement::anchor(int interface) const { return parts_->interfaces.anchor(interface); }

std::optional<InterfacePoint> Arrangement::nearest(Point p, double radius) const {
  return parts_->interfaces.nearest(p, radius);
}

std::vector<Crossing> Arrangement::crossings(Point a, Point b) const {
  return crossings(a, b, vicinity_of(box_of(a, b)));
}

Vicinity Arrangement::vicinity_of(const Box& box) const { return {links_to_cross(box, parts_->interfaces)}; }

std::vector<Crossing> Arrangement::crossings(Point a, Point b, const Vicinity& vicinity) const {
  return find_crossings(a, b, vicinity.links, parts_->interfaces, parts_->cover, parts_->media);
}

const std::vector<Corner>& Arrangement::corners() const { return parts_->interfaces.corners(); }

const std::vector<Joint>& Arrangement::joints(int interface) const {
  return parts_->interfaces.joints(interface);
}

std::vector<Stretch> Arrangement::stretches(const Box& box) const {
  return parts_->interfaces.stretches(box);
}

std::vector<InterfacePoint> Arrangement::quadrature(int interface, double from, double to, int count) const {
  return parts_->interfaces.quadrature(interface, from, to, count);
}

std::vector<InterfacePoint> Arrangement::quadrature(const Box& box, int count) const {
  return parts_->interfaces.quadrature(box, count);
}

}  // namespace seamwave::geometry
