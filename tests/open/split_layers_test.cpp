// The split PML of cfm-yee and cfm4 gives no energy to a wave that is trapped between walls.
#include <array>
#include <cmath>
#include <complex>
#include <numbers>

#include "schemes/open/passive_pml.hpp"
#include "solver/solver_state.hpp"
#include "support/catch.hpp"
#include "verify/open_cases.hpp"

using namespace seamwave;
using std::numbers::pi;

namespace {

/// A channel between two walls, with a PML at each end. Lengths are in cells.
struct Channel {
  Boundary walls;
  Polarization polarization;
  bool along_x;

  [[nodiscard]] Point at(double along, double across) const {
    return along_x ? Point{along, across} : Point{across, along};
  }
  [[nodiscard]] Domain domain(double length, double width) const {
    return {.size = at(length, width),
            .resolution = 1,
            .polarization = polarization,
            .boundary_x = along_x ? Boundary::pml : walls,
            .boundary_y = along_x ? walls : Boundary::pml,
            .pml = 10};
  }
};

/// Only the first has no wave that is uniform across it, so only its stretch is shifted.
Channel each_channel() {
  return GENERATE(
      Channel{Boundary::pec, Polarization::ez, true}, Channel{Boundary::pec, Polarization::ez, false},
      Channel{Boundary::pec, Polarization::hz, true}, Channel{Boundary::periodic, Polarization::ez, false});
}

Settings each_scheme() { return {.scheme = GENERATE(Scheme::cfm_yee, Scheme::cfm4), .threads = 1}; }

}  // namespace

TEST_CASE("a wave that an island or a graded lens traps between walls does not grow") {
  const Channel channel = each_channel();
  const Settings settings = each_scheme();
  const bool is_graded = GENERATE(false, true);
  CAPTURE(name_of(settings.scheme), channel.walls, channel.polarization, channel.along_x, is_graded);
  Problem problem{.domain = channel.domain(36, 16),
                  .sources = {PointSource{channel.at(-6.3, -5.2), {0.05, 0.2}}}};
  const Point center =
      channel.at(3, channel.walls == Boundary::pec && channel.polarization == Polarization::ez ? 1 : 0);
  if (is_graded) {
    const Coefficient lens = [center](Point at) {
      return 1 + 2 * std::exp(-(std::pow(at.x - center.x, 2) + std::pow(at.y - center.y, 2)) / 9);
    };
    problem.domain.background = {lens, lens};
  } else {
    problem.shapes = {{Curve::circle(center, 2.9), {2, 2}}};
  }
  const verify::LateEnergy energy = verify::late_energy(problem, settings, 4000);
  CHECK(energy.end < energy.middle);
}

TEST_CASE("a passive split layer reflects an oblique wave as the line of nodes foretells") {
  const Channel channel = each_channel();
  const Settings settings = each_scheme();
  CAPTURE(name_of(settings.scheme), channel.walls, channel.polarization, channel.along_x);
  constexpr double width = 24;
  const double k = (channel.walls == Boundary::periodic ? 2 : 1) * pi / width;
  const double omega = k / std::sin(pi * 50 / 180);
  const double phase = channel.polarization == Polarization::ez ? pi / 2 : 0;
  Problem problem{.domain = channel.domain(60, width),
                  .sources = {LineSource{.from = channel.at(-15, -width / 2),
                                         .to = channel.at(-15, width / 2),
                                         .waveform = {omega / (2 * pi), (omega - k) / 5},
                                         .profile = [=](Point at) {
                                           return std::sin(k * (channel.along_x ? at.y : at.x) + phase);
                                         }}}};
  // A material that is given as a function might guide a wave, so the layers are made passive.
  problem.domain.background.epsilon = [](Point /*at*/) { return 1.0; };
  Solver solver(problem, settings);
  std::array<std::complex<double>, 3> spectra{};
  while (solver.time() < 1.3 * 60 / (omega - k)) {
    solver.step(16);
    const Snapshot z = solver.snapshot(Component::z);
    for (int n = 0; n < 3; ++n) {
      const Point node = channel.at(30 + 5 * n, 15);
      spectra[n] +=
          z.values[static_cast<std::size_t>(node.y * z.nx + node.x)] * std::polar(1.0, omega * solver.time());
    }
  }
  // At three evenly spaced points the field is a z^n + b z^-n.
  const std::complex<double> z =
      std::polar(1.0, std::acos(((spectra[0] + spectra[2]) / spectra[1]).real() / 2));
  const double measured = std::abs((spectra[1] * z - spectra[2]) / (spectra[2] - spectra[1] / z));

  const schemes::Model& model = SolverAccess::state(solver).model;
  const schemes::PmlDamping damping = schemes::passive_split_damping(model, channel.along_x ? 0 : 1).ends[1];
  const schemes::LayerResponse response(channel.along_x ? model.layers.x : model.layers.y, damping, 1,
                                        model.dt);
  CHECK(damping.normal_loss > 0);
  CHECK_THAT(measured, WithinRel(response.reflection(k, omega), 0.1));
  CHECK(response.reflection(0, 2 * pi / 20) < 1e-4);
}

TEST_CASE("a run of release 1 keeps its split layers") {
  const Problem problem{.domain = Channel{Boundary::pec, Polarization::ez, true}.domain(36, 16),
                        .shapes = {{Curve::circle({}, 2.9), {2, 2}}}};
  const Solver solver =
      SolverAccess::make(problem, {.scheme = Scheme::cfm_yee}, schemes::Revision::release_1);
  const schemes::PmlDamping damping =
      schemes::passive_split_damping(SolverAccess::state(solver).model, 0).ends[0];
  CHECK(damping.shift + damping.normal_loss == 0);
}
