#include "verify/open_cases.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "geometry/plane.hpp"
#include "schemes/open/waveform.hpp"
#include "solver/open_domain.hpp"
#include "solver/solver_state.hpp"

namespace seamwave::verify {

namespace {

using Complex = std::complex<double>;
constexpr double two_pi = 2 * std::numbers::pi;
constexpr double cylinder_radius = 0.5;

Point heading(double radians) { return {std::cos(radians), std::sin(radians)}; }

Complex hankel(int order, double x) { return {std::cyl_bessel_j(order, x), std::cyl_neumann(order, x)}; }

/// H0(k |at - outside|), as a cylinder of this index changes it. By reciprocity the two points may trade
/// places. The z field's radial derivative is continuous once the inner one is multiplied by `flux_ratio`.
Complex cylinder_green(Point outside, Point at, double k, double index, double flux_ratio) {
  const double r = geometry::norm(at);
  const double x = k * cylinder_radius;
  const auto slope = [](int m, double z) { return m / z * hankel(m, z) - hankel(m + 1, z); };
  Complex sum = r < cylinder_radius ? 0 : hankel(0, k * geometry::distance(outside, at));
  for (int m = 0; m < 40; ++m) {
    const double inner = hankel(m, index * x).real();
    const double inner_slope = flux_ratio * index * slope(m, index * x).real();
    const Complex determinant = inner_slope * hankel(m, x) - inner * slope(m, x);
    const Complex radial =
        r < cylinder_radius
            ? Complex(0, -2 / (std::numbers::pi * x)) * hankel(m, index * k * r).real()
            : (inner * slope(m, x).real() - inner_slope * hankel(m, x).real()) * hankel(m, k * r);
    sum += (m == 0 ? 1 : 2) * std::cos(m * geometry::angle_between(outside, at)) *
           hankel(m, k * geometry::norm(outside)) * radial / determinant;
  }
  return sum;
}

std::unique_ptr<schemes::Sampler> sampler_for(const Solver& solver, const std::vector<Point>& points) {
  const SolverAccess::State& state = SolverAccess::state(solver);
  std::vector<schemes::Request> requests;
  requests.reserve(points.size());
  for (const Point& point : points) requests.push_back(state.request_for({point}));
  return state.stepper->sampler(requests);
}

/// The z field at some points, after every second step.
std::vector<double> record(const Problem& problem, const Settings& settings, const std::vector<Point>& points,
                           double time) {
  Solver solver(problem, settings);
  const auto sampler = sampler_for(solver, points);
  std::vector<Fields> fields(points.size());
  std::vector<double> values;
  while (solver.time() < time) {
    solver.step(2);
    sampler->read(fields);
    for (const Fields& value : fields) values.push_back(value.z);
  }
  return values;
}

}  // namespace

Problem open_problem(const OpenRun& run, Point size, double pml) {
  return {.domain = {.size = size,
                     .resolution = run.resolution,
                     .polarization = run.polarization,
                     .boundary_x = Boundary::pml,
                     .boundary_y = Boundary::pml,
                     .pml = pml}};
}

double point_source_error(const OpenRun& run, Point source, double epsilon) {
  constexpr double frequency = 0.7;
  Problem problem = open_problem(run, {5, 5}, 1);
  problem.shapes = {{Curve::circle({}, cylinder_radius), {.epsilon = epsilon}}};
  problem.sources = {PointSource{source, {frequency}}};
  Solver solver(problem, run.settings);
  solver.run_until(epsilon == 1 ? 20 : 34);

  const double k = two_pi * frequency;
  const double flux_ratio = run.polarization == Polarization::ez ? 1 : 1 / epsilon;
  double error = 0;
  double amplitude = 0;
  for (int n = 0; n < 24; ++n) {
    const Point at = 1.4 * heading(two_pi * (n + 0.3) / 24);
    const Complex exact = Complex(0, k / 4) * cylinder_green(at, source, k, std::sqrt(epsilon), flux_ratio);
    error =
        std::max(error, std::abs(solver.fields(at).z - (exact * std::polar(1.0, -k * solver.time())).real()));
    amplitude = std::max(amplitude, std::abs(exact));
  }
  return error / amplitude;
}

double reflection(const OpenRun& run, Arrival arrival, double pml) {
  // The pulse peaks at time 3. An echo from the far layers needs 6 more to return than one from the near
  // layers.
  const Waveform pulse{1, 2};
  const std::vector<Point> points{{0.9, 0.05}, {-0.9, 0.05}, {0.9, 0.9}, {0.1, -0.9}, {-0.9, 0.5}};
  const auto record_with = [&](double interior) {
    Problem problem = open_problem(run, {interior + 2 * pml, interior + 2 * pml}, pml);
    problem.sources = {PointSource{{0.13, 0.06}, pulse}};
    if (arrival == Arrival::half_space)
      problem.shapes = {{Curve::rectangle({0, -20.213}, {40, 40}), {.epsilon = 2.25}}};
    if (arrival == Arrival::guided)
      problem.shapes = {{Curve::rectangle({0, 0.013}, {40, 0.3}), {.epsilon = 4}}};
    if (arrival == Arrival::head_on) {
      problem.domain.size.y = 2;
      problem.domain.boundary_y = Boundary::periodic;
      problem.sources = {LineSource{{0.13, -1}, {0.13, 1}, pulse}};
    }
    return record(problem, run.settings, points, 9 + 2 * pml);
  };
  const std::vector<double> near = record_with(2);
  const std::vector<double> far = record_with(10);
  double difference = 0;
  double peak = 0;
  for (std::size_t k = 0; k < near.size(); ++k) {
    difference = std::max(difference, std::abs(near[k] - far[k]));
    peak = std::max(peak, std::abs(far[k]));
  }
  return difference / peak;
}

PlaneWaveErrors plane_wave_errors(const OpenRun& run, double angle, std::optional<double> bandwidth,
                                  double side) {
  const Waveform waveform{1, bandwidth};
  Problem problem = open_problem(run, {side + 2, side + 2}, 1 - 8 / run.resolution);
  problem.sources = {PlaneWave{angle, waveform}};
  Solver solver(problem, run.settings);
  const Box box = solver::total_field_box(SolverAccess::state(solver).model).value_or(Box{});
  const Point direction = heading(angle * two_pi / 360);
  const Point entry{direction.x < 0 ? box.high.x : box.low.x, direction.y < 0 ? box.high.y : box.low.y};

  std::vector<Point> points;
  for (int n = 0; n < 16; ++n) {
    const Point ray = heading(two_pi * n / 16);
    const Point on_side = side / 2 / std::max(std::abs(ray.x), std::abs(ray.y)) * ray;
    for (const double cells : {-6.1, -1.3, -0.2, 0.2, 1.3, 4.1})
      points.push_back(on_side + cells / run.resolution * ray);
  }
  // A sampler gives the fields of the Ez polarization, or of its dual.
  const auto sampler = sampler_for(solver, points);
  std::vector<Fields> fields(points.size());
  PlaneWaveErrors errors;
  while (solver.time() < schemes::settling_time(waveform) + 2 * side) {
    solver.run_until(solver.time() + 0.19);
    sampler->read(fields);
    for (std::size_t k = 0; k < points.size(); ++k) {
      const bool is_inside = geometry::contains(box, points[k]);
      const double z =
          is_inside ? schemes::value_of(waveform, solver.time() - geometry::dot(direction, points[k] - entry))
                    : 0;
      double& worst = is_inside ? errors.inside : errors.leak;
      worst = std::max({worst, std::abs(fields[k].z - z), std::abs(fields[k].x - direction.y * z),
                        std::abs(fields[k].y + direction.x * z)});
    }
  }
  return errors;
}

LateEnergy late_energy(const Problem& problem, const Settings& settings, std::int64_t steps) {
  Solver solver(problem, settings);
  double lit = 0;
  for (const Source& source : problem.sources) {
    lit = std::max(
        lit, std::visit([](const auto& kind) { return schemes::settling_time(kind.waveform); }, source));
  }
  double peak = 0;
  for (int k = 1; k <= 20; ++k) {
    solver.run_until(lit * k / 20);
    peak = std::max(peak, solver.energy());
  }
  constexpr int looks = 200;
  std::array<double, 4> quarters{};
  for (int k = 0; k < looks; ++k) {
    solver.step(steps / looks);
    quarters[4 * k / looks] = std::max(quarters[4 * k / looks], solver.energy());
  }
  return {quarters[1] / peak, quarters[3] / peak};
}

Problem ring_problem(const OpenRun& run) {
  Problem problem = open_problem(run, {16, 16}, 4);
  problem.shapes = {{Curve::circle({}, 2), {.epsilon = 3.4 * 3.4}}, {Curve::circle({}, 1), {}}};
  problem.sources = {PointSource{{1.43, 0.17}, {0.176, 0.1}}};
  return problem;
}

Problem guide_problem(const OpenRun& run, double epsilon, double angle) {
  Problem problem = open_problem(run, {4, 3}, 1);
  problem.shapes = {{Curve::rectangle({0, 0.013}, {40, 0.3}, angle), {.epsilon = epsilon}}};
  problem.sources = {PointSource{{0.13, 0.06}, {1, 0.9 * run.resolution}}};
  return problem;
}

}  // namespace seamwave::verify
