#include "verify/guided_cells.hpp"

namespace seamwave::verify {

Problem guided_cell(Guide guide, Polarization polarization, double bloch, double resolution, bool along_y) {
  const auto placed = [&](double along, double across) {
    return along_y ? Point{across, along} : Point{along, across};
  };
  const auto layer = [&](double middle, double thickness, double epsilon) {
    return Shape{Curve::rectangle(placed(0, middle), placed(9, thickness)), {.epsilon = epsilon}};
  };
  Problem problem{.domain = {.size = placed(1, 6),
                             .resolution = resolution,
                             .polarization = polarization,
                             .boundary_x = along_y ? Boundary::pml : Boundary::periodic,
                             .boundary_y = along_y ? Boundary::periodic : Boundary::pml,
                             .bloch = placed(bloch, 0),
                             .pml = 1},
                  .sources = {PointSource{placed(0.1234, 0.17), {0.3, 6}}}};
  if (guide == Guide::on_glass) {
    problem.shapes = {layer(-5, 10, 2.1), layer(0.03, 0.4, 12)};
  } else {
    problem.shapes = {guide == Guide::weak_slab ? layer(0, 0.6, 2.25) : layer(0, 1.2, 13)};
  }
  if (guide == Guide::holey) problem.shapes.push_back({Curve::circle({}, 0.36), {}});
  return problem;
}

}  // namespace seamwave::verify
