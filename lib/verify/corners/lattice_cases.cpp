#include "verify/corners/lattice_cases.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "seamwave/errors.hpp"
#include "verify/device_scenes.hpp"
#include "verify/random.hpp"

namespace seamwave::verify {

namespace {

using std::numbers::pi;

Piece polygon(const std::vector<Point>& points, double epsilon = 12) {
  Piece piece{.epsilon = epsilon};
  for (const Point point : points) piece.outline.push_back({point});
  return piece;
}

Piece box(Point low, Point high, double epsilon = 12) {
  return polygon({low, {high.x, low.y}, high, {low.x, high.y}}, epsilon);
}

Piece rod(double epsilon = 12) { return box({-0.31, -0.185}, {0.31, 0.185}, epsilon); }

Piece turned(Piece piece, double degrees) {
  for (PieceVertex& vertex : piece.outline) {
    const auto at = std::complex(vertex.at.x, vertex.at.y) * std::polar(1.0, degrees * pi / 180);
    vertex.at = {at.real(), at.imag()};
  }
  return piece;
}

Piece regular_polygon(int sides) {
  std::vector<Point> points(sides);
  for (int k = 0; k < sides; ++k)
    points[k] = 0.3 * Point{std::cos(2 * pi * k / sides), std::sin(2 * pi * k / sides)};
  return polygon(points);
}

Piece rounded_rod(double radius) {
  const std::vector<PieceVertex> sharp = rod().outline;
  Piece piece{.epsilon = rod().epsilon};
  for (std::size_t k = 0; k < 4; ++k) {
    const auto toward = [&](std::size_t other) {
      const Point edge = sharp[other % 4].at - sharp[k].at;
      return sharp[k].at + radius / std::hypot(edge.x, edge.y) * edge;
    };
    piece.outline.push_back({toward(k + 3), pi / 2});
    piece.outline.push_back({toward(k + 1)});
  }
  return piece;
}

std::vector<LatticeCase> make_cases() {
  const double tip = 0.7 * std::tan(pi / 18);
  return {
      {"rod", {rod()}},
      {"turned", {turned(rod(), 23)}},
      {"triangle", {polygon({{-0.33, -0.24}, {0.35, -0.17}, {-0.08, 0.34}})}},
      {"L",
       {polygon({{-0.31, -0.28}, {0.31, -0.28}, {0.31, 0.01}, {-0.02, 0.01}, {-0.02, 0.28}, {-0.31, 0.28}})}},
      {"half-disc", {{{{{-0.35, -0.15}}, {{0.35, -0.15}, pi}}, 12}}},
      {"rod-2", {rod(2)}},
      {"rod-4", {rod(4)}},
      {"rod-16", {rod(16)}},
      {"ridge", {box({-0.5, -0.3}, {0.5, -0.05}, 4), box({-0.04, -0.05}, {0.04, 0.27})}},
      {"slot", {box({-0.31, -0.185}, {-0.03, 0.185}), box({0.03, -0.185}, {0.31, 0.185})}},
      {"tip", {polygon({{-0.35, -tip}, {0.35, 0}, {-0.35, tip}})}},
      {"12-gon", {regular_polygon(12)}},
      {"40-gon", {regular_polygon(40)}},
      {"120-gon", {regular_polygon(120)}},
      {"round-0.02", {rounded_rod(0.02)}},
      {"round-0.1", {rounded_rod(0.1)}},
  };
}

Curve curve_of(const Piece& piece) {
  if (std::ranges::all_of(piece.outline, [](const PieceVertex& vertex) { return vertex.turn == 0; })) {
    std::vector<Point> points;
    std::ranges::transform(piece.outline, std::back_inserter(points), &PieceVertex::at);
    return Curve::polygon(points);
  }
  // By arc length, so that a joint without a kink has no jump in speed.
  std::vector<double> starts{0};
  for (std::size_t k = 0; k < piece.outline.size(); ++k) {
    const Point chord = along_edge(piece, k, 1) - piece.outline[k].at;
    const double half = piece.outline[k].turn / 2;
    starts.push_back(starts.back() + std::hypot(chord.x, chord.y) * (half == 0 ? 1 : half / std::sin(half)));
  }
  return Curve::parametric([&](double t) {
    const double length = (t / (2 * pi) - std::floor(t / (2 * pi))) * starts.back();
    const std::size_t k = std::upper_bound(starts.begin(), starts.end() - 1, length) - starts.begin() - 1;
    return along_edge(piece, k, (length - starts[k]) / (starts[k + 1] - starts[k]));
  });
}

}  // namespace

const std::vector<LatticeCase>& lattice_cases() {
  static const std::vector<LatticeCase> cases = make_cases();
  return cases;
}

const LatticeCase& lattice_case(std::string_view name) {
  std::string names;
  for (const LatticeCase& lattice : lattice_cases()) {
    if (lattice.name == name) return lattice;
    names += (names.empty() ? "" : ", ") + lattice.name;
  }
  throw InputError(fmt::format("there is no shape \"{}\"; choose from {}", name, names));
}

Shape shape_of(const Piece& piece) { return {curve_of(piece), {.epsilon = piece.epsilon}}; }

std::vector<Point> lattice_shifts(int count) {
  Random random(11);
  std::vector<Point> shifts(count);
  for (Point& shift : shifts) shift = {random.between(-0.5, 0.5), random.between(-0.5, 0.5)};
  return shifts;
}

Scene lattice_scene(const LatticeCase& lattice, Polarization polarization, double resolution, Point shift,
                    const std::vector<double>& bands) {
  Scene scene;
  scene.problem.domain = {.size = {1, 1},
                          .resolution = resolution,
                          .polarization = polarization,
                          .boundary_x = Boundary::periodic,
                          .boundary_y = Boundary::periodic,
                          .bloch = lattice_bloch};
  for (const Piece& piece : lattice.pieces) {
    Shape& shape = scene.problem.shapes.emplace_back(shape_of(piece));
    shape.outline = shape.outline.translated(shift);
  }
  const Point probe{std::remainder(0.137 + shift.x, 1), std::remainder(0.091 + shift.y, 1)};
  const double middle = (bands.front() + bands.back()) / 2;
  scene.problem.sources = {PointSource{probe, {.frequency = middle, .bandwidth = 0.5}}};
  scene.monitors = {{"bands", ResonanceMonitor{probe, 0.5 * bands.front(), 1.25 * bands.back()}}};
  scene.stop.time = 70;
  return scene;
}

BandErrors band_errors(const Results& results, const std::vector<double>& bands) {
  BandErrors errors;
  for (const double exact : bands) {
    const Mode& mode =
        std::get<ResonanceResult>(results.monitors[0].data).modes[nearest_mode(results, exact)];
    errors.frequency = std::max(errors.frequency, std::abs(mode.frequency / exact - 1));
    errors.fit = std::max(errors.fit, mode.error);
  }
  return errors;
}

Results run_until_fitted(Scene scene, const std::vector<double>& bands) {
  for (int doublings = 0;; ++doublings) {
    Results results = run(scene, {.final_fields = false});
    if (doublings == 3 || band_errors(results, bands).fit < 1e-8) return results;
    scene.stop.time = 2 * results.time;
  }
}

}  // namespace seamwave::verify
