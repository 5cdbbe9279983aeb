#pragma once

#include <optional>
#include <string_view>

namespace seamwave {

enum class Scheme {
  cfm_yee,       ///< second order: Yee's scheme with correction functions
  cfm4,          ///< fourth order: wider differences and a multistep method, with correction functions
  conservative,  ///< fourth order, and stable for ever; for piecewise-constant materials of any shape
};

/// "cfm-yee", "cfm4" or "conservative".
std::string_view name_of(Scheme scheme);
/// The inverse of name_of. Throws InputError, listing the names.
Scheme scheme_named(std::string_view name);

/// The patch minimization of `cfm-yee` and `cfm4`. What is left unset takes the scheme's default.
struct PatchSettings {
  std::optional<int> degree;   ///< of the space-time polynomials, 2 to 5
  std::optional<double> beta;  ///< the side of a patch, in cells
  std::optional<double> cf;    ///< weight of the fictitious interfaces; a pure number
  std::optional<double> cp;    ///< weight of the interface conditions
  /// Scales the damping that keeps the interfaces from gaining energy. The default is 1; the paper has none,
  /// 0.
  std::optional<double> damping;
};

struct Settings {
  Scheme scheme = Scheme::conservative;
  /// dt / h. The default is 1/2, divided by the greatest wave speed where that is above 1.
  std::optional<double> courant;
  int threads = 0;  ///< 0 uses every core. Results are the same, bit for bit, on any number.
  /// Leaves out the high-order treatment of interfaces, as a control for accuracy and speed. `cfm-yee` and
  /// `cfm4` then see a staircase, and `conservative` averages the materials over each cell.
  bool staircase = false;
  PatchSettings patch;
};

}  // namespace seamwave
