#pragma once

#include <algorithm>
#include <array>

#include "patch/continuation/taylor.hpp"

namespace seamwave::schemes::conservative {

/// The terms of degree 2 to 4 of a TaylorForm, for which the rows' residual and the local error are kept. A
/// residual of lower degree comes from a corner, where the local solutions are themselves in doubt.
using ErrorForm = std::array<double, patch::terms_up_to(4) - patch::terms_up_to(1)>;

constexpr int error_index(int a, int b) { return patch::taylor_index(a, b) - patch::terms_up_to(1); }

inline ErrorForm error_terms_of(const patch::TaylorForm& form) {
  ErrorForm terms;
  std::copy_n(form.begin() + patch::terms_up_to(1), terms.size(), terms.begin());
  return terms;
}

inline patch::TaylorForm as_taylor_form(const ErrorForm& terms) {
  patch::TaylorForm form{};
  std::ranges::copy(terms, form.begin() + patch::terms_up_to(1));
  return form;
}

/// As patch::recentred.
inline ErrorForm recentred(const ErrorForm& form, Point from, Point to) {
  const Point shift = from - to;
  const std::array x{1.0, shift.x, shift.x * shift.x / 2};
  const std::array y{1.0, shift.y, shift.y * shift.y / 2};
  ErrorForm result{};
#pragma GCC unroll 3
  for (int degree = 2; degree <= 4; ++degree) {
#pragma GCC unroll 5
    for (int b = 0; b <= degree; ++b) {
#pragma GCC unroll 3
      for (int k = 0; k <= 4 - degree; ++k) {
#pragma GCC unroll 3
        for (int l = 0; l <= 4 - degree - k; ++l)
          result[error_index(degree - b + k, b + l)] += x[k] * y[l] * form[error_index(degree - b, b)];
      }
    }
  }
  return result;
}

}  // namespace seamwave::schemes::conservative
