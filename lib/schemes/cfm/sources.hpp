#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "schemes/cfm/sampling.hpp"
#include "schemes/cfm/split_pml.hpp"
#include "schemes/open/incident_table.hpp"

namespace seamwave::schemes::cfm {

/// The currents and the plane waves, as additions to dt times the right-hand side.
///
/// A current is spread by the transpose of interpolation on 6 x 6 nodes. The fields include the plane waves
/// inside the total-field box only, so a difference that reaches across a side adds the incident field there,
/// or takes it away.
class Sources {
 public:
  /// What the plane waves add to the answer to a request whose patch reaches across a side of the box.
  struct Correction {
    std::size_t request = 0;
    int wave = 0;
    std::array<std::array<TableSum, 3>, 3> sums;  ///< by the answer's component, then by the wave's
  };

  /// Warns of a current that a patch would see: the patches assume that there is none.
  Sources(const Model& model, const Method& method, std::vector<std::string>& warnings);

  /// Readies a pass of `count` steps from time level `first_step`. Before the first call the sources are off.
  void prepare(std::int64_t first_step, int count = 1);
  /// Adds shares[k] times the row's sources to the k-th level of the component.
  void add_to_row(Component component, int j, grid::FieldStore& fields, std::span<const double> shares,
                  int pass_step) const;
  /// Gives the layers their share of the row's currents. No side of the total-field box lies in them.
  void add_to_split(int j, SplitPml& layers, int pass_step) const;
  /// A bound on what the steps so far can have put into a node.
  [[nodiscard]] double bound(std::int64_t steps) const { return static_cast<double>(steps) * greatest_load_; }

  [[nodiscard]] std::vector<Correction> corrections_for(std::span<const Request> requests,
                                                        const Closure& closure,
                                                        const schedule::Workers& workers) const;
  /// For the fields as the latest step has left them.
  void correct(std::span<const Correction> corrections, std::span<Fields> answers) const;

 private:
  struct CurrentLoad {
    int column = 0;
    int current = 0;
    double weight = 0;
  };
  struct WaveLoad {
    int column = 0;
    int wave = 0;
    Component read = Component::z;
    TableSum sum;
  };

  void add_current(int index, std::vector<std::string>& warnings);
  void add_wave_loads(int wave, Component component, grid::Node node);

  const Model& model_;
  Method method_;
  std::vector<IncidentTable> tables_;
  std::vector<std::vector<CurrentLoad>> current_rows_;
  std::array<std::vector<std::vector<WaveLoad>>, 3> wave_rows_;
  std::vector<double> signals_;  // by step of the pass, then by current
  std::int64_t first_step_ = -1;
  std::int64_t last_level_ = 0;
  double greatest_load_ = 0;
};

}  // namespace seamwave::schemes::cfm
