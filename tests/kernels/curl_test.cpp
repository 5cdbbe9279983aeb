// Each kernel computes its formula, and each SIMD target agrees with the scalar one.
#include <cmath>
#include <random>

#include "kernels/kernels.hpp"
#include "support/catch.hpp"

namespace seamwave::kernels {
namespace {

std::vector<double> random_values(std::size_t count, unsigned seed) {
  std::mt19937 engine(seed);
  std::vector<double> values(count);
  for (double& value : values) value = std::uniform_real_distribution<double>(-1, 1)(engine);
  return values;
}

TEST_CASE("every target sweeps as the scalar one does, and writes only its own nodes") {
  constexpr int stride = 64;
  const auto kernel = GENERATE(&KernelSet::second_order_leapfrog, &KernelSet::fourth_order_leapfrog,
                               &KernelSet::fourth_order_multistep);
  const bool has_minus = GENERATE(false, true);
  const bool is_graded = GENERATE(false, true);
  const auto source = random_values(6UL * stride, 1);
  const auto before = random_values(4UL * stride, 2);
  for (const int first : {0, 1, 3, 6}) {
    for (const int count : {0, 1, 7, 8, 37}) {
      const auto swept_by = [&](const KernelSet& set) {
        std::vector<double> field = before;
        (set.*kernel)({.field = &field[first],
                       .level_stride = stride,
                       .plus = {&source[2 + first], 1},
                       .minus = {has_minus ? &source[3 * stride + first] : nullptr, stride},
                       .scale = 0.4,
                       .grading = is_graded ? &source[stride] : nullptr,
                       .count = count});
        return field;
      };
      const auto expected = swept_by(supported_kernels().back());
      for (const KernelSet& set : supported_kernels()) {
        CAPTURE(set.target, first, count);
        const auto field = swept_by(set);
        for (int k = 0; k < 4 * stride; ++k) {
          const bool is_own = k % stride >= first && k % stride < first + count;
          REQUIRE_THAT(field[k], is_own ? WithinAbs(expected[k], 1e-14) : WithinAbs(before[k], 0));
        }
      }
    }
  }
}

TEST_CASE("a staggered difference is exact on polynomials of its order") {
  const int order = GENERATE(2, 4);
  std::vector<double> source(24);
  for (int k = 0; k < 24; ++k) source[k] = std::pow(k - 1.5, order);
  for (const KernelSet& set : supported_kernels()) {
    std::vector<double> slope(20);
    (order == 2 ? set.second_order_leapfrog : set.fourth_order_leapfrog)(
        {.field = slope.data(), .plus = {&source[2], 1}, .scale = 1, .count = 20});
    for (int k = 0; k < 20; ++k) CHECK_THAT(slope[k], WithinAbs(order * std::pow(k, order - 1), 1e-9));
  }
}

TEST_CASE("the multistep method's partial sums integrate a quartic exactly") {
  const auto exact = [](double t) { return 1 + t * (0.5 + t * (-0.3 + t * (0.2 + 0.1 * t))); };
  const auto slope = [](double t) { return 0.5 + t * (-0.6 + t * (0.6 + 0.4 * t)); };
  for (const KernelSet& set : supported_kernels()) {
    std::array<double, Multistep::levels> levels{};
    for (int n = -3; n < 10; ++n) {
      if (n <= 0) levels[0] = exact(n);
      const double f = slope(n + 0.5);
      const std::array ramp{0.0, f, 2 * f, 3 * f};
      set.fourth_order_multistep(
          {.field = levels.data(), .level_stride = 1, .plus = {&ramp[2], 1}, .scale = 1, .count = 1});
    }
    CHECK_THAT(levels[0], WithinRel(exact(10), 1e-12));
  }
}

TEST_CASE("every target's gathered product is the plain sum") {
  constexpr int rows = 5;
  const int columns = GENERATE(0, 8, 152, 1032);
  const auto base = random_values(2000, 3);
  const auto weights = random_values(static_cast<std::size_t>(rows) * columns, 4);
  std::vector<std::uint32_t> offsets(columns);
  for (int k = 0; k < columns; ++k) offsets[k] = k * 7919 % 2000;
  for (const KernelSet& set : supported_kernels()) {
    std::vector<double> outputs(rows, 99);
    set.gather_product({base.data(), offsets.data(), weights.data(), outputs.data(), rows, columns});
    for (int row = 0; row < rows; ++row) {
      double sum = 0;
      for (int k = 0; k < columns; ++k) sum += weights[row * columns + k] * base[offsets[k]];
      CHECK_THAT(outputs[row], WithinAbs(sum, 1e-12));
    }
  }
}

}  // namespace
}  // namespace seamwave::kernels
