#pragma once

#include <optional>
#include <string_view>

namespace seamwave {

enum class Scheme {
  cfm_yee,  ///< second order: Yee's scheme with correction functions
  cfm4,     ///< fourth order: wider differences and a multistep method, with correction functions
};

/// "cfm-yee" or "cfm4".
std::string_view name_of(Scheme scheme);
/// The inverse of name_of. Throws InputError, listing the names.
Scheme scheme_named(std::string_view name);

/// The patch minimization of `cfm-yee` and `cfm4`. What is left unset takes the scheme's default.
struct PatchSettings {
  std::optional<int> degree;   ///< of the space-time polynomials, 2 to 5
  std::optional<double> beta;  ///< the side of a patch, in cells
  std::optional<double> cf;    ///< weight of the fictitious interfaces; a pure number
  std::optional<double> cp;    ///< weight of the interface conditions
};

struct Settings {
  Scheme scheme = Scheme::cfm4;
  /// dt / h. The default is 1/2, divided by the greatest wave speed where that is above 1.
  std::optional<double> courant;
  int threads = 0;  ///< 0 uses every core. Results are the same, bit for bit, on any number.
  /// Ignores where the interface cuts the cells, as plain FDTD does: a control for accuracy and speed.
  bool staircase = false;
  PatchSettings patch;
};

}  // namespace seamwave
