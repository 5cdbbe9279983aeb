#pragma once

#include <span>
#include <vector>

#include "geometry/sharp_points.hpp"
#include "patch/continuation/continuation.hpp"
#include "patch/corner/panel.hpp"

namespace seamwave::patch {

/// Where a corner's patch lies.
struct CornerSite {
  Point center;
  double radius = 0;  ///< within which its solutions are accurate
  Box box;            ///< where the interfaces are cut off, some cells further out
  std::vector<geometry::SharpPoint> sharp_points;  ///< all those in the box
};

/// The interfaces of a site, cut into panels that halve in length toward each sharp point.
struct PanelLayout {
  /// Where an interface is cut off: at t = -1 or t = 1 of a panel.
  struct End {
    int panel = 0;
    double t = 0;
  };

  std::vector<Panel> panels;  ///< about the site's centre
  std::vector<End> ends;
  std::vector<int> at_vertices;  ///< the panels within the radius that meet another at an angle
};

/// `media` is indexed by the interfaces' labels.
PanelLayout lay_out_panels(const geometry::Arrangement& geometry, std::span<const Medium> media,
                           const CornerSite& site);

}  // namespace seamwave::patch
