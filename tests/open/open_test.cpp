// The absorbing layers and the sources: exact fields and their orders, reflection, late growth, symmetries,
// refusals.
#include <tbb/global_control.h>

#include <cmath>
#include <complex>
#include <numbers>

#include "geometry/gauss.hpp"
#include "geometry/plane.hpp"
#include "schemes/open/waveform.hpp"
#include "seamwave/errors.hpp"
#include "solver/open_domain.hpp"
#include "solver/solver_state.hpp"
#include "support/order.hpp"
#include "support/tiles.hpp"
#include "verify/guided_cells.hpp"
#include "verify/open_cases.hpp"

using namespace seamwave;
using testing::observed_order;
using verify::Arrival;
using verify::OpenRun;

namespace {

constexpr double two_pi = 2 * std::numbers::pi;

Scheme every_scheme() { return GENERATE(Scheme::conservative, Scheme::cfm4, Scheme::cfm_yee); }
Polarization both_polarizations() { return GENERATE(Polarization::ez, Polarization::hz); }

OpenRun run_of(Scheme scheme, Polarization polarization, double resolution) {
  UNSCOPED_INFO(name_of(scheme) << (polarization == Polarization::ez ? ", Ez" : ", Hz"));
  return {{.scheme = scheme, .threads = 1}, polarization, resolution};
}

double design_order(Scheme scheme) { return scheme == Scheme::cfm_yee ? 2 : 4; }

double z_at(const Problem& problem, const Settings& settings, Point at, double time) {
  Solver solver(problem, settings);
  solver.run_until(time);
  return solver.fields(at).z;
}

/// AbsorbingLayers along x, and half a unit of periodic y.
Problem strip(const OpenRun& run) {
  Problem problem = verify::open_problem(run, {6, 0.5}, 1);
  problem.domain.boundary_y = Boundary::periodic;
  return problem;
}

/// A source of each kind and a cylinder, with every length multiplied by `unit`.
Problem busy_problem(double unit) {
  Problem problem = verify::open_problem({.resolution = 10 / unit}, {20 * unit, 44 * unit}, unit);
  const Waveform pulse{0.5 / unit, 1 / unit};
  problem.shapes = {{Curve::circle({}, 0.6 * unit), {.epsilon = 2}}};
  problem.sources = {PlaneWave{200, pulse}, LineSource{{-unit, 2 * unit}, {unit, 2.5 * unit}, {0.4 / unit}},
                     PointSource{{0.3 * unit, -3 * unit}, {0.5 / unit, 1 / unit, unit}}};
  return problem;
}

}  // namespace

TEST_CASE("a waveform's spectrum is the transform of its values") {
  const Waveform pulse{0.7, 1.5, 3};
  const double frequency = GENERATE(0.0, 0.2, 0.7, 1.3);
  constexpr double dt = 0.01;
  std::complex<double> sum;
  for (int k = 0; k * dt < schemes::end_of(pulse).value_or(0); ++k) {
    sum += schemes::value_of(pulse, k * dt) * std::polar(dt, two_pi * frequency * k * dt);
  }
  CHECK(std::abs(sum - schemes::spectrum_of(pulse, frequency)) < 1e-7);
  const double edge = schemes::band_of(pulse, 1e-3).high;
  CHECK_THAT(std::abs(schemes::spectrum_of(pulse, edge) / schemes::spectrum_of(pulse, 0.7)),
             WithinRel(1e-3, 1e-6));
}

TEST_CASE("a point source off the grid gives Hankel's function at the scheme's order") {
  const Scheme scheme = every_scheme();
  const Polarization polarization = both_polarizations();
  const auto observed = observed_order({10, 14, 20}, [&](double resolution) {
    return verify::point_source_error(run_of(scheme, polarization, resolution), {0.13, 0.06}, 1);
  });
  CHECK(observed.order > design_order(scheme) - 0.2);
}

TEST_CASE("a conservative source is as accurate next to an interface as away from it") {
  const Polarization polarization = both_polarizations();
  const auto error_at = [&](Point source, bool staircase) {
    OpenRun run = run_of(Scheme::conservative, polarization, 20);
    run.settings.staircase = staircase;
    return verify::point_source_error(run, source, 2.25);
  };
  const double away = error_at({0.9, 0.1}, false);
  CHECK(away < 5e-4);
  CHECK(error_at({0.48, 0.1}, false) < 3 * away);
  CHECK(error_at({0.3, 0.4}, false) < 3 * away);
  CHECK(error_at({0.48, 0.1}, true) > 3 * away);
}

TEST_CASE("a sheet of current sends half its waveform each way") {
  const Scheme scheme = every_scheme();
  const Polarization polarization = both_polarizations();
  const auto observed = observed_order({20, 28, 40}, [&](double resolution) {
    const OpenRun run = run_of(scheme, polarization, resolution);
    const Waveform pulse{1, 1};
    Problem problem = strip(run);
    problem.sources = {LineSource{{0.013, -0.25}, {0.013, 0.25}, pulse}};
    Solver solver(problem, run.settings);
    solver.run_until(7);
    double error = 0;
    for (const double x : {-1.7, -1.2, -0.9, 0.6, 1.1, 1.4}) {
      const double exact = schemes::value_of(pulse, solver.time() - std::abs(x - 0.013)) / 2;
      error = std::max(error, std::abs(solver.fields({x, 0.1}).z - exact));
    }
    return error;
  });
  CHECK(observed.order > design_order(scheme) - 0.3);
}

TEST_CASE("a line with a profile across an interface is the sum of its points") {
  const OpenRun run = run_of(Scheme::conservative, both_polarizations(), 20);
  Problem line = verify::open_problem(run, {3, 3}, 0.5);
  line.shapes = {{Curve::circle({}, 0.5), {.epsilon = 2.25}}};
  Problem points = line;
  const Point direction{0.6, 0.8};
  line.sources = {LineSource{0.2 * direction, 0.8 * direction, {0.7, 2}, [](Point at) { return 1 + at.x; }}};
  for (const double low : {0.2, 0.5}) {
    for (const auto& [r, weight] : geometry::gauss_rule(6, low, low + 0.3)) {
      points.sources.emplace_back(PointSource{r * direction, {0.7, 2, weight * (1 + r * direction.x)}});
    }
  }
  CHECK_THAT(z_at(line, run.settings, {-0.8, -0.3}, 5),
             WithinRel(z_at(points, run.settings, {-0.8, -0.3}, 5), 1e-3));
}

TEST_CASE("a source beside a conducting wall acts with its image") {
  const OpenRun run = run_of(every_scheme(), both_polarizations(), 10);
  Problem whole = verify::open_problem(run, {4, 4}, 1);
  whole.domain.boundary_y = Boundary::pec;
  Problem half = whole;
  half.domain.size.y = 2;
  half.domain.center.y = 1;
  half.sources = whole.sources = {PointSource{{0.1, 0.07}, {0.7, 2}}};
  whole.sources.emplace_back(
      PointSource{{0.1, -0.07}, {0.7, 2, run.polarization == Polarization::ez ? -1.0 : 1.0}});
  CHECK_THAT(z_at(half, run.settings, {0.5, 0.8}, 6),
             WithinRel(z_at(whole, run.settings, {0.5, 0.8}, 6), 1e-8));
}

TEST_CASE("a source beside a Bloch wall acts as it does in the middle of the period") {
  const OpenRun run = run_of(Scheme::conservative, both_polarizations(), 10);
  const bool along_y = GENERATE(false, true);
  const auto turned = [&](double across, double along) {
    return along_y ? Point{across, along} : Point{along, across};
  };
  Problem middle = verify::open_problem(run, turned(4, 2), 1);
  (along_y ? middle.domain.boundary_y : middle.domain.boundary_x) = Boundary::periodic;
  middle.domain.bloch = turned(0, 0.17);
  middle.sources = {PointSource{turned(0.1, 0.07), {0.7, 2}}};
  Problem beside = middle;
  beside.domain.center = turned(0, 1);
  CHECK_THAT(z_at(beside, run.settings, turned(0.5, 0.6), 8),
             WithinRel(z_at(middle, run.settings, turned(0.5, 0.6), 8), 1e-8));
}

TEST_CASE("a layer one wavelength thick reflects under 1e-5, and a thin one more") {
  const Scheme scheme = every_scheme();
  CHECK(verify::reflection(run_of(scheme, Polarization::ez, 20), Arrival::head_on, 1) < 1e-5);
  CHECK(verify::reflection(run_of(scheme, Polarization::hz, 20), Arrival::from_point, 1) < 1e-5);
  CHECK(verify::reflection(run_of(scheme, Polarization::ez, 20), Arrival::head_on, 0.2) > 1e-4);
}

TEST_CASE("a waveguide runs into a layer") {
  const Scheme scheme = every_scheme();
  const double reflection = verify::reflection(run_of(scheme, both_polarizations(), 20), Arrival::guided, 1);
  CHECK(reflection < (scheme == Scheme::conservative ? 1e-3 : 1e-2));
}

TEST_CASE("nothing grows in a layer") {
  OpenRun run = run_of(every_scheme(), both_polarizations(), 10);
  // The patches of the paper's schemes grow by themselves, so those schemes are tried without them.
  const bool is_conservative = run.settings.scheme == Scheme::conservative;
  run.settings.staircase = !is_conservative;
  const double angle = is_conservative ? GENERATE(0.0, 25.0) : 0;
  const auto energy = verify::late_energy(verify::guide_problem(run, 12, angle), run.settings, 20000);
  CHECK(energy.end > 0);
  CHECK(energy.end < energy.middle);
  CHECK(energy.end < 0.05);
}

TEST_CASE("the layers keep the step limit") {
  const Scheme scheme = every_scheme();
  OpenRun run = run_of(scheme, Polarization::hz, 10);
  run.settings.courant = scheme == Scheme::cfm4 ? 0.565 : 0.7;
  Problem problem = verify::guide_problem(run, scheme == Scheme::conservative ? 12 : 1, 30);
  problem.sources = {PointSource{{0.13, 0.06}, {1, 6}}};
  const auto energy = verify::late_energy(problem, run.settings, 10000);
  CHECK(energy.end < energy.middle);
}

TEST_CASE("the energy between the layers starts as that of a closed box, and leaves") {
  const OpenRun run = run_of(every_scheme(), both_polarizations(), 10);
  Problem open = verify::open_problem(run, {6, 6}, 1);
  open.initial_fields = [](const Site& site) {
    return Fields{.z = site.at.x * std::exp(-8 * geometry::dot(site.at, site.at))};
  };
  Problem closed = open;
  closed.domain.boundary_x = closed.domain.boundary_y = Boundary::pec;
  closed.domain.pml = 0;
  Solver solver(open, run.settings);
  Solver reference(closed, run.settings);
  solver.step(8);
  reference.step(8);
  CHECK_THAT(solver.energy(), WithinRel(reference.energy(), 1e-9));
  solver.run_until(30);
  CHECK(solver.energy() > 0);
  CHECK(solver.energy() < 1e-7 * reference.energy());
}

TEST_CASE("a plane wave fills its box and does not leak") {
  const Scheme scheme = every_scheme();
  const auto [angle, bandwidth, polarization] = GENERATE(table<double, std::optional<double>, Polarization>(
      {{0, 1, Polarization::hz}, {30, 1, Polarization::ez}, {235, std::nullopt, Polarization::hz}}));
  const auto errors = verify::plane_wave_errors(run_of(scheme, polarization, 20), angle, bandwidth, 2);
  CHECK(errors.leak < 1e-5);
  CHECK(errors.inside < (scheme == Scheme::cfm_yee ? 0.06 : 2e-3));
}

TEST_CASE("samples and snapshots are total inside the box and scattered outside it") {
  const OpenRun run = run_of(every_scheme(), both_polarizations(), 20);
  Problem problem = verify::open_problem(run, {3, 3}, 0.5);
  const Waveform pulse{0.5, 1};
  problem.sources = {PlaneWave{0, pulse}};
  Solver solver(problem, run.settings);
  solver.run_until(7);
  const schemes::Model& model = SolverAccess::state(solver).model;
  const Box box = solver::total_field_box(model).value_or(Box{});
  CHECK_THAT(box.high.x, WithinAbs(0.6, 1e-12));
  CHECK_THAT(solver::interior_of(model).high.x, WithinAbs(1, 1e-12));

  const Snapshot snapshot = solver.snapshot(Component::z);
  for (int i = 10; i < 50; ++i) {
    const Point at = snapshot.origin + snapshot.spacing * Point{1.0 * i, 19};
    const double exact = geometry::contains(box, at) ? schemes::value_of(pulse, 7 - (at.x - box.low.x)) : 0;
    const double tolerance = exact != 0 && run.settings.scheme == Scheme::cfm_yee ? 1e-2 : 1e-4;
    CHECK_THAT(snapshot.values[19 * snapshot.nx + i], WithinAbs(exact, tolerance));
    CHECK_THAT(solver.fields(at).z, WithinAbs(exact, tolerance));
  }
}

TEST_CASE("a slab on a periodic axis reflects as Fresnel's formula says") {
  const OpenRun run = run_of(every_scheme(), both_polarizations(), 40);
  Problem problem = strip(run);
  problem.shapes = {{Curve::rectangle({0.006, 0}, {0.5, 2}), {.epsilon = 2.25}}};
  problem.sources = {PlaneWave{180, {1}}};
  Solver solver(problem, run.settings);
  solver.run_until(22);
  // The slab is three quarters of a wavelength thick. The point is in the scattered field.
  const Fields now = solver.fields({1.9, 0.1});
  solver.run_until(22.25);
  CHECK_THAT(std::hypot(now.z, solver.fields({1.9, 0.1}).z),
             WithinRel(1.25 / 3.25, run.settings.scheme == Scheme::cfm_yee ? 2e-2 : 1e-3));
}

TEST_CASE("an open run does not depend on threads, on how steps are grouped, or on the unit of length") {
  const Scheme scheme = every_scheme();
  const tbb::global_control allow(tbb::global_control::max_allowed_parallelism, 3);
  Solver one(busy_problem(1), {.scheme = scheme, .threads = 1});
  Solver many(busy_problem(1), {.scheme = scheme, .threads = 3});
  Solver small(busy_problem(1e-9), {.scheme = scheme, .threads = 1});
  for (int step = 0; step < 240; ++step) one.step();
  many.step(240);
  small.step(240);
  CHECK(one.snapshot(Component::z).values == many.snapshot(Component::z).values);
  CHECK_THAT(small.fields({1e-9, -1e-9}).z, WithinRel(one.fields({1, -1}).z, 1e-8));
  testing::require_parallel_steps(many, 3);
}

TEST_CASE("the losses of an absorber and of a passive PML do not depend on threads") {
  const tbb::global_control allow(tbb::global_control::max_allowed_parallelism, 3);
  Problem problem =
      verify::guided_cell(verify::Guide::slab, Polarization::ez, 0.1, 120, GENERATE(false, true));
  problem.domain.size.y = std::max(problem.domain.size.y, 3.0);
  problem.sources = {LineSource{{-0.4, -0.4}, {0.4, 0.45}, {8, 30}}};
  Boundary& open =
      problem.domain.boundary_x == Boundary::pml ? problem.domain.boundary_x : problem.domain.boundary_y;
  open = GENERATE(Boundary::pml, Boundary::absorber);
  Solver one(problem, {.threads = 1, .staircase = true});
  Solver many(problem, {.threads = 3, .staircase = true});
  for (int step = 0; step < 1000; ++step) one.step();
  many.step(1000);
  CHECK(one.snapshot(Component::z).values == many.snapshot(Component::z).values);
  testing::require_parallel_steps(many, 3);
}

TEST_CASE("what a layer or a source cannot do is refused by name") {
  const auto refusal = [](const std::function<void(Problem&)>& change) {
    Problem problem = verify::open_problem({.resolution = 10}, {6, 6}, 1);
    change(problem);
    try {
      const Solver solver(problem, {.threads = 1});
    } catch (const InputError& error) {
      return std::string(error.what());
    }
    return std::string("accepted");
  };
  const auto with = [&](const Source& source, Boundary boundary_y = Boundary::pml,
                        const std::vector<Shape>& shapes = {}) {
    return refusal([&](Problem& problem) {
      problem.sources = {source};
      problem.domain.boundary_y = boundary_y;
      problem.shapes = shapes;
    });
  };
  for (const double pml : {0.0, -1.0, 0.2, 2.9, std::nan(""), HUGE_VAL}) {
    CHECK_THAT(refusal([&](Problem& problem) { problem.domain.pml = pml; }), Contains("domain.pml"));
  }
  CHECK_THAT(refusal([](Problem& problem) {
               problem.domain.boundary_x = problem.domain.boundary_y = Boundary::pec;
             }),
             Contains("neither boundary"));
  CHECK_THAT(with(PointSource{{4, 0}, {1}}), Contains("sources[0].position"));
  CHECK_THAT(with(PointSource{{}, {0}}), Contains("sources[0].frequency"));
  CHECK_THAT(with(PointSource{{}, {1e14}}), Contains("sources[0].frequency"));
  CHECK_THAT(with(PointSource{{}, {1, -1}}), Contains("sources[0].bandwidth"));
  CHECK_THAT(with(LineSource{{}, {}, {1}}), Contains("sources[0].from"));
  CHECK_THAT(with(LineSource{{}, {1, 0}, {1}, [](Point) { return std::nan(""); }}),
             Contains("sources[0].profile"));
  CHECK_THAT(with(PlaneWave{0, {4}}), Contains("carries a plane wave only up to"));
  CHECK_THAT(with(PlaneWave{30, {1}}, Boundary::periodic), Contains("right angles"));
  CHECK_THAT(with(PlaneWave{0, {1}}, Boundary::pec), Contains("cannot run along the walls"));
  for (const Curve& outline :
       {Curve::rectangle({}, {9, 0.5}), Curve::circle({2.4, 0}, 0.3), Curve::circle({}, 9)}) {
    CHECK_THAT(with(PlaneWave{0, {1}}, Boundary::pml, {{outline, {.epsilon = 2}}}), Contains("shapes[0]"));
  }
  CHECK(with(PlaneWave{0, {1}}, Boundary::pml, {{Curve::circle({}, 1.1), {.epsilon = 2}}}) == "accepted");
  CHECK(with(PlaneWave{0, {1e-9, 0.5}}) == "accepted");

  const Problem embedded{.domain = {.size = {2, 2}, .resolution = 10},
                         .embedded_boundary = Box{{-0.5, -0.5}, {0.5, 0.5}}};
  CHECK_THROWS_WITH(Solver(embedded, {.scheme = Scheme::cfm4, .staircase = true}), Contains("staircase"));
}

TEST_CASE("what will cost accuracy in an open run is warned of, and nothing else") {
  const auto warnings = [](const Problem& problem, Scheme scheme) {
    const Solver solver(problem, {.scheme = scheme, .threads = 1});
    std::string all;
    for (const std::string& warning : solver.warnings()) all += warning;
    return all;
  };
  Problem problem = verify::guide_problem({}, 2, 0);
  problem.shapes[0].outline = Curve::rectangle({}, {3.6, 0.3});
  CHECK(warnings(problem, Scheme::conservative).empty());
  CHECK_THAT(warnings(verify::guide_problem({}, 2, 10), Scheme::conservative),
             Contains("at a slant in the absorbing layer"));
  CHECK_THAT(warnings(verify::guide_problem({}, 2, 0), Scheme::cfm_yee), Contains("sources[0] is within"));
  CHECK_THAT(warnings(verify::open_problem({}, {2, 2}, 0.25), Scheme::cfm4), Contains("domain.pml"));
}
