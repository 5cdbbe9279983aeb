#include "grid/halo.hpp"

#include <algorithm>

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

void Halo::refresh(double* array, int begin, int end) const {
  const std::ptrdiff_t stride = lattice_.stride();
  for (const Ghost& ghost : columns_) {
    const double sign = ghost.image.sign;
    double* copy = array + lattice_.offset({ghost.index, begin});
    const double* values = array + lattice_.offset({ghost.image.index, begin});
    for (std::ptrdiff_t k = 0; k < (end - begin) * stride; k += stride) copy[k] = sign * values[k];
  }
  const int length = lattice_.x().cells + 2 * Lattice::halo;
  for (const Ghost& ghost : rows_) {
    if (ghost.image.index < begin || ghost.image.index >= end) continue;
    const double sign = ghost.image.sign;
    const double* values = array + lattice_.offset({-Lattice::halo, ghost.image.index});
    std::transform(values, values + length, array + lattice_.offset({-Lattice::halo, ghost.index}),
                   [sign](double value) { return sign * value; });
  }
}

void Halo::refresh(double* real, double* imaginary, int begin, int end) const {
  const auto copy = [&](Node to, Node from, std::complex<double> factor, std::ptrdiff_t count,
                        std::ptrdiff_t step) {
    const std::ptrdiff_t source = lattice_.offset(from);
    const std::ptrdiff_t target = lattice_.offset(to);
    for (std::ptrdiff_t k = 0; k < count * step; k += step) {
      const std::complex value(real[source + k], imaginary[source + k]);
      real[target + k] = factor.real() * value.real() - factor.imag() * value.imag();
      imaginary[target + k] = factor.imag() * value.real() + factor.real() * value.imag();
    }
  };
  for (const Ghost& ghost : columns_)
    copy({ghost.index, begin}, {ghost.image.index, begin}, ghost.factor, end - begin, lattice_.stride());
  for (const Ghost& ghost : rows_) {
    if (ghost.image.index < begin || ghost.image.index >= end) continue;
    copy({-Lattice::halo, ghost.index}, {-Lattice::halo, ghost.image.index}, ghost.factor,
         lattice_.x().cells + 2 * Lattice::halo, 1);
  }
}

}  // namespace seamwave::grid
