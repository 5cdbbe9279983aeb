#include "patch/cfm/patch.hpp"

#include <numeric>

namespace seamwave::patch {

namespace {

algebra::Rows rows_of(const Functional& functional, std::span<const Output> outputs) {
  algebra::Rows rows{functional.unknowns(), {}};
  for (const Output& output : outputs) {
    const auto row = rows.add();
    for (const auto& [factor, evaluation] : output) functional.add_row(row, factor, evaluation);
  }
  return rows;
}

}  // namespace

Patch::Patch(const Parameters& parameters, Layout layout)
    : parameters_(parameters),
      layout_(std::move(layout)),
      factor_(Functional(parameters_, layout_).form().matrix) {}

bool is_determined(const Parameters& parameters, const Layout& layout, const algebra::LeastSquares& factor) {
  // Across a straight interface there are (k + 2)^2 - 1 solutions of degree k, which only samples tell apart.
  // A curved one lifts their pivots above rounding, but does not determine them.
  const int solutions = (parameters.degree + 2) * (parameters.degree + 2) - 1;
  if (layout.sides.size() == 2 && std::ssize(layout.samples) < solutions) return false;
  // Below this the seminormal equations lose their accuracy.
  return factor.smallest_pivot() > 1e-7;
}

bool Patch::has_full_rank() const { return is_determined(parameters_, layout_, factor_); }

algebra::Rows Patch::weights(std::span<const Output> outputs) const {
  const Functional functional(parameters_, layout_);
  const LeastSquaresForm form = functional.form();
  const algebra::Rows on_all_rows = factor_.weights(form.matrix, rows_of(functional, outputs));
  algebra::Rows on_data{static_cast<int>(form.data_scales.size()), {}};
  for (int k = 0; k < on_all_rows.count(); ++k) {
    const auto row = on_data.add();
    for (std::size_t datum = 0; datum < row.size(); ++datum) {
      row[datum] = on_all_rows[k][datum] * form.data_scales[datum];
    }
  }
  return on_data;
}

std::vector<double> Patch::evaluate(std::span<const Output> outputs, std::span<const double> data) const {
  const Functional functional(parameters_, layout_);
  const LeastSquaresForm form = functional.form();
  algebra::Rows right_side{form.matrix.count(), {}};
  const auto scaled = right_side.add();
  for (std::size_t datum = 0; datum < data.size(); ++datum)
    scaled[datum] = data[datum] * form.data_scales[datum];

  const algebra::Rows coefficients = factor_.solve(form.matrix, right_side);
  const algebra::Rows forms = rows_of(functional, outputs);
  std::vector<double> values(outputs.size());
  for (int k = 0; k < forms.count(); ++k) {
    values[k] = std::inner_product(forms[k].begin(), forms[k].end(), coefficients.values.begin(), 0.0);
  }
  return values;
}

}  // namespace seamwave::patch
