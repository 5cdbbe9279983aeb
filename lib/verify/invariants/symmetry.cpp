#include "verify/invariants/symmetry.hpp"

#include <fmt/core.h>

#include "geometry/plane.hpp"

namespace seamwave::verify::invariants {

Point Symmetry::of_vector(Point vector) const {
  if (mirrors) vector.x = -vector.x;
  for (int k = 0; k < turns; ++k) vector = {-vector.y, vector.x};
  return vector;
}

std::string Symmetry::name() const {
  return fmt::format("{}turned by {}", mirrors ? "mirrored and " : "", 90 * turns);
}

Sketch image_of(const Sketch& sketch, Symmetry symmetry) {
  const Point center = sketch.domain().center;
  const auto move = [&](Point& at) { at = center + symmetry.of_vector(at - center); };
  Sketch image = sketch;

  Domain& domain = image.frame.problem.domain;
  domain.bloch = symmetry.of_vector(domain.bloch);
  if (symmetry.turns % 2 == 1) {
    std::swap(domain.size.x, domain.size.y);
    std::swap(domain.boundary_x, domain.boundary_y);
  }
  for (Figure& figure : image.figures) {
    move(figure.center);
    figure.angle = symmetry.of_angle(figure.angle);
    for (Point& point : figure.points) move(point);
  }
  for (Source& source : image.frame.problem.sources) {
    std::visit(Cases{[&](PointSource& point) { move(point.position); },
                     [&](LineSource& line) {
                       move(line.from);
                       move(line.to);
                       if (auto* ramp = line.profile.target<Ramp>()) {
                         move(ramp->origin);
                         ramp->slope = symmetry.of_vector(ramp->slope);
                       }
                     },
                     [&](PlaneWave& wave) { wave.angle = symmetry.of_angle(wave.angle); }},
               source);
  }
  for (Monitor& monitor : image.frame.monitors) {
    std::visit(Cases{[&](ProbeMonitor& probe) { move(probe.position); },
                     [&](ResonanceMonitor& resonances) { move(resonances.position); },
                     [&](FluxMonitor& flux) {
                       move(flux.from);
                       move(flux.to);
                       if (symmetry.mirrors) std::swap(flux.from, flux.to);
                     },
                     [](EnergyMonitor&) {}, [](FieldMonitor&) {}, [](ScatteringMonitor&) {}},
               monitor.kind);
  }
  for (Point& point : image.current_points) move(point);
  move(image.enclosure.low);
  move(image.enclosure.high);
  image.enclosure = geometry::box_of(image.enclosure.low, image.enclosure.high);
  return image;
}

}  // namespace seamwave::verify::invariants
