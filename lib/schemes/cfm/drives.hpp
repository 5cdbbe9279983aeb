#pragma once

#include <array>
#include <atomic>
#include <span>
#include <vector>

#include "patch/cfm/functional.hpp"
#include "schemes/archive.hpp"
#include "schemes/model.hpp"

namespace seamwave::schemes::cfm {

/// A place where the scheme reads given data.
struct DriveSite {
  enum class Kind {
    source,    ///< the volume source, as (x, y, z)
    wall,      ///< the boundary values, as (x, y, z)
    embedded,  ///< the boundary values, as the jumps (a, b, d) from zero
    jump,      ///< the prescribed jumps (a, b, d)
  };
  Kind kind = Kind::source;
  Point at;
  int region = 0;
  Point normal;  ///< these two are for jumps only
  int outer_region = 0;
};

using Triple = std::array<double, 3>;

/// The model's sources, jumps and boundary values, at a fixed set of instants within a step.
///
/// A separable term's signal at one instant is a "signal slot": one number a step, shared by the whole grid.
/// Its profile is folded into weights at set-up. A general function is called wherever it is needed.
class Drives {
 public:
  /// Each instant is a time from the start of the step.
  Drives(const Model& model, std::vector<double> instants);

  [[nodiscard]] int signal_slots() const { return static_cast<int>(signals_.size() * instants_.size()); }
  [[nodiscard]] int terms(DriveSite::Kind kind) const;
  [[nodiscard]] bool has_general(DriveSite::Kind kind) const;
  [[nodiscard]] int slot(DriveSite::Kind kind, int term, int instant) const;

  [[nodiscard]] Triple profile(const DriveSite& site, int term) const;
  [[nodiscard]] Triple general(const DriveSite& site, double step_time, int instant) const;
  /// The terms and the general part together, at any times from the start of the step.
  void append_values(const DriveSite& site, double step_time, std::span<const geometry::GaussPoint> times,
                     std::vector<double>& values) const;

  /// Fills the signal slots for the step that starts at `step_time`.
  void update_signals(double step_time, std::span<double> slots);
  /// The sum, over the steps so far, of the largest datum: a bound on what the drives can have put into a
  /// node.
  [[nodiscard]] double accumulated() const { return accumulated_ + largest_general_; }
  void visit_state(const Archive& archive);

 private:
  [[nodiscard]] int first_signal(DriveSite::Kind kind) const;
  [[nodiscard]] Triple general_at(const DriveSite& site, double time) const;
  template <class ReadFields, class ReadJumps>
  Triple read(const DriveSite& site, ReadFields read_fields, ReadJumps read_jumps) const;

  const Model& model_;
  std::vector<double> instants_;
  std::vector<const std::function<double(double)>*> signals_;
  mutable std::vector<std::atomic<double>> largest_profiles_;
  mutable std::atomic<double> largest_general_ = 0;
  double accumulated_ = 0;
};

/// Where a patch reads sources and jumps, in the order of its data.
std::vector<DriveSite> drive_sites(const patch::Parameters& parameters, const patch::Layout& layout);

}  // namespace seamwave::schemes::cfm
