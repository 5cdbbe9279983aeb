// What goes into a patch: its sides, its section of interface and its samples of the grid.
#pragma once

#include <cstdint>
#include <vector>

#include "patch/cfm/functional.hpp"
#include "schemes/model.hpp"

namespace seamwave::schemes::cfm {

/// Where a sample is stored: `offset` counts from the x array, which the y and z arrays follow.
struct SampleAddress {
  std::uint32_t offset = 0;
  int sign = 1;
  Component component = Component::z;
  grid::Node node;
};

class LayoutMaker {
 public:
  /// `h_time` is the time of the stored Hx and Hy, from that of the stored Ez.
  LayoutMaker(const Model& model, const patch::Parameters& parameters, double h_time);

  [[nodiscard]] patch::Layout on_interface(const geometry::InterfacePoint& center) const;
  [[nodiscard]] patch::Layout on_embedded_boundary(Point center) const;
  /// A patch with no interface, which reads one region.
  [[nodiscard]] patch::Layout within_region(Point center, int region) const;

 private:
  [[nodiscard]] patch::Side side_of(Point center, int region) const;
  void add_samples(patch::Layout& layout, const Box& square) const;

  const Model& model_;
  patch::Parameters parameters_;
  double h_time_;
};

/// Points at equal distances along an interface, at most `spacing` apart.
std::vector<geometry::InterfacePoint> spaced_along(const Model& model, int interface, double spacing);

/// `shift` moves the sample by whole cells.
SampleAddress address_of(const grid::Lattice& lattice, const patch::Sample& sample, Point shift = {});

}  // namespace seamwave::schemes::cfm
