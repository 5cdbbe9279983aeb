#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/gauss.hpp"
#include "schemes/conservative/design/corner_zones.hpp"

namespace seamwave::schemes::conservative {

/// The value of every local solution at one point. A local solution is a monomial about an origin, in the
/// origin's medium, and its continuation through each interface on the straight way from there.
struct LocalValues {
  patch::TaylorForm values{};
  /// How far two neighbouring patches disagree on them: an estimate of their error.
  patch::TaylorForm spread{};
};

/// The value of each monomial about a node at a point of its row.
const patch::TaylorForm& polynomials_at(int point);

/// The patch minimizations, about two cells apart along every smooth arc of interface, and the patches that
/// take their place about the corners.
class LocalSolutions {
 public:
  LocalSolutions(const Model& model, const schedule::Workers& workers);

  [[nodiscard]] const CornerZones& corners() const { return corners_; }

  /// `crossings` are those of the segment from `origin` to `target`.
  [[nodiscard]] LocalValues at(Point origin, Point target,
                               std::span<const geometry::Crossing> crossings) const;

  /// Takes a form on the polynomial about `target`, in its medium, to the form on that about `origin`.
  [[nodiscard]] patch::TaylorForm pull_back(patch::TaylorForm form, Point origin, Point target,
                                            std::span<const geometry::Crossing> crossings) const;

  /// The mean curvature, without its sign, over the arc of the nearest patch. Unlike the curve's own, it also
  /// sees the many small turns of a polygon.
  [[nodiscard]] double bend_at(const geometry::InterfacePoint& point) const;

 private:
  struct Patch {
    patch::Continuation continuation;
    double bend = 0;
  };
  struct SmoothArc {
    int interface = 0;
    double from = 0;  // arcs; `to` passes the interface's length where the smooth arc wraps round
    double to = 0;
    bool is_loop = false;
    int first_patch = 0;
    int patches = 0;
  };

  void add_smooth_arcs(int interface, std::vector<double> kinks);
  [[nodiscard]] std::optional<Patch> fit(const SmoothArc& smooth_arc, int index) const;
  /// The smooth arc that holds a point, and the point's position on it, counted in patches.
  [[nodiscard]] std::pair<const SmoothArc*, double> locate(const geometry::InterfacePoint& point) const;
  [[nodiscard]] const Patch& patch_nearest(const geometry::InterfacePoint& point) const;

  const Model& model_;
  CornerZones corners_;
  std::vector<geometry::GaussPoint> rule_;           // along the arc of a fit
  std::vector<std::vector<SmoothArc>> smooth_arcs_;  // by interface
  std::vector<std::optional<Patch>> patches_;        // absent far outside the domain
};

}  // namespace seamwave::schemes::conservative
