// The geometry of the finite elements: figures of straight edges and circular arcs.
#pragma once

#include <complex>
#include <vector>

#include "seamwave/point.hpp"

namespace seamwave::verify {

struct PieceVertex {
  Point at;
  /// In radians, how far the edge to the next vertex turns to the left: a circular arc, or straight for 0.
  double turn = 0;
};

/// A figure of one material, with mu = 1.
struct Piece {
  std::vector<PieceVertex> outline;
  double epsilon = 1;
};

/// The point a share t along an edge from 0 to 1, in the complex plane: (exp(i turn t) - 1) / (exp(i turn) -
/// 1).
inline std::complex<double> along_arc(double turn, double t) {
  if (turn == 0) return t;
  return std::sin(turn * t / 2) / std::sin(turn / 2) * std::polar(1.0, turn * (t - 1) / 2);
}

/// The point a share t along the edge that leaves a vertex.
inline Point along_edge(const Piece& piece, std::size_t vertex, double t) {
  const auto [from, turn] = piece.outline[vertex];
  const Point chord = piece.outline[(vertex + 1) % piece.outline.size()].at - from;
  const std::complex<double> step = std::complex(chord.x, chord.y) * along_arc(turn, t);
  return from + Point{step.real(), step.imag()};
}

}  // namespace seamwave::verify
