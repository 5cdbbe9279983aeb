// Layers that give no energy to a guided wave, the absorber, and what happens when a run gains energy all the
// same.
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "schemes/open/passive_pml.hpp"
#include "seamwave/errors.hpp"
#include "solver/solver_state.hpp"
#include "support/catch.hpp"
#include "verify/guided_cells.hpp"
#include "verify/open_cases.hpp"

using namespace seamwave;
using verify::Guide;

namespace {

const Settings serial{.threads = 1};

Polarization both_polarizations() { return GENERATE(Polarization::ez, Polarization::hz); }

/// The echo of a pulse of frequency 1 that meets layers of some thickness head on, over the pulse, at that
/// frequency.
double echo_of(Boundary boundary, double thickness) {
  const Waveform pulse{1, 1};
  Solver solver({.domain = {.size = {0.2, 28 + 2 * thickness},
                            .resolution = 20,
                            .boundary_x = Boundary::periodic,
                            .boundary_y = boundary,
                            .pml = thickness},
                 .sources = {LineSource{{-0.1, 0}, {0.1, 0}, pulse}}},
                serial);
  std::array<std::complex<double>, 2> spectra{};
  while (solver.time() < 45) {
    solver.step(4);
    spectra[solver.time() < 17 ? 0 : 1] +=
        solver.fields({0, 3}).z * std::polar(1.0, 2 * std::numbers::pi * solver.time());
  }
  // The echoes of the two ends are 6 wavelengths apart there, so they add up.
  return std::abs(spectra[1] / spectra[0]) / 2;
}

}  // namespace

TEST_CASE("a guided wave does not grow between the layers of a periodic cell") {
  const auto [guide, bloch, along_y] = GENERATE(table<Guide, double, bool>({{Guide::slab, 0.1, false},
                                                                            {Guide::slab, 0, true},
                                                                            {Guide::holey, 0.2, true},
                                                                            {Guide::on_glass, 0.35, false}}));
  const auto energy = verify::late_energy(
      verify::guided_cell(guide, both_polarizations(), bloch, 10, along_y), serial, 30000);
  // Some modes are lossless, and the share of their energy that is between the layers swings as they beat.
  CHECK(energy.end < 1.002 * energy.middle);
  CHECK(energy.end > 1e-3);
}

TEST_CASE("release 1's layers fed that wave, and the run stops with the cause") {
  const Problem problem = verify::guided_cell(Guide::slab, Polarization::ez, 0.1);
  Solver solver = SolverAccess::make(problem, serial, schemes::Revision::release_1);
  CHECK_THROWS_WITH(solver.step(200000), Contains("energy rose") && Contains("tail") && Contains("absorber"));
  CHECK(solver.steps_taken() < 20000);
  CHECK_THROWS_AS(solver.step(), RunError);
  CHECK(std::isfinite(solver.energy()));
}

TEST_CASE("a layer far thinner than the period may feed a wave, and the remedies that are named cure it") {
  Problem problem = verify::guided_cell(Guide::slab, Polarization::ez, 0.1);
  problem.domain.size = {4, 4};
  const bool is_continuous = GENERATE(false, true);
  if (is_continuous) std::get<PointSource>(problem.sources[0]).waveform = {0.2};
  CHECK_THROWS_WITH(Solver(problem, serial).step(200000), Contains("Make domain.pml 4 or more"));

  Problem thick = problem;
  thick.domain.size.y += 6;
  thick.domain.pml = 4;
  CHECK_NOTHROW(Solver(thick, serial).step(20000));
  problem.domain.boundary_y = Boundary::absorber;
  CHECK_NOTHROW(Solver(problem, serial).step(20000));
}

TEST_CASE("the loss that makes a layer passive is left out where nothing can guide a wave") {
  Problem problem = verify::guided_cell(Guide::on_glass, Polarization::ez, 0.2);
  const auto damping = [&] {
    const Solver solver(problem, serial);
    return schemes::passive_damping(SolverAccess::state(solver).model, 1).ends[1];
  };
  CHECK(damping().shift > 0);
  CHECK(damping().viscosity > 0);
  problem.shapes.pop_back();
  CHECK(damping().shift == 0);
  CHECK(damping().viscosity == 0);
}

TEST_CASE("each end of a periodic cell is made passive for its own medium, and still absorbs") {
  Problem problem = verify::guided_cell(Guide::on_glass, Polarization::ez, 0.4, 20);
  problem.shapes[0].material.epsilon = 10;
  const Solver solver(problem, serial);
  const schemes::Model& model = SolverAccess::state(solver).model;
  const schemes::AxisDamping damping = schemes::passive_damping(model, 1);
  const double k = 2 * std::numbers::pi * 0.4 / 20;
  const auto at_45_degrees = [&](int end, double speed) {
    return schemes::LayerResponse(model.layers.y, damping.ends[end], speed, model.dt)
        .reflection(k, speed * k * std::numbers::sqrt2);
  };
  CHECK(at_45_degrees(0, 1 / std::sqrt(10.0)) < 1e-3);
  CHECK(at_45_degrees(1, 1) < 1e-3);
  CHECK(at_45_degrees(1, 1 / std::sqrt(10.0)) > 3e-3);
}

TEST_CASE("an absorber reflects what the line of nodes foretells, and less as it thickens") {
  const auto foretold = [](double thickness) {
    const schemes::LayerPair layers{.cells = 1000, .thickness = 20 * thickness, .is_absorber = true};
    return schemes::LayerResponse(layers, {}, 1, 0.5).reflection(0, 2 * std::numbers::pi / 20);
  };
  const double thin = echo_of(Boundary::absorber, 1);
  CHECK_THAT(thin, WithinRel(foretold(1), 0.1));
  CHECK(echo_of(Boundary::absorber, 3) < thin / 50);
  CHECK(echo_of(Boundary::pml, 1) < thin / 1000);
}

TEST_CASE("an absorber takes energy from any wave, with a guide in it and beside a PML") {
  Problem problem = verify::guide_problem({serial, both_polarizations(), 10}, 12, 25);
  problem.domain.boundary_x = Boundary::absorber;
  problem.domain.boundary_y = GENERATE(Boundary::absorber, Boundary::pml);
  const auto energy = verify::late_energy(problem, serial, 8000);
  CHECK(energy.end < energy.middle);
  CHECK(energy.middle < 0.2);
}

TEST_CASE("after a function throws in a step, the solver refuses to go on") {
  const Scheme scheme = GENERATE(Scheme::conservative, Scheme::cfm_yee, Scheme::cfm4);
  bool fails = false;
  Problem problem{.domain = {.size = {1, 1},
                             .resolution = 12,
                             .boundary_x = Boundary::dirichlet,
                             .boundary_y = Boundary::dirichlet}};
  problem.boundary_values.general = [&](const Site& site, double time) {
    if (fails && site.at.y > 0) throw std::domain_error("the user's own");
    return Fields{.z = time * time * time};
  };
  Solver solver(problem, {.scheme = scheme, .threads = 1});
  solver.step(3);
  fails = true;
  CHECK_THROWS_AS(solver.step(), std::domain_error);
  fails = false;
  CHECK_THROWS_WITH(solver.step(), Contains("middle of a step"));
  CHECK_THROWS_AS(solver.run_until(0), RunError);
  CHECK_THROWS_AS(solver.fields({}), RunError);
  CHECK_THROWS_AS(solver.snapshot(Component::z), RunError);
  CHECK_THROWS_AS(solver.energy(), RunError);
}
