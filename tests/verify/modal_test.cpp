// The modal method against flat films, values from other programs, the balance of power and reciprocity.
#include "verify/corners/modal.hpp"

#include <complex>
#include <numbers>

#include "support/catch.hpp"
#include "verify/corners/grating_cases.hpp"
#include "verify/layered.hpp"

using namespace seamwave;
using namespace seamwave::verify;
using std::numbers::pi;

namespace {

Efficiency order_of(const std::vector<Efficiency>& orders, int order) {
  const auto found = std::ranges::find(orders, order, &Efficiency::order);
  REQUIRE(found != orders.end());
  return *found;
}

}  // namespace

TEST_CASE("the modal method gives Fresnel's values and those of films") {
  const Polarization polarization = GENERATE(Polarization::ez, Polarization::hz);
  const LamellarStack films{
      .period = 0.4, .layers = {{0.3, 4}, {0.2, 1, {{0.1, 0.4, 9}}}}, .epsilon_after = 2.25};
  CHECK_THAT(transmittance(efficiencies(films, polarization, 0.7, 0, 12)),
             WithinAbs(stack_transmittance({{0.3, 2}, {0.2, 3}}, 1.5, 0.7), 1e-9));

  const double before = std::cos(50 * pi / 180);
  const double after = std::sqrt(2.25 - 1 + before * before) / (polarization == Polarization::ez ? 1 : 2.25);
  CHECK_THAT(
      order_of(efficiencies({.period = 0.4, .epsilon_after = 2.25}, polarization, 0.7, 50, 12), 0).reflected,
      WithinAbs(std::pow((before - after) / (before + after), 2), 1e-9));
}

TEST_CASE("the modal method gives the known values of two gratings") {
  CHECK(largest_difference(ridges_on_glass(Polarization::ez, 10).exact_transmittances(),
                           {0.498488, 0.570435, 0.682054}) < 5e-7);
  CHECK(largest_difference(ridges_on_glass(Polarization::hz, 10).exact_transmittances(),
                           {0.96989, 0.98524, 0.89284}) < 5e-6);

  // These are fluxes, so they also check the source's spectrum. They are from a plain series of 241 orders,
  // which is still 2.3e-5 from its limit.
  const GratingCase bars = grating_bars(Polarization::hz, 10);
  const FluxResult known{.flux = {0.009205, 0.044977, 0.108962, 0.167259, 0.142515, 0.014645, 0.192433,
                                  0.890009, 0.983298, 0.584116, 0.222594}};
  CHECK(largest_difference(bars.exact_transmittances(), bars.transmittances({.monitors = {{"", known}}})) <
        3e-5);
}

TEST_CASE("the modal method keeps power and reciprocity in each order of a slanted wave") {
  const Polarization polarization = GENERATE(Polarization::ez, Polarization::hz);
  const LamellarStack stack{.period = 1.3,
                            .epsilon_before = 1.2,
                            .layers = {{0.25, 1, {{0.1, 0.5, 6}}}, {0.4, 2, {{0.3, 0.9, 4}}}},
                            .epsilon_after = 2.25};
  const double frequency = 0.9;
  const auto orders = efficiencies(stack, polarization, frequency, 20);
  REQUIRE(orders.size() == 4);
  double total = 0;
  for (const Efficiency& order : orders) total += order.reflected + order.transmitted;
  CHECK_THAT(total, WithinAbs(1, 1e-8));

  // Order -1, sent back along its own path, leaves as order -1 along that of the first wave.
  const double along = std::sqrt(1.2) * std::sin(20 * pi / 180) - 1 / (frequency * stack.period);
  const auto angle_in = [&](double epsilon) { return -std::asin(along / std::sqrt(epsilon)) * 180 / pi; };
  CHECK_THAT(order_of(efficiencies(stack, polarization, frequency, angle_in(1.2)), -1).reflected,
             WithinAbs(order_of(orders, -1).reflected, 1e-6));
  const LamellarStack mirrored{stack.period, 2.25, {stack.layers[1], stack.layers[0]}, 1.2};
  CHECK_THAT(order_of(efficiencies(mirrored, polarization, frequency, angle_in(2.25)), -1).transmitted,
             WithinAbs(order_of(orders, -1).transmitted, 1e-6));
}

TEST_CASE("the modal method bends light toward the thick side of a staircase") {
  // Three steps delay the wave by thirds of a period toward +y, as a prism would.
  const LamellarStack prism{.period = 6,
                            .layers = {{2.0 / 3, 1, {{1, 4, 2.25}}}, {2.0 / 3, 1, {{2, 2, 2.25}}}}};
  const auto orders = efficiencies(prism, Polarization::ez, 1.01);
  CHECK(order_of(orders, 1).transmitted > 0.5);
  CHECK(order_of(orders, -1).transmitted < 0.05);
}
