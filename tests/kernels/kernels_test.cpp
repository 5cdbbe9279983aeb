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

TEST_CASE("every target's rejection is the plain sum") {
  constexpr int rows = 3;
  const int columns = GENERATE(8, 104);
  const auto base = random_values(2000, 3);
  const auto scales = random_values(columns, 4);
  const auto shapes = random_values(2 * static_cast<std::size_t>(columns), 5);
  const auto amounts = random_values(2, 6);
  const auto basis = random_values(static_cast<std::size_t>(rows) * columns, 7);
  std::vector<std::uint32_t> offsets(columns);
  std::vector<double> gathered(columns);
  for (int k = 0; k < columns; ++k) {
    offsets[k] = k * 7919 % 2000;
    gathered[k] = scales[k] * base[offsets[k]] - amounts[0] * shapes[k] - amounts[1] * shapes[columns + k];
  }
  std::vector<double> expected = gathered;
  for (int row = 0; row < rows; ++row) {
    double part = 0;
    for (int k = 0; k < columns; ++k) part += basis[row * columns + k] * gathered[k];
    for (int k = 0; k < columns; ++k) expected[k] -= part * basis[row * columns + k];
  }
  for (const KernelSet& set : supported_kernels()) {
    std::vector<double> outputs(columns, 99);
    set.reject({base.data(), offsets.data(), scales.data(), shapes.data(), amounts, basis.data(),
                outputs.data(), rows, columns});
    for (int k = 0; k < columns; ++k) REQUIRE_THAT(outputs[k], WithinAbs(expected[k], 1e-12));
  }
}

/// `apply(set, values)` runs a kernel on some numbers. It must change them, and alike on every target.
template <class Apply>
void require_targets_agree(const std::vector<double>& before, const Apply& apply) {
  std::vector<double> expected = before;
  apply(supported_kernels().back(), expected.data());
  REQUIRE(expected != before);
  for (const KernelSet& set : supported_kernels()) {
    std::vector<double> values = before;
    apply(set, values.data());
    CAPTURE(set.target);
    for (std::size_t k = 0; k < values.size(); ++k) REQUIRE_THAT(values[k], WithinAbs(expected[k], 1e-11));
  }
}

TEST_CASE("every target takes a layer's loss as the scalar one does") {
  constexpr std::ptrdiff_t stride = 40;
  const int count = GENERATE(1, 4, 37);
  const bool is_split = GENERATE(false, true);
  const bool varies = GENERATE(false, true);
  const int first_level = GENERATE(0, 1);
  const auto rates = random_values(stride, 8);
  const std::array shares{1.1, -1.0, 0.9};
  require_targets_agree(random_values(8 * stride, 9), [&](const KernelSet& set, double* values) {
    set.damp({values, stride, is_split ? values + 4 * stride : nullptr, varies ? rates.data() : nullptr, 0.3,
              count, first_level, shares});
  });
}

TEST_CASE("every target's dense products are the plain sums") {
  constexpr int stride = 48;
  constexpr int columns = 8;
  constexpr int depth = 12;
  const int rows = GENERATE(4, 20, 44);
  auto left = random_values(std::size_t{stride} * depth, 10);
  auto right = random_values(std::size_t{columns} * depth, 11);
  for (const KernelSet& set : supported_kernels()) {
    CAPTURE(set.target);
    std::vector<double> product(std::size_t{stride} * columns, 1);
    set.dense.add_product({product.data(), stride, rows, columns}, {left.data(), stride, rows, depth},
                          {right.data(), columns, columns, depth});
    for (int j = 0; j < columns; ++j) {
      std::vector<double> weights(depth);
      for (int k = 0; k < depth; ++k) weights[k] = right[k * columns + j];
      std::vector<double> column(stride, 1);
      set.dense.add_columns(column.data(), {left.data(), stride, rows, depth}, weights.data());
      for (int i = 0; i < stride; ++i) {
        double sum = 1;
        for (int k = 0; k < depth && i < rows; ++k) sum += left[k * stride + i] * weights[k];
        REQUIRE_THAT(product[j * stride + i], WithinAbs(sum, 1e-13));
        REQUIRE_THAT(column[i], WithinAbs(sum, 1e-13));
      }
    }
  }
}

TEST_CASE("every target's triangular solves invert their factor") {
  constexpr int rows = 28;
  const int columns = GENERATE(4, 16, 28);
  auto factor = random_values(std::size_t{rows} * columns, 12);
  for (int k = 0; k < columns; ++k) factor[k * rows + k] += 4;
  // The factor's columns, and then the identity's.
  const auto entry = [&](int i, int j) {
    return j >= columns ? (i == j ? 1 : 0) : i < j ? 0 : factor[j * rows + i];
  };
  const auto given = random_values(rows, 13);
  for (const KernelSet& set : supported_kernels()) {
    CAPTURE(set.target);
    std::vector<double> forward = given;
    std::vector<double> back = given;
    set.dense.forward_solve({factor.data(), rows, rows, columns}, forward.data());
    set.dense.back_solve({factor.data(), rows, rows, columns}, back.data());
    for (int i = 0; i < rows; ++i) {
      double from_forward = 0;
      double from_back = 0;
      for (int k = 0; k < rows; ++k) {
        from_forward += entry(i, k) * forward[k];
        from_back += entry(k, i) * back[k];
      }
      REQUIRE_THAT(from_forward, WithinAbs(given[i], 1e-12));
      REQUIRE_THAT(from_back, WithinAbs(given[i], 1e-12));
    }
  }
}

}  // namespace
}  // namespace seamwave::kernels
