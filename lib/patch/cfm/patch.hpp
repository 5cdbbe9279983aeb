#pragma once

#include <optional>
#include <span>
#include <vector>

#include "algebra/least_squares.hpp"
#include "patch/cfm/functional.hpp"

namespace seamwave::patch {

/// A sum of evaluations, each with a factor.
using Output = std::vector<std::pair<double, Evaluation>>;

/// Whether the functional, of which this is the factor, has one minimizer.
bool is_determined(const Parameters& parameters, const Layout& layout, const algebra::LeastSquares& factor);

/// One minimization problem, the paper's (4), factored once. LeastSquaresForm gives the order of its data.
class Patch {
 public:
  Patch(const Parameters& parameters, Layout layout);

  [[nodiscard]] const Parameters& parameters() const { return parameters_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  /// If not, the minimizer is not unique, and the patch must not be used.
  [[nodiscard]] bool has_full_rank() const;
  /// Row k, times the data, is output k of the minimizer.
  [[nodiscard]] algebra::Rows weights(std::span<const Output> outputs) const;
  /// The outputs of the minimizer for these data. For a single use of many outputs it is quicker than
  /// weights().
  [[nodiscard]] std::vector<double> evaluate(std::span<const Output> outputs,
                                             std::span<const double> data) const;

 private:
  Parameters parameters_;
  Layout layout_;
  algebra::LeastSquares factor_;
};

}  // namespace seamwave::patch
