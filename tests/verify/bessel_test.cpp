// The recurrences agree with Boost's own evaluation of each order in long double.
#include "verify/bessel.hpp"

#include <boost/math/special_functions/bessel.hpp>

#include "support/catch.hpp"

using namespace seamwave::verify;

TEST_CASE("the Bessel sequence is accurate on both sides of its change of method") {
  for (const double x : {0.0, 1e-30, 0.01, 2.404825557695773, 11.3, 28.999, 29.0, 57.0, 400.0}) {
    const auto j = bessel_sequence(x);
    for (int n = 0; n < bessel_orders; ++n) {
      CAPTURE(x, n);
      const double exact = boost::math::cyl_bessel_j(n, x);
      CHECK_THAT(j[n], WithinAbs(exact, n > x ? 1e-13 * exact : 5e-15));
    }
  }
}

TEST_CASE("the Hankel sequence is accurate relative to its size") {
  for (const double x : {0.5, 3.77, 9.0, 40.0}) {
    const auto h = hankel_sequence(x);
    for (int n = 0; n < bessel_orders; ++n) {
      CAPTURE(x, n);
      const std::complex exact(boost::math::cyl_bessel_j(n, x), -boost::math::cyl_neumann(n, x));
      CHECK(std::abs(h[n] - exact) < 2e-14 * std::abs(exact));
    }
  }
}
