#include "grid/halo.hpp"

namespace seamwave::grid {

std::vector<Halo::Ghost> Halo::ghosts_of(const Axis& axis, bool on_faces) {
  std::vector<Ghost> ghosts;
  if (axis.wall == Wall::prescribed) return ghosts;
  for (int depth = 0; depth < Lattice::halo; ++depth) {
    for (const int index : {-1 - depth, axis.cells + depth}) {
      const Image image = axis.fold(index, on_faces);
      if (image.index != index) ghosts.push_back({index, image, axis.factor_of(image)});
    }
  }
  return ghosts;
}

Halo::Halo(const Lattice& lattice, Component component)
    : lattice_(lattice),
      columns_(ghosts_of(lattice.x(), component == Component::y)),
      rows_(ghosts_of(lattice.y(), component == Component::x)) {}

void Halo::refresh(double* array, int row) const {
  double* values = array + lattice_.offset({0, row});
  for (const Ghost& ghost : columns_) values[ghost.index] = ghost.image.sign * values[ghost.image.index];
  for (const Ghost& ghost : rows_) {
    if (ghost.image.index != row) continue;
    double* copy = array + lattice_.offset({0, ghost.index});
    for (int i = -Lattice::halo; i < lattice_.x().cells + Lattice::halo; ++i) {
      copy[i] = ghost.image.sign * values[i];
    }
  }
}

void Halo::refresh(double* real, double* imaginary, int row) const {
  const auto copy = [&](Node to, Node from, std::complex<double> factor) {
    const std::ptrdiff_t source = lattice_.offset(from);
    real[lattice_.offset(to)] = factor.real() * real[source] - factor.imag() * imaginary[source];
    imaginary[lattice_.offset(to)] = factor.imag() * real[source] + factor.real() * imaginary[source];
  };
  for (const Ghost& ghost : columns_) copy({ghost.index, row}, {ghost.image.index, row}, ghost.factor);
  for (const Ghost& ghost : rows_) {
    for (int i = -Lattice::halo; ghost.image.index == row && i < lattice_.x().cells + Lattice::halo; ++i) {
      copy({i, ghost.index}, {i, row}, ghost.factor);
    }
  }
}

}  // namespace seamwave::grid
