#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/gauss.hpp"
#include "schemes/conservative/stencil.hpp"

namespace seamwave::schemes::conservative {

/// The value of every local solution at one point. A local solution is a monomial about an origin, in the
/// origin's medium, and its continuation through each interface on the straight way from there.
struct LocalValues {
  patch::TaylorForm values{};
  /// How far two neighbouring patches disagree on them: an estimate of their error.
  patch::TaylorForm spread{};
};

/// The patch minimizations, about two cells apart along every smooth stretch of interface.
class LocalSolutions {
 public:
  LocalSolutions(const Model& model, const schedule::Workers& workers);

  /// `crossings` are those of the segment from `origin` to `target`.
  [[nodiscard]] LocalValues at(Point origin, Point target,
                               std::span<const geometry::Crossing> crossings) const;

  /// Takes a form on the polynomial about `target`, in its medium, to the form on that about `origin`.
  [[nodiscard]] patch::TaylorForm pull_back(patch::TaylorForm form, Point origin, Point target,
                                            std::span<const geometry::Crossing> crossings) const;

 private:
  struct Stretch {
    int seam = 0;
    double from = 0;  // arcs; `to` passes the seam's length where the stretch wraps round
    double to = 0;
    bool is_loop = false;
    int first_station = 0;
    int stations = 0;
  };

  void add_stretches(int seam, std::vector<double> kinks);
  [[nodiscard]] std::optional<patch::Continuation> fit(const Stretch& stretch, int station) const;
  /// The stretch that holds a point, and the point's position on it, counted in stations.
  [[nodiscard]] std::pair<const Stretch*, double> locate(const geometry::SeamPoint& point) const;

  const Model& model_;
  std::vector<geometry::GaussPoint> rule_;                    // along the arc of a fit
  std::vector<std::vector<Stretch>> stretches_;               // by seam
  std::vector<std::optional<patch::Continuation>> stations_;  // absent far outside the domain
};

}  // namespace seamwave::schemes::conservative
