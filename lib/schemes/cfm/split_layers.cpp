#include "schemes/cfm/split_layers.hpp"

#include <cmath>

namespace seamwave::schemes::cfm {

namespace {

std::array<std::vector<double>, 2> factors_along(const AxisLayers& layers, double dt) {
  // At zero frequency the difference of a field that decays at the rate q is 2 sinh(q dt / 2) / dt times the
  // field, and it is this that must equal sigma.
  const auto factor = [&](double position) { return std::exp(-std::asinh(layers.sigma(position) * dt / 2)); };
  std::array<std::vector<double>, 2> factors;
  for (int k = 0; k <= layers.cells; ++k) {
    factors[0].push_back(factor(k + 0.5));
    factors[1].push_back(factor(k));
  }
  return factors;
}

}  // namespace

SplitLayers::SplitLayers(const Model& model, const Method& method, const CurlSweep& sweep)
    : model_(model),
      sweep_(sweep),
      kernel_(kernels::best_kernels().damp),
      levels_(method.fourth_order ? kernels::Multistep::levels : 1),
      along_x_(factors_along(model.layers.x, model.dt)),
      along_y_(factors_along(model.layers.y, model.dt)),
      rows_(model.lattice.y().cells) {
  const AxisLayers& x = model.layers.x;
  std::ptrdiff_t size = 0;
  for (std::size_t j = 0; j < rows_.size(); ++j) {
    const auto add = [&](int begin, int count) {
      rows_[j].push_back({begin, count, size});
      size += static_cast<std::ptrdiff_t>(levels_) * count;
    };
    if (along_y_[0][j] < 1) {
      add(0, x.cells);
    } else if (x.exist()) {
      add(0, x.stretched);
      add(x.cells - x.stretched, x.stretched);
    }
  }
  split_.resize(size);
}

void SplitLayers::damp(Component component, int j, grid::FieldStore& fields) {
  const AxisLayers& x = model_.layers.x;
  double* row = fields.array(grid::number_of(component)) + model_.lattice.offset({0, j});
  const auto run = [&](int begin, int count, const double* along_x, double along_y, double* split = nullptr) {
    kernel_({row + begin, 3 * model_.lattice.array_size(), split, along_x, along_y, count, levels_});
  };
  if (component == Component::z) {
    for (const Span& span : rows_[j]) run(span.begin, span.count, &along_x_[0][span.begin], along_y_[0][j], &split_[span.split]);
  } else if (component == Component::x) {
    if (along_y_[1][j] < 1) run(0, x.cells, nullptr, along_y_[1][j]);
  } else if (x.exist()) {
    for (const int begin : {0, x.cells + 1 - x.stretched}) run(begin, x.stretched, &along_x_[1][begin], 1);
  }
}

void SplitLayers::advance_split(kernels::CurlKernel kernel, int j, const grid::FieldStore& source) {
  for (const Span& span : rows_[j]) sweep_.advance_split(kernel, j, span.begin, span.count, source, &split_[span.split]);
}

}  // namespace seamwave::schemes::cfm
