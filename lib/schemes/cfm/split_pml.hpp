#pragma once

#include <vector>

#include "grid/array.hpp"
#include "schemes/archive.hpp"
#include "schemes/cfm/curl.hpp"
#include "schemes/cfm/method.hpp"
#include "schemes/cfm/passive_layers.hpp"

namespace seamwave::schemes::cfm {

/// The absorbing layers, in Berenger's split form.
///
/// Hy, and the part of Ez that Hy drives, decay at the rate sigma(x); Hx and the other part at sigma(y). The
/// loss -sigma (y[n] + y[n+1]) / 2 is a term of the right-hand side. It adds a real, positive number to the
/// scheme's own time difference at every frequency, so it is an exact stretch that damps the multistep
/// method's parasitic waves too. An integrating factor would shift that difference's pole instead, and
/// oblique parasitic waves would grow.
///
/// What no difference drives, a source or an initial field, goes to the two parts in the ratio of their
/// rates. That treats x and y alike, and outside the corners it makes a current the transpose of a probe.
///
/// An absorber has the same term with its own rate, on all three components and on both parts of Ez. Where
/// the layers of two axes overlap, their losses are taken in turn, and each can only take energy out.
class SplitPml {
 public:
  SplitPml(const Model& model, const Method& method, const CurlSweep& sweep);

  void damp(Half half, Component component, int j, grid::FieldStore& fields);
  /// Steps the part of Ez that Hx drives, which is kept in the layers only.
  void advance_split(kernels::CurlKernel kernel, int j, const grid::FieldStore& source);
  /// Whether that part takes any share of a source on this row.
  [[nodiscard]] bool shares_sources(int j) const;
  /// Gives it its share of an addition to dt times the right-hand side of Ez on such a row, after
  /// advance_split.
  void add_to_split(grid::Node node, double increment);
  /// Sets it to its share of Ez.
  void start_split(int j, const grid::FieldStore& fields);

  /// Row by row; within a row, span by span; within a span, level by level.
  void visit_state(const Archive& archive) {
    archive.array("split", split_.storage());
    passive_.visit_state(archive);
  }

 private:
  struct Span {
    int begin = 0;
    int count = 0;
    std::ptrdiff_t split = 0;  // where its levels start; they follow each other
  };

  struct Rates {
    std::vector<double> at_centers;
    std::vector<double> at_faces;
  };

  [[nodiscard]] Rates rates_along(const LayerPair& layers, Half half) const;
  [[nodiscard]] double share_at(grid::Node node) const;
  /// Take the losses of the PMLs and of the absorbers from one row. The run comes without its rates.
  void stretch(Half half, Component component, int j, const kernels::DampedRun& row);
  void absorb(Half half, Component component, int j, const kernels::DampedRun& nodes) const;

  const Model& model_;
  const CurlSweep& sweep_;
  void (*kernel_)(const kernels::DampedRun&);
  std::vector<double> shares_;
  PassiveLayers passive_;
  std::array<Rates, 2> along_x_;  // by half
  std::array<Rates, 2> along_y_;
  std::vector<double> no_rates_;  // the stretch along an x axis that has no PML
  std::vector<std::vector<Span>> rows_;
  grid::Array<double, 1> split_;  // rows differ in length, so they follow each other
};

}  // namespace seamwave::schemes::cfm
