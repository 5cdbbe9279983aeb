// A stranger's program, with its own Eigen and its own compiler flags, that solves the ring resonator.
#include <Eigen/QR>
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <seamwave/seamwave.hpp>

using namespace seamwave;

namespace {

/// Of the mode with five wavelengths round the ring: a root of the Bessel determinant.
constexpr double exact_frequency = 0.175779373723;

void require(bool holds, const char* claim) {
  std::printf("%s: %s\n", holds ? "ok" : "FAILED", claim);
  if (!holds) std::exit(EXIT_FAILURE);
}

Scene ring(double resolution, int threads = 2) {
  const Point inside_ring{1.43, 0.17};
  Scene scene{.stop = {.time = 400}, .settings = {.threads = threads}};
  scene.problem.domain = {.size = {16, 16},
                          .resolution = resolution,
                          .boundary_x = Boundary::pml,
                          .boundary_y = Boundary::pml,
                          .pml = 4};
  scene.problem.shapes = {{Curve::circle({}, 2), {.epsilon = 3.4 * 3.4}}, {Curve::circle({}, 1), {}}};
  scene.problem.sources = {PointSource{inside_ring, {.frequency = 0.176, .bandwidth = 0.1}}};
  scene.monitors = {{"ring", ResonanceMonitor{inside_ring, 0.11, 0.23}}};
  return scene;
}

/// Of the strongest mode.
double frequency_of(const Scene& scene) {
  const Results results = run(scene);
  const std::vector<Mode>& modes = std::get<ResonanceResult>(results.monitors.at(0).data).modes;
  return modes.empty() ? 0 : std::ranges::max(modes, {}, &Mode::amplitude).frequency;
}

bool is_refused(const Scene& scene) {
  try {
    check(scene);
  } catch (const InputError&) {
    return true;
  }
  return false;
}

}  // namespace

int main() try {
  // log(error) = c - order log(resolution), fitted by a factorization that Seamwave also instantiates.
  const std::array<double, 3> resolutions{10, 14, 20};
  Eigen::MatrixXd terms(3, 2);
  Eigen::VectorXd frequencies(3);
  for (int k = 0; k < 3; ++k) {
    terms.row(k) << 1, -std::log(resolutions[k]);
    frequencies[k] = frequency_of(ring(resolutions[k]));
  }
  const Eigen::VectorXd errors = (frequencies.array() / exact_frequency - 1).abs();
  const Eigen::VectorXd fit = terms.colPivHouseholderQr().solve(errors.array().log().matrix());
  std::printf("f = %.9f, relative error %.1e, order %.2f\n", frequencies[2], errors[2], fit[1]);

  require(errors[2] < 1e-5, "the frequency is right to 1e-5 at resolution 20");
  require(fit[1] > 3.5, "the order is above 3.5");
  require(frequency_of(ring(resolutions[0], 1)) == frequencies[0], "one thread gives the bits of two");

  // Made from bits, since this file may be built with -ffast-math. The library must not be.
  Scene bad = ring(10);
  bad.problem.shapes[0].material.epsilon = std::bit_cast<double>(~std::uint64_t{0});
  require(is_refused(bad), "NaN is refused with an InputError");
} catch (const std::exception& error) {
  require(false, error.what());
}
