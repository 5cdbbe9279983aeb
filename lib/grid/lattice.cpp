#include "grid/lattice.hpp"

namespace seamwave::grid {

namespace {

int floor_divide(int a, int b) { return a >= 0 ? a / b : -((b - 1 - a) / b); }

}  // namespace

Image Axis::fold(int index, bool on_faces) const {
  if (wall == Wall::prescribed || (index >= 0 && index < end(on_faces))) return {index};
  if (wall == Wall::periodic) {
    const int periods = floor_divide(index, cells);
    return {index - periods * cells, 1, periods};
  }
  // Two mirrors make a period of twice the domain. A face component is the derivative of z across the wall,
  // so its parity is the opposite one.
  const int within = index - 2 * cells * floor_divide(index, 2 * cells);
  if (within < end(on_faces)) return {within};
  return {2 * cells - within - (on_faces ? 0 : 1), (wall == Wall::odd) == on_faces ? 1 : -1, 0, true};
}

std::complex<double> Axis::factor_of(const Image& image) const {
  return phase == 0 || image.periods == 0 ? std::complex<double>(image.sign)
                                          : std::polar(1.0, phase * image.periods);
}

Lattice::Lattice(Axis x, Axis y) : x_(x), y_(y) {
  // An odd number of cache lines keeps the rows of a stencil in different cache sets.
  const std::ptrdiff_t lines = (x.cells + halo + line) / line + 1;
  stride_ = (lines | 1) * line;
}

std::ptrdiff_t Lattice::array_size() const {
  const std::ptrdiff_t rows = y_.cells + 2 * halo + 2;
  return (rows | 1) * stride_;
}

NodeRange Lattice::updated(Component component) const {
  const bool x_faces = component == Component::y;
  const bool y_faces = component == Component::x;
  return {x_.first(x_faces), x_.end(x_faces), y_.first(y_faces), y_.end(y_faces)};
}

std::complex<double> Lattice::factor_of(Node node) const {
  if (node.i >= 0 && node.i < x_.cells && node.j >= 0 && node.j < y_.cells) return 1;
  return x_.factor_of(x_.fold(node.i, false)) * y_.factor_of(y_.fold(node.j, false));
}

FoldedNode Lattice::fold(Component component, Node node) const {
  const Image along_x = x_.fold(node.i, component == Component::y);
  const Image along_y = y_.fold(node.j, component == Component::x);
  return {{along_x.index, along_y.index}, along_x.sign * along_y.sign};
}

}  // namespace seamwave::grid
