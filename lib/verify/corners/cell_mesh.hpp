// Triangles that fill the unit cell and follow the edges of its pieces.
#pragma once

#include <array>

#include "verify/corners/piece.hpp"

namespace seamwave::verify {

/// The cell reaches from -1/2 to 1/2. Opposite sides have their nodes at the same places. No triangle has two
/// corners of pieces, and each is small for its distance from the corners that it does not have.
struct CellMesh {
  struct Node {
    std::complex<double> at;
    bool is_corner = false;
    int below = 0;  ///< on the top side, the node one period down; otherwise this node
    int left = 0;   ///< the same for the right side
  };
  struct Triangle {
    std::array<int, 3> nodes{};     ///< anticlockwise, and a corner comes first
    std::array<double, 3> turns{};  ///< of the edge from each node to the next
    double epsilon = 1;
  };

  std::vector<Node> nodes;
  std::vector<Triangle> triangles;
};

/// Later pieces cover earlier ones, in vacuum. They may share straight edges, and a vertex may lie on a
/// straight edge or on the cell's side. Throws InputError if a piece leaves the cell, or if edges cross.
CellMesh mesh_of(const std::vector<Piece>& pieces);

}  // namespace seamwave::verify
