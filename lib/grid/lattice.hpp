// The staggered grid. In cell units from the domain's low corner, node (i, j) of each component is at
//
//   z: (i + 1/2, j + 1/2)      x: (i + 1/2, j)      y: (i, j + 1/2)
//
// Rows are contiguous, and `halo` ghost nodes surround the domain.
#pragma once

#include <array>
#include <complex>
#include <cstddef>

#include "seamwave/fields.hpp"
#include "seamwave/point.hpp"

namespace seamwave::grid {

inline constexpr std::array all_components{Component::x, Component::y, Component::z};

constexpr int number_of(Component component) { return static_cast<int>(component); }

constexpr double part_of(const Fields& fields, Component component) {
  return component == Component::x ? fields.x : component == Component::y ? fields.y : fields.z;
}

/// What the z component does at both ends of an axis.
enum class Wall {
  periodic,
  odd,         ///< changes sign in the mirror, so is zero on the wall
  even,        ///< has no normal derivative on the wall
  prescribed,  ///< the ghost nodes hold given values
};

struct Node {
  int i = 0;
  int j = 0;
};

constexpr Point position_of(Component component, Node node) {
  return {node.i + (component == Component::y ? 0.0 : 0.5), node.j + (component == Component::x ? 0.0 : 0.5)};
}

/// The node of the domain that stands for one outside it.
struct Image {
  int index = 0;
  int sign = 1;           ///< of the value
  int periods = 0;        ///< how many periods beyond the domain the outside node lies
  bool mirrored = false;  ///< whether directions along the axis are reversed
};

/// One axis, for nodes at cell centres or, if `on_faces`, at cell faces.
struct Axis {
  int cells = 0;
  Wall wall = Wall::periodic;
  double phase = 0;  ///< of a Bloch wave over one period, in radians

  /// The nodes that a scheme updates are first() to end() - 1.
  [[nodiscard]] int first(bool on_faces) const { return on_faces && wall == Wall::prescribed ? 1 : 0; }
  [[nodiscard]] int end(bool on_faces) const { return on_faces && is_mirror() ? cells + 1 : cells; }
  [[nodiscard]] bool is_mirror() const { return wall == Wall::odd || wall == Wall::even; }
  /// A node beyond a prescribed wall stands for itself.
  [[nodiscard]] Image fold(int index, bool on_faces) const;
  /// The value at a node is this times that at its image.
  [[nodiscard]] std::complex<double> factor_of(const Image& image) const;
};

/// Nodes with i in [i_begin, i_end) and j in [j_begin, j_end).
struct NodeRange {
  int i_begin = 0;
  int i_end = 0;
  int j_begin = 0;
  int j_end = 0;

  [[nodiscard]] bool contains(Node n) const {
    return n.i >= i_begin && n.i < i_end && n.j >= j_begin && n.j < j_end;
  }
};

struct FoldedNode {
  Node node;
  int sign = 1;
};

class Lattice {
 public:
  static constexpr int halo = 4;
  /// Doubles in a cache line. Node 0 of every row starts one, and a kernel may read that far past a row.
  static constexpr int line = 8;

  Lattice(Axis x, Axis y);

  [[nodiscard]] const Axis& x() const { return x_; }
  [[nodiscard]] const Axis& y() const { return y_; }
  [[nodiscard]] std::ptrdiff_t stride() const { return stride_; }
  /// Doubles in one array, with its ghosts and padding.
  [[nodiscard]] std::ptrdiff_t array_size() const;
  [[nodiscard]] std::ptrdiff_t offset(Node node) const { return (node.j + halo) * stride_ + line + node.i; }
  [[nodiscard]] Node node_at(std::ptrdiff_t offset) const {
    return {static_cast<int>(offset % stride_) - line, static_cast<int>(offset / stride_) - halo};
  }

  [[nodiscard]] NodeRange updated(Component component) const;
  [[nodiscard]] FoldedNode fold(Component component, Node node) const;
  [[nodiscard]] bool is_bloch() const { return x_.phase != 0 || y_.phase != 0; }
  /// The value at a z node is this times that at its image.
  [[nodiscard]] std::complex<double> factor_of(Node node) const;

 private:
  Axis x_;
  Axis y_;
  std::ptrdiff_t stride_;
};

}  // namespace seamwave::grid
