// A patch of degree k reproduces any solution that is a polynomial of degree k on each side.
#include "patch/cfm/patch.hpp"

#include <cmath>
#include <numeric>

#include "grid/lattice.hpp"
#include "support/catch.hpp"

namespace seamwave::patch {
namespace {

/// One side's solution: a plane wave whose profile is a power. It is free in a constant material, and held
/// up by a source in a graded one. mu may vary only along the way it travels, so that div(mu H) = 0.
struct PowerWave {
  Material material;
  Point direction;
  int power = 0;

  [[nodiscard]] double speed() const { return 1 / std::sqrt(material.epsilon({}) * material.mu({})); }
  [[nodiscard]] double admittance() const { return material.epsilon({}) * speed(); }
  [[nodiscard]] double phase(Point at, double time) const {
    return 0.4 + (direction.x * at.x + direction.y * at.y - speed() * time) / 4;
  }
  [[nodiscard]] Fields fields_for(double ez) const {
    return {admittance() * direction.y * ez, -admittance() * direction.x * ez, ez};
  }
  [[nodiscard]] Fields fields(Point at, double time) const {
    return fields_for(std::pow(phase(at, time), power));
  }
  [[nodiscard]] double slope(Point at, double time) const {
    return power * std::pow(phase(at, time), power - 1) / 4;
  }
  [[nodiscard]] Fields source(Point at, double time) const {
    const double faraday = (1 - material.mu(at) * admittance() * speed()) * slope(at, time);
    return {faraday * direction.y, -faraday * direction.x,
            (admittance() - material.epsilon(at) * speed()) * slope(at, time)};
  }
};

using Waves = std::array<PowerWave, 2>;

Waves waves_of(int power, bool graded) {
  const Material varying{[](Point p) { return 2 + 0.1 * std::sin(p.x * p.y); },
                         [](Point p) { return 3 + std::sin(0.3 * (0.6 * p.x + 0.8 * p.y)); }};
  return {{{graded ? varying : Material{6, 2}, {0.6, 0.8}, power}, {{1, 1}, {-0.28, 0.96}, power}}};
}

/// The interface is an arc through the origin.
Layout layout_of(const Waves& waves) {
  constexpr double radius = 6;
  Layout layout{{}, {{&waves[0].material, 1, !waves[0].material.mu.is_constant()}, {&waves[1].material, 0}}};
  for (const auto& gauss : geometry::gauss_rule(8, -3.5, 3.5)) {
    const Point normal{std::cos(gauss.at / radius), std::sin(gauss.at / radius)};
    layout.interface.push_back(
        {.at = radius * (normal - Point{1, 0}), .normal = normal, .weight = gauss.weight});
  }
  for (const Component component : grid::all_components) {
    for (int k = 0; k < 49; ++k) {
      const Point at = grid::position_of(component, {k % 7 - 3, k / 7 - 3}) - Point{0.2, 0.3};
      layout.samples.push_back({std::hypot(at.x + radius, at.y) < radius ? 0 : 1, component, at,
                                component == Component::z ? 0 : -0.25});
    }
  }
  return layout;
}

std::vector<double> data_of(const Patch& patch, const Waves& waves) {
  std::vector<double> data;
  const auto times = patch.parameters().times();
  for (const auto& point : patch.parameters().volume_points({})) {
    if (!patch.layout().sides[0].has_source) break;
    for (const auto& time : times) {
      const Fields source = waves[0].source(point.first, time.at);
      data.insert(data.end(), {source.x, source.y, source.z});
    }
  }
  for (const auto& point : patch.layout().interface) {
    for (const auto& time : times) {
      const Point n = point.normal;
      const Fields in = waves[0].fields(point.at, time.at);
      const Fields out = waves[1].fields(point.at, time.at);
      data.insert(data.end(),
                  {out.z - in.z, n.x * (out.y - in.y) - n.y * (out.x - in.x),
                   n.x * out.x + n.y * out.y - waves[0].material.mu(point.at) * (n.x * in.x + n.y * in.y)});
    }
  }
  for (const Sample& sample : patch.layout().samples) {
    data.push_back(grid::part_of(waves[sample.side].fields(sample.at, sample.time), sample.component));
  }
  return data;
}

/// Over the values and y derivatives of both sides, by both ways of solving.
double total_error(int degree, const Waves& waves) {
  const Patch patch({degree, 7, -2, 2, 5, 0.05}, layout_of(waves));
  REQUIRE(patch.has_full_rank());
  const Point at{0.7, -1.1};
  const double time = 0.25;
  std::vector<Output> outputs;
  std::vector<double> expected;
  for (const int side : {0, 1}) {
    const PowerWave& wave = waves[side];
    for (const Component component : grid::all_components) {
      outputs.push_back({{1.0, {side, component, at, time}}});
      expected.push_back(grid::part_of(wave.fields(at, time), component));
      outputs.push_back({{1.0, {side, component, at, time, {0, 1, 0}}}});
      expected.push_back(grid::part_of(wave.fields_for(wave.direction.y * wave.slope(at, time)), component));
    }
  }
  const std::vector<double> data = data_of(patch, waves);
  const std::vector<double> values = patch.evaluate(outputs, data);
  const algebra::Rows weights = patch.weights(outputs);
  REQUIRE(weights.columns == std::ssize(data));
  double squares = 0;
  for (int k = 0; k < weights.count(); ++k) {
    const double weighted = std::inner_product(data.begin(), data.end(), weights[k].begin(), 0.0);
    squares += std::pow(values[k] - expected[k], 2) + std::pow(weighted - expected[k], 2);
  }
  return std::sqrt(squares);
}

TEST_CASE("a patch is exact on polynomials of its degree, and not on those of the next") {
  const int degree = GENERATE(2, 3, 4, 5);
  const bool graded = GENERATE(false, true);
  CAPTURE(degree, graded);
  CHECK(total_error(degree, waves_of(degree, graded)) < 1e-9);
  CHECK(total_error(degree, waves_of(degree + 1, graded)) > 1e-5);
}

TEST_CASE("the solenoidal basis has no divergence, and lacks nothing else") {
  const int degree = GENERATE(2, 3, 4, 5);
  const FieldBasis basis(degree, true);
  CHECK(basis.size() == 3 * std::ssize(monomials_up_to(degree)) - std::ssize(monomials_up_to(degree - 1)));
  std::vector<double> divergence(basis.size());
  basis.add_row(divergence, 1, Component::x, {0.3, -0.8, 0.6}, {1, 0, 0});
  basis.add_row(divergence, 1, Component::y, {0.3, -0.8, 0.6}, {0, 1, 0});
  for (const double value : divergence) CHECK_THAT(value, WithinAbs(0, 1e-14));
}

TEST_CASE("a patch without samples is rank-deficient") {
  const Waves waves = waves_of(2, false);
  Layout layout = layout_of(waves);
  layout.samples.clear();
  CHECK_FALSE(Patch({3, 7, -2, 2, 5, 0.05}, layout).has_full_rank());
}

}  // namespace
}  // namespace seamwave::patch
