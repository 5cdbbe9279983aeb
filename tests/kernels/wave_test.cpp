// The kernels of the second-order form compute their formulas, on every SIMD target.
#include <algorithm>
#include <random>

#include "kernels/kernels.hpp"
#include "support/catch.hpp"

namespace seamwave::kernels {
namespace {

constexpr std::ptrdiff_t stride = 64;

/// Rows -4 to 11 and columns -8 to 55 of an array.
struct Plane {
  alignas(64) std::array<double, 16 * stride> values{};

  double& operator()(int i, int j) { return values[(j + 4) * stride + 8 + i]; }
  double operator()(int i, int j) const { return values[(j + 4) * stride + 8 + i]; }
};

Plane random_plane(unsigned seed) {
  std::mt19937 engine(seed);
  Plane plane;
  for (double& value : plane.values) value = std::uniform_real_distribution<double>(-1, 1)(engine);
  return plane;
}

TEST_CASE("every target sweeps the bulk and the band as their formulas say, and writes only its own nodes") {
  const int first = GENERATE(0, 4);
  const int count = GENERATE(4, 8, 12, 36);
  Plane now = random_plane(1);
  const Plane weights = random_plane(2);
  // Block b has 1 + b % 3 sets of terms.
  std::vector<BandTerms> terms;
  std::vector<double> band_sums(count);
  for (int block = 0; block < count / 4; ++block) {
    for (int k = 0; k < BandTerms::count * (1 + block % 3); ++k) {
      if (k % BandTerms::count == 0) terms.emplace_back();
      const auto [di, dj] = band_offsets[(3 * k + block) % band_points];
      terms.back().offsets[k % BandTerms::count] = static_cast<int>(dj * stride + di);
      for (int i = 4 * block; i < 4 * block + 4; ++i) {
        terms.back().weights[k % BandTerms::count][i % 4] = weights(i, k);
        band_sums[i] += weights(i, k) * now(first + i + di, dj);
      }
    }
    terms.back().ends_block = true;
  }
  for (const KernelSet& set : supported_kernels()) {
    CAPTURE(set.target, first, count);
    Plane next = weights;
    constexpr BulkWeights stencil{0.3, 0.5, -0.7, 1.1};
    Plane by_pairs = weights;
    set.wave.bulk[1]({&now(first, -1), &by_pairs(first, -1), stride, count}, stencil);
    for (const int j : {-1, 0}) set.wave.bulk[0]({&now(first, j), &next(first, j), stride, count}, stencil);
    REQUIRE(next.values == by_pairs.values);
    set.wave.band({&now(first, 0), &next(first, 1), stride, count}, terms.data());
    for (int i = -8; i < 48; ++i) {
      if (i < first || i >= first + count) {
        REQUIRE((next(i, 0) == weights(i, 0) && next(i, 1) == weights(i, 1)));
        continue;
      }
      const auto four = [&](int a, int b) {
        return now(i + a, b) + now(i - a, -b) + now(i - b, a) + now(i + b, -a);
      };
      const double bulk = 0.3 * now(i, 0) + 0.5 * four(1, 0) - 0.7 * four(1, 1) + 1.1 * four(2, 0);
      REQUIRE_THAT(next(i, 0), WithinAbs(bulk - weights(i, 0), 1e-13));
      REQUIRE_THAT(next(i, 1), WithinAbs(band_sums[i - first] - weights(i, 1), 1e-13));
    }
  }
}

/// A filter that is the same along the other axis. `place` counts faces and nodes in turn.
Filter filter_at(int place) { return {0.3 + 0.01 * place, 1.6 - 0.02 * place}; }

/// G D G D along one axis, on whole planes.
struct SecondDifference {
  Offset along;
  bool is_stretched = false;
  std::array<Plane, 2> memories{};

  Plane operator()(Plane values) {
    for (const int on_nodes : {0, 1}) {
      const Plane before = values;
      for (int j = -3; j < 11; ++j) {
        for (int i = -7; i < 55; ++i) {
          const int high_i = i + on_nodes * along.i;
          const int high_j = j + on_nodes * along.j;
          values(i, j) = before(high_i, high_j) - before(high_i - along.i, high_j - along.j);
          if (!is_stretched) continue;
          const auto [pass, keep] = filter_at(2 * (i * along.i + j * along.j) + on_nodes);
          const double response = memories[on_nodes](i, j) - (1 - pass) * values(i, j);
          memories[on_nodes](i, j) = keep * response - memories[on_nodes](i, j);
          values(i, j) += response;
        }
      }
    }
    return values;
  }
};

TEST_CASE("every target steps a PML as its formula says, with plain weights and with listed ones") {
  constexpr int rows = 5;
  constexpr PlainWeights plain{.edge = 0.7, .bend = 0.11, .twist = 0.05, .scale = 0.3};
  const auto [stretch_x, stretch_y] =
      GENERATE(std::pair{true, false}, std::pair{false, true}, std::pair{true, true});
  const bool is_listed = GENERATE(false, true);
  const int begin = is_listed ? 6 : 4;
  const int end = is_listed ? 17 : 16;
  const int blocks = PmlRun::blocks(begin, end);

  std::vector<double> run_weights;
  std::vector<double> column_weights;
  std::vector<Filter> filters_y;
  Plane filters_x;
  for (int k = 0; k < blocks * pml_block; ++k) {
    for (int stage = 0; stage < pml_stages; ++stage) {
      const auto [pass, keep] =
          filter_at(2 * (PmlRun::first_column(begin) + k + pml_leads[stage]) + stage % 2);
      const int place = 2 * (k / pml_block * pml_memories + stage * pml_block) + k % pml_block;
      filters_x.values[place] = pass;
      filters_x.values[place + pml_block] = keep;
    }
  }
  const auto [a, b, t, s] = plain;
  for (int block = 0; block < blocks; ++block) {
    for (const double weight : {a, b, t, t, s, a, a, a, a, b, b, b})
      run_weights.insert(run_weights.end(), pml_block, weight);
  }
  for (int j = -PmlColumn::lead_in; j < rows; ++j) {
    filters_y.insert(filters_y.end(), {filter_at(2 * j + 4), filter_at(2 * j + 3)});
    for (const double weight : {a, b, s}) column_weights.insert(column_weights.end(), pml_block, weight);
  }

  for (const KernelSet& set : supported_kernels()) {
    CAPTURE(set.target, stretch_x, stretch_y, is_listed);
    std::array<SecondDifference, 2> along_x{{{{1, 0}, stretch_x}, {{1, 0}, stretch_x}}};
    std::array<SecondDifference, 2> along_y{{{{0, 1}, stretch_y}, {{0, 1}, stretch_y}}};
    Plane memory_x;
    Plane memory_y;
    Plane curvature;
    // The memories show in the steps after the first.
    for (unsigned step = 0; step < 3; ++step) {
      Plane now = random_plane(step);
      const Plane before = random_plane(10 + step);
      Plane next = before;
      for (int block = 0; block <= blocks && stretch_y; ++block) {
        const int i = block * pml_block;
        set.pml.column({&now(i, 0), &next(i, 0), &curvature(i, 0), stride, rows, filters_y.data(),
                        &memory_y(-8, 2 * block - 4), is_listed ? column_weights.data() : nullptr, plain});
      }
      const Plane between = next;
      set.pml.run({&now(0, 0), &next(0, 0), stretch_y ? &curvature(0, 0) : nullptr, stride, rows, begin, end,
                   filters_x.values.data(), stretch_x ? memory_x.values.data() : nullptr,
                   is_listed ? run_weights.data() : nullptr, plain});

      Plane of_x = along_x[0](now);
      Plane of_y = along_y[0](now);
      for (std::size_t k = 0; k < now.values.size(); ++k) {
        of_x.values[k] = a * (now.values[k] - a * b * of_x.values[k]) + t * of_y.values[k];
        of_y.values[k] = a * (now.values[k] - a * b * of_y.values[k]);
      }
      of_x = along_x[1](of_x);
      of_y = along_y[1](of_y);
      for (int j = 0; j < rows; ++j) {
        for (int i = 0; i < 24; ++i) {
          const double stepped = 2 * now(i, j) - before(i, j) + s * (of_x(i, j) + of_y(i, j));
          REQUIRE_THAT(next(i, j), WithinAbs(i >= begin && i < end ? stepped : between(i, j), 1e-12));
        }
      }
    }
  }
}

TEST_CASE("every target takes the losses of the second-order form as their formulas say") {
  const int count = GENERATE(1, 8, 19);
  Plane given = random_plane(3);
  for (const KernelSet& set : supported_kernels()) {
    CAPTURE(set.target, count);
    Plane plane = given;
    set.loss.begin({&plane(1, 0), &given(1, 5), 2, count});
    set.loss.end({&plane(1, 1), &given(1, 5), 2, count});
    set.loss.add_viscosity({&plane(1, 2), &given(1, 5), 2, count}, &given(1, 7), stride, &plane(1, 3));
    for (int i = 0; i <= count + 1; ++i) {
      const double loss = 2 + given(i, 5);
      const double bend = 2 * given(i, 7) - given(i, 6) - given(i, 8);
      const std::array expected{given(i, 0) * (1 - loss), given(i, 1) / (1 + loss),
                                given(i, 2) + loss * (bend - given(i, 3)), bend};
      for (int j = 0; j < 4; ++j)
        REQUIRE_THAT(plane(i, j), WithinAbs(i >= 1 && i <= count ? expected[j] : given(i, j), 1e-13));
    }
  }
}

TEST_CASE("every target's taps and transforms are the plain sums") {
  constexpr int count = 19;
  Plane given = random_plane(4);
  for (const KernelSet& set : supported_kernels()) {
    CAPTURE(set.target);
    const std::array<Taps<1>, 3> loads{
        {{{{{1, 0, 0, 2}}}, 3}, {{{{0, 3, 0, 0}}}, 9, true}, {{{{0, 0, 4, 0}}}, 0, true}}};
    const std::array<std::ptrdiff_t, 2> places{1, 0};
    std::array<double, 6> outputs{10, 20};
    set.sums.add_taps(loads, &given(0, 0), places.data(), outputs.data());
    CHECK_THAT(outputs[1], WithinAbs(20 + given(3, 0) + 2 * given(6, 0) + 3 * given(10, 0), 1e-13));
    CHECK_THAT(outputs[0], WithinAbs(10 + 4 * given(2, 0), 1e-13));

    const std::array<Taps<3>, 2> probes{
        {{{{{9, 9, 9, 9}}}, 0, true}, {{{{1, 0, 0, 0}, {0, 0, 2, 0}, {0, 0, 0, 3}}}, 5, true}}};
    set.sums.read_taps(probes, &given(0, 1), &given(0, 0), -1, outputs.data());
    CHECK_THAT(outputs[3], WithinAbs(given(5, 1) - given(5, 0), 1e-13));
    CHECK_THAT(outputs[4], WithinAbs(2 * (given(7, 1) - given(7, 0)), 1e-13));
    CHECK_THAT(outputs[5], WithinAbs(3 * (given(8, 1) + given(8, 0)), 1e-13));

    Plane sums = given;
    double squares = set.sums.add_levels({&given(0, 1), &given(0, 0), count, {0.5, -2}, &sums(0, 2), stride});
    set.sums.add_scaled({&given(0, 0), count}, {0.5, -2}, &sums(0, 6));
    for (int i = 0; i <= count; ++i) {
      const double after = i < count ? given(i, 1) : 0;
      const double before = i < count ? given(i, 0) : 0;
      squares -= (after - before) * (after - before);
      for (const int part : {0, 1}) {
        const double factor = part == 0 ? 0.5 : -2;
        REQUIRE_THAT(sums(i, 2 + part) - given(i, 2 + part), WithinAbs(factor * (after + before), 1e-13));
        REQUIRE_THAT(sums(i, 4 + part) - given(i, 4 + part), WithinAbs(factor * (after - before), 1e-13));
        REQUIRE_THAT(sums(2 * i + part, 6) - given(2 * i + part, 6), WithinAbs(factor * before, 1e-13));
      }
    }
    CHECK_THAT(squares, WithinAbs(0, 1e-12));
  }
}

}  // namespace
}  // namespace seamwave::kernels
