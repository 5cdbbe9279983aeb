#pragma once

#include <optional>
#include <vector>

#include "patch/patch.hpp"
#include "schemes/model.hpp"

namespace seamwave::schemes::cfm {

/// The factored patches, about two cells apart along every interface and along the embedded boundary.
class PatchSet {
 public:
  /// Throws InputError for a patch that is rank-deficient. `h_time` is as in LayoutMaker.
  PatchSet(const Model& model, const patch::Parameters& parameters, double h_time,
           const schedule::Workers& workers);

  [[nodiscard]] int size() const { return static_cast<int>(patches_.size()); }
  [[nodiscard]] const patch::Patch& operator[](int index) const { return *patches_[index]; }
  /// The patch centred nearest to a point of a seam that is in or next to the domain.
  [[nodiscard]] int on_seam(const geometry::SeamPoint& point) const;
  [[nodiscard]] int on_embedded_boundary(Point at) const;

 private:
  const Model& model_;
  std::vector<std::optional<patch::Patch>> patches_;
  std::vector<std::vector<int>> along_seams_;  // the patch at each station, or -1 far outside the domain
  std::vector<Point> boundary_centers_;
};

}  // namespace seamwave::schemes::cfm
