// Whole sequences of cylinder functions at one argument, by recurrence in the order.
#pragma once

#include <array>
#include <complex>

namespace seamwave::verify {

inline constexpr int bessel_orders = 29;

/// J_n(x) for n from 0 to bessel_orders - 1, and x >= 0.
std::array<double, bessel_orders> bessel_sequence(double x);

/// H_n(x) = J_n(x) - i Y_n(x) for the same orders, and x > 0. The error is small relative to |H_n|.
std::array<std::complex<double>, bessel_orders> hankel_sequence(double x);

}  // namespace seamwave::verify
