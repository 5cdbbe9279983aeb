#include "patch/corner/panel_layout.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "geometry/plane.hpp"
#include "patch/corner/sectors.hpp"

namespace seamwave::patch {

namespace {

using geometry::SharpPoint;
using geometry::Stretch;

// No length here is round, so that no tidy shape lies on a threshold.
constexpr double longest_panel = 4.3;
constexpr double greatest_turn = 0.83;
/// A panel may be this many times as long as it is far from a sharp point.
constexpr double grading = 1.37;
/// The grading stops at the first of these at a plain corner, and at the second at any.
constexpr double finest_usual_panel = 0.031;
constexpr double finest_panel = 1.1e-5;
/// The solve is cubic in the nodes, so a crowded site gets a coarser grading.
constexpr int most_nodes = 1200;

/// A short panel carries little of the field, and needs few digits.
int nodes_for(double length) { return length > 0.9 ? 6 : length > 0.23 ? 5 : length > 0.03 ? 4 : 3; }

/// How long the panels at a sharp point may be. There the density goes as r^-k, with k about `contrast` times
/// the turn over pi. Without a contrast in mu, or without a turn, it goes as r log r.
double finest_at(const SharpPoint& point, double contrast) {
  constexpr double for_power = 4.1e-3;
  constexpr double for_logarithm = 0.27;
  const double k = contrast * std::min(point.turn / std::numbers::pi, 0.5);
  return std::max(finest_usual_panel,
                  1 / std::max({k * k * k / for_power, std::min(point.turn, 1.0) / for_logarithm,
                                point.curvature_jump / for_logarithm, 1 / longest_panel}));
}

/// The same for a point that may be more singular than any corner of two media. A panel of length d there
/// leaves an error of about (d / 1000)^(2 v).
double finest_at(const Sectors& sectors) {
  constexpr double wanted_error = 5e-6;
  constexpr double at_contact = 1.3e-3;
  const double by_exponent = 1000 * std::pow(wanted_error, 0.5 / sectors.least_exponent());
  return std::max(finest_panel, sectors.is_contact() ? std::min(at_contact, by_exponent) : by_exponent);
}

struct Piece {
  Stretch stretch;
  int nodes = 0;
};

class Cutter {
 public:
  /// `finest` is by sharp point, and no panel is halved below `shortest`.
  Cutter(const geometry::Arrangement& geometry, const CornerSite& site, std::span<const double> finest,
         double shortest)
      : geometry_(geometry), site_(site), finest_(finest), shortest_(shortest) {}

  /// Cuts at the joints, and then halves the parts.
  void cut(const Stretch& stretch) {
    constexpr double inside = 1e-7;
    const geometry::Interface& whole = geometry_.interfaces()[stretch.interface];
    std::vector<double> cuts;
    for (const SharpPoint& point : site_.sharp_points) {
      if (point.interface != stretch.interface) continue;
      const double arc = point.arc - (whole.closed && point.arc > stretch.to + inside ? whole.length : 0);
      if (arc > stretch.from - inside && arc < stretch.to + inside) cuts.push_back(arc);
    }
    std::ranges::sort(cuts);
    if (whole.closed && stretch.to - stretch.from > whole.length - inside) {
      if (cuts.empty()) cuts.push_back(geometry_.anchor(stretch.interface));
      cuts.push_back(cuts.front() + whole.length);
    } else {
      cuts.insert(cuts.begin(), stretch.from);
      cuts.push_back(stretch.to);
    }
    for (std::size_t k = 0; k + 1 < cuts.size(); ++k) {
      if (cuts[k + 1] - cuts[k] > inside) halve({stretch.interface, cuts[k], cuts[k + 1]});
    }
  }

  std::vector<Piece> pieces;
  int nodes = 0;

 private:
  [[nodiscard]] double beyond_radius(Point at) const {
    return geometry::distance(at, site_.center) - site_.radius;
  }

  [[nodiscard]] bool is_too_long(const Stretch& piece) const {
    const double length = piece.to - piece.from;
    std::array<geometry::InterfacePoint, 5> points;
    double turn = 0;
    double beyond = HUGE_VAL;
    for (std::size_t k = 0; k < points.size(); ++k) {
      const double share = std::clamp(static_cast<double>(k) / 4, 1e-4, 1 - 1e-4);
      points[k] = geometry_.point_on(piece.interface, piece.from + share * length);
      if (k > 0) turn += geometry::angle_between(points[k - 1].normal, points[k].normal);
      beyond = std::min(beyond, beyond_radius(points[k].at));
    }
    if (length > longest_panel + std::max(beyond, 0.0)) return true;
    if (turn > greatest_turn && length > std::max(shortest_, finest_usual_panel) / 4) return true;
    for (std::size_t k = 0; k < finest_.size(); ++k) {
      if (length <= std::max(finest_[k], shortest_)) continue;
      const auto is_near = [&](const geometry::InterfacePoint& point) {
        return grading * geometry::distance(point.at, site_.sharp_points[k].at) < length;
      };
      if (std::ranges::any_of(points, is_near)) return true;
    }
    return false;
  }

  void halve(const Stretch& piece) {
    if (!is_too_long(piece)) {
      // A panel beyond the radius needs few nodes too.
      const double length = piece.to - piece.from;
      const double beyond =
          beyond_radius(geometry_.point_on(piece.interface, piece.from + length / 2).at) - length / 2;
      pieces.push_back({piece, nodes_for(length / (1 + 5 * std::max(beyond + 1, 0.0)))});
      nodes += pieces.back().nodes;
      return;
    }
    const double middle = (piece.from + piece.to) / 2;
    halve({piece.interface, piece.from, middle});
    halve({piece.interface, middle, piece.to});
  }

  const geometry::Arrangement& geometry_;
  const CornerSite& site_;
  std::span<const double> finest_;
  double shortest_;
};

std::vector<Piece> cut_into_pieces(const geometry::Arrangement& geometry, std::span<const Medium> media,
                                   const CornerSite& site) {
  const std::vector<Stretch> stretches = geometry.stretches(site.box);
  double contrast = 0;
  for (const Stretch& stretch : stretches) {
    const double inner = media[geometry.interfaces()[stretch.interface].inner_medium].mu;
    const double outer = media[geometry.interfaces()[stretch.interface].outer_medium].mu;
    contrast = std::max(contrast, std::abs(inner - outer) / (inner + outer));
  }
  std::vector<double> finest;
  double shortest = finest_usual_panel;
  for (const SharpPoint& point : site.sharp_points) {
    // An error beyond the radius is only another source outside, so the grading there may stop early.
    const double beyond = geometry::distance(point.at, site.center) - site.radius;
    double length = finest_at(point, contrast);
    if (beyond < length && contrast > 0 && point.turn > geometry::Corner::sharp_turn)
      length = std::min(length, finest_at(Sectors(geometry, media, point.at)));
    shortest = std::min(shortest, finest.emplace_back(std::max(length, beyond)));
  }
  for (;; shortest *= 2) {
    Cutter cutter(geometry, site, finest, shortest);
    for (const Stretch& stretch : stretches) cutter.cut(stretch);
    if (cutter.nodes <= most_nodes || shortest > longest_panel) return std::move(cutter.pieces);
  }
}

}  // namespace

PanelLayout lay_out_panels(const geometry::Arrangement& geometry, std::span<const Medium> media,
                           const CornerSite& site) {
  PanelLayout layout;
  for (const auto& [piece, nodes] : cut_into_pieces(geometry, media, site)) {
    const PolynomialArc arc(geometry, piece, site.center, PolynomialArc::Ends::on_the_curve);
    const int number = static_cast<int>(layout.panels.size());
    for (const double t : {-1.0, 1.0}) {
      if (!geometry::contains(geometry::grown(site.box, -1e-8), site.center + point_of(arc.at(t))))
        layout.ends.push_back({number, t});
    }
    layout.panels.emplace_back(arc, nodes, geometry.interfaces()[piece.interface]);
  }
  for (int number = 0; number < std::ssize(layout.panels); ++number) {
    const Panel& panel = layout.panels[number];
    if (std::abs(panel.arc().terms[0]) - std::abs(panel.arc().terms[1]) < site.radius &&
        std::ranges::any_of(layout.panels,
                            [&](const Panel& other) { return panel.meets_at_an_angle(other); }))
      layout.at_vertices.push_back(number);
  }
  return layout;
}

}  // namespace seamwave::patch
