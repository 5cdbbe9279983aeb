#pragma once

#include <memory>
#include <span>

#include "patch/continuation/taylor.hpp"
#include "patch/corner/panel_layout.hpp"

namespace seamwave::patch {

/// The local solutions about some sharp points, singular parts and all.
///
/// There is one, u[p], for each polynomial p of degree up to 5: p itself, and what the site's interfaces
/// scatter of it. Each meets the jump conditions, and
///
///   L u[p] = u[Laplacian p] / slowness,
///
/// where L = Laplacian / (eps mu), and the slowness is the greatest eps mu of the site. So they stand where
/// the polynomials stand at a smooth interface, and a value is again a form on p. The scattered part is a sum
/// of layer potentials, which needs no knowledge of angles, sectors or exponents.
class CornerPatch {
 public:
  static constexpr int degree = 5;

  /// Forms on p, written about the site's centre.
  struct Values {
    TaylorForm value{};
    TaylorForm dx{};
    TaylorForm dy{};
  };

  /// A point, and the label of the medium that it lies in.
  struct Place {
    Point at;
    int medium = 0;
  };

  /// `media` is indexed by label, and must outlive the patch.
  CornerPatch(const geometry::Arrangement& geometry, std::span<const Medium> media, const CornerSite& site);
  ~CornerPatch();

  [[nodiscard]] Point center() const;
  [[nodiscard]] double slowness() const;
  /// No place may be within 1e-8 of the end of a panel. On an interface, the medium tells the side.
  [[nodiscard]] TaylorForm value(const Place& place) const;
  [[nodiscard]] Values with_gradient(const Place& place) const;

 private:
  class Densities;
  std::unique_ptr<const Densities> densities_;
};

}  // namespace seamwave::patch
