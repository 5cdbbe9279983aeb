#pragma once

#include <string_view>

#include "geometry/arrangement.hpp"
#include "seamwave/problem.hpp"

namespace seamwave::solver {

/// Translates between the user's problem and the schemes' model, which is in cells and always Ez-polarized.
///
/// Hz follows by duality: (Ex, Ey, Hz, eps, mu) obey the equations of (-Hx, -Hy, Ez, mu, eps).
/// The translated functions throw InputError where the user's give a value that is not finite, or a material
/// that is not positive. `key` names the function in that message.
class Units {
 public:
  Units(const geometry::Frame& frame, Polarization polarization);

  [[nodiscard]] const geometry::Frame& frame() const { return frame_; }
  /// The same in both directions.
  [[nodiscard]] Fields dual(const Fields& fields) const;

  [[nodiscard]] Material material(const Material& material, const std::string& key) const;
  [[nodiscard]] std::function<Fields(const Site&)> profile(const std::function<Fields(const Site&)>& profile,
                                                           std::string_view key) const;
  /// `factor` is the cell's side for a source, which is a field per length.
  [[nodiscard]] FieldFunction fields(const FieldFunction& function, std::string_view key,
                                     double factor = 1) const;
  [[nodiscard]] JumpFunction jumps(const JumpFunction& function) const;

 private:
  template <class Where, class Value>
  SpaceTimeFunction<Where, Value> translate(const SpaceTimeFunction<Where, Value>& function,
                                            std::string_view key, double factor) const;
  [[nodiscard]] Fields convert(const Fields& fields, double factor, std::string_view key, Point at) const;
  [[nodiscard]] Jumps convert(const Jumps& jumps, double factor, std::string_view key, Point at) const;

  geometry::Frame frame_;
  bool is_dual_;
};

}  // namespace seamwave::solver
