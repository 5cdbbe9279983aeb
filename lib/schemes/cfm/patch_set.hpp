#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "patch/cfm/patch.hpp"
#include "schemes/cfm/method.hpp"
#include "schemes/model.hpp"

namespace seamwave::schemes::cfm {

/// The patches, about two cells apart along every interface and along the embedded boundary. Only their
/// layouts are kept, since a factor takes several times the memory of the weights that a step needs.
class PatchSet {
 public:
  /// `h_time` is as in LayoutMaker.
  PatchSet(const Model& model, const Method& method, double h_time, const schedule::Workers& workers);

  [[nodiscard]] int size() const { return static_cast<int>(layouts_.size()); }
  [[nodiscard]] const patch::Layout& operator[](int index) const { return layouts_[index]; }
  /// Throws InputError if the patch is rank-deficient.
  [[nodiscard]] patch::Patch for_stepping(int index) const;
  /// A patch of an interface, made to suit reading fields. It is factored on first use, and then kept.
  [[nodiscard]] const patch::Patch& for_sampling(int index) const;
  /// The patch centred nearest to a point of an interface, or none far outside the domain. Halfway between
  /// two it is both: their mean follows a scene through its turns and mirrors, and a choice would not.
  [[nodiscard]] std::vector<int> on_interface(const geometry::InterfacePoint& point) const;
  [[nodiscard]] std::vector<int> on_embedded_boundary(Point at) const;

 private:
  struct Refit {
    std::once_flag once;
    std::optional<patch::Patch> patch;
  };

  const Model& model_;
  patch::Parameters parameters_;
  double h_time_;
  std::vector<geometry::InterfacePoint> centers_;  // of the patches after those of the embedded boundary
  std::vector<patch::Layout> layouts_;
  std::vector<double> sides_;  // of each layout's square
  mutable std::vector<Refit> refits_;
  std::vector<std::vector<int>> along_interfaces_;  // the patch at each place, or -1 far outside the domain
  std::vector<double> anchors_;                     // the arc at which the places along each interface start
  std::vector<Point> boundary_centers_;
};

}  // namespace seamwave::schemes::cfm
