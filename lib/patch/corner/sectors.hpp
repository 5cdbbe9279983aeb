#pragma once

#include <span>
#include <vector>

#include "geometry/arrangement.hpp"
#include "patch/continuation/continuation.hpp"

namespace seamwave::patch {

/// The media round a point, as they are seen a tenth of a cell from it. So shapes that almost touch there
/// count as touching.
class Sectors {
 public:
  /// `media` is indexed by region.
  Sectors(const geometry::Arrangement& geometry, std::span<const Medium> media, Point at);

  /// The least v for which r^v T(theta) solves the wedge's problem, or 1 if that is less.
  [[nodiscard]] double least_exponent() const;
  /// Whether two shapes touch at the point, with a jump in mu.
  [[nodiscard]] bool is_contact() const;
  /// Whether the field crowds into the point more than a patch, or the rows, can follow.
  [[nodiscard]] bool is_too_singular() const;

 private:
  struct Sector {
    double angle = 0;
    double mu = 1;
  };

  [[nodiscard]] double mu_ratio() const;
  [[nodiscard]] bool has_cusp() const;

  std::vector<Sector> sectors_;
};

}  // namespace seamwave::patch
