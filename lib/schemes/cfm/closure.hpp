#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "grid/field_store.hpp"
#include "grid/tiles.hpp"
#include "schemes/cfm/damping.hpp"
#include "schemes/cfm/drives.hpp"
#include "schemes/cfm/method.hpp"
#include "schemes/cfm/patch_set.hpp"
#include "schemes/cfm/projection.hpp"

namespace seamwave::schemes::cfm {

/// Everything in a step beyond the plain sweep: corrections and damping at interfaces, sources and prescribed
/// walls.
///
/// A step first fills a vector of "slots": the signals, and then batches of patch outputs and general data.
/// Each row of the grid then takes short sums of slots. Every patch is solved once a step, from the two
/// stored levels, so the batches are independent of each other and of the sweeps that they do not feed.
class Closure {
 public:
  struct Entry {
    int column;
    int slot;
    double weight;
  };
  /// The sums that one row of one component takes.
  struct Row {
    std::vector<Entry> increments;  ///< added to dt times the right-hand side
    std::vector<Entry> values;      ///< summed to give the nodes on and beyond a prescribed wall
  };
  /// The slots that are filled near one tile.
  struct Batch {
    struct Product {
      Projection projection;
      int first_slot;
    };
    struct Damped {
      Misfit misfit;
      int first_slot;
    };
    struct Reading {
      DriveSite site;
      Component component;
      int instant;
      int slot;
    };
    std::vector<Product> products;
    std::vector<Damped> misfits;
    std::vector<Reading> readings;
    std::vector<std::pair<Component, int>> rows_read;
  };

  /// H is stored `h_lag` before Ez: half a step when stepping, and nothing for the start-up's time
  /// derivatives. The right-hand side of Ez is taken as much after it, and the prescribed values are those
  /// for the time 2 h_lag later. The start-up runs backwards in time, so it has no damping.
  Closure(const Model& model, const Method& method, double h_lag, std::span<const grid::Tile> tiles,
          const schedule::Workers& workers);

  [[nodiscard]] const Drives& drives() const { return drives_; }
  void visit_state(const Archive& archive) { drives_.visit_state(archive); }
  /// Absent in a staircase run.
  [[nodiscard]] const std::optional<PatchSet>& patches() const { return patches_; }
  [[nodiscard]] const std::vector<Batch>& batches() const { return batches_; }
  [[nodiscard]] const Row& row(Component component, int j) const {
    return rows_[grid::number_of(component)][j + grid::Lattice::halo];
  }
  /// The batch that fills a slot, or -1 for a signal.
  [[nodiscard]] int batch_of(int slot) const { return batch_of_slot_[slot]; }
  [[nodiscard]] std::span<double> slots() { return steps_[0].slots; }
  [[nodiscard]] std::span<const double> slots(int pass_step) const { return steps_[pass_step].slots; }

  /// Readies one step of a pass. Each has slots of its own, as they are under way together.
  void fill_signals(double step_time, int pass_step);
  void fill_batch(int batch, const grid::FieldStore& fields, int pass_step);
  /// Both, for the first step of a pass.
  void fill_all(const grid::FieldStore& fields, double step_time, const schedule::Workers& workers);

  /// Adds shares[k] times the row's increments to the k-th level of the component.
  void add_increments(Component component, int j, grid::FieldStore& fields, std::span<const double> shares,
                      int pass_step) const;
  void set_prescribed(Component component, int j, grid::FieldStore& fields, int pass_step) const;

 private:
  struct Step {
    double time = 0;
    std::vector<double> slots;
  };

  [[nodiscard]] int new_slot(int batch);
  [[nodiscard]] int batch_near(double y) const;
  void add_corrections(const Method& method, double h_lag, const schedule::Workers& workers);
  void add_damping(const Method& method, const schedule::Workers& workers);
  void pack_weights();
  void add_drives(DriveSite::Kind kind, const schedule::Workers& workers);

  const Model& model_;
  kernels::KernelSet kernels_;
  std::vector<grid::Tile> tiles_;
  int gauss_instants_;
  Drives drives_;
  std::optional<PatchSet> patches_;
  std::vector<Batch> batches_;
  std::array<std::vector<Row>, 3> rows_;
  std::vector<int> batch_of_slot_;
  std::vector<Step> steps_;
};

}  // namespace seamwave::schemes::cfm
