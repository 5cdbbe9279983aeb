#pragma once

#include <memory>
#include <span>
#include <vector>

#include "geometry/spatial_index.hpp"
#include "patch/corner/corner_patch.hpp"
#include "schemes/conservative/operator/stencil.hpp"

namespace seamwave::schemes::conservative {

/// The point itself or, if it is on an interface, one just off it. The solutions are continuous there.
patch::CornerPatch::Place place_beside(const Model& model, Point at);

/// Gathers the sharp points of the interfaces into zones a few cells wide, and gives each zone a CornerPatch.
/// A patch is solved when it is first needed. All queries are safe to call from several threads.
class CornerZones {
 public:
  /// Rows, and fields that are read, take a patch's solutions within this of a sharp point. Further out its
  /// singular part is smooth enough for polynomials.
  static constexpr double radius = 5.47;

  explicit CornerZones(const Model& model);
  ~CornerZones();

  /// The sharp points that have a zone. Where too many crowd together, or deep in a PML, they have none.
  [[nodiscard]] const std::vector<geometry::SharpPoint>& served() const { return served_; }
  /// The points of tight bends that are too crowded to have a zone.
  [[nodiscard]] const std::vector<Point>& crowded_bends() const { return crowded_bends_; }
  /// The served points whose fields are too singular for their patch.
  [[nodiscard]] std::vector<Point> too_singular() const;
  [[nodiscard]] bool covers(Point at) const { return !nearest(at).zones.empty(); }

  struct Nearest {
    double distance = 0;
    std::vector<int> zones;  ///< several where they are equally near, so that none is preferred
  };
  /// Of the sharp points within `reach`. If there is none, `zones` is empty and the distance is `reach`.
  [[nodiscard]] Nearest nearest(Point at, double reach = radius) const;

  /// Solves, side by side, the patches that the rows of some nodes will ask for.
  void prepare(std::span<const Point> nodes, const schedule::Workers& workers) const;
  [[nodiscard]] const patch::CornerPatch& patch(int zone) const;
  /// The values of a patch's solutions at a node that a row or a reading of its zone may use.
  [[nodiscard]] const patch::TaylorForm& values(int zone, grid::Node node) const;

 private:
  struct Zone;

  void add_zone(std::span<const geometry::SharpPoint> members, std::span<const geometry::SharpPoint> all,
                const geometry::BoxIndex& index);
  [[nodiscard]] const Zone& solved(int number) const;

  const Model& model_;
  std::vector<Medium> media_;  // by region
  std::vector<std::unique_ptr<Zone>> zones_;
  std::vector<geometry::SharpPoint> served_;
  std::vector<Point> crowded_bends_;
  std::vector<int> zone_of_;  // by served point
  geometry::BoxIndex index_;  // of the served points
};

}  // namespace seamwave::schemes::conservative
