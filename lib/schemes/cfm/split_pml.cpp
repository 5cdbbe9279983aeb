#include "schemes/cfm/split_pml.hpp"

namespace seamwave::schemes::cfm {

SplitPml::Rates SplitPml::rates_along(const LayerPair& layers, Half half) const {
  const auto rate = [&](double position) {
    const double loss = layers.sigma(position) * model_.dt / 2;
    return half == before ? loss : loss / (1 + shares_[0] * loss);
  };
  Rates rates;
  for (int k = 0; k <= layers.cells; ++k) {
    rates.at_centers.push_back(rate(k + 0.5));
    rates.at_faces.push_back(rate(k));
  }
  return rates;
}

SplitPml::SplitPml(const Model& model, const Method& method, const CurlSweep& sweep)
    : model_(model),
      sweep_(sweep),
      kernel_(kernels::best_kernels().damp),
      shares_(increment_shares(method.fourth_order)),
      along_x_{rates_along(model.layers.x, before), rates_along(model.layers.x, after)},
      along_y_{rates_along(model.layers.y, before), rates_along(model.layers.y, after)},
      rows_(model.lattice.y().cells) {
  const LayerPair& x = model.layers.x;
  const std::ptrdiff_t levels = method.fourth_order ? kernels::Multistep::levels : 1;
  std::ptrdiff_t size = 0;
  for (std::size_t j = 0; j < rows_.size(); ++j) {
    const auto add = [&](int begin, int count) {
      rows_[j].push_back({begin, count, size});
      size += levels * count;
    };
    if (along_y_[before].at_centers[j] > 0) {
      add(0, x.cells);
    } else if (x.exist()) {
      add(0, x.stretched);
      add(x.cells - x.stretched, x.stretched);
    }
  }
  split_.resize(size);
}

void SplitPml::damp(Half half, Component component, int j, grid::FieldStore& fields) {
  const LayerPair& x = model_.layers.x;
  const Rates& along_x = along_x_[half];
  const Rates& along_y = along_y_[half];
  double* row = fields.array(grid::number_of(component)) + model_.lattice.offset({0, j});
  // The multistep method's step moves each partial sum down one level.
  const int first_level = half == before && shares_.size() > 1 ? 1 : 0;
  const auto run = [&](int begin, int count, const double* rates_x, double rate_y,
                       std::ptrdiff_t split = -1) {
    kernel_({row + begin, 3 * model_.lattice.array_size(), split < 0 ? nullptr : &split_[split], rates_x,
             rate_y, count, first_level, shares_});
  };
  if (component == Component::z) {
    for (const Span& span : rows_[j])
      run(span.begin, span.count, &along_x.at_centers[span.begin], along_y.at_centers[j], span.split);
  } else if (component == Component::x) {
    if (along_y.at_faces[j] > 0) run(0, x.cells, nullptr, along_y.at_faces[j]);
  } else if (x.exist()) {
    for (const int begin : {0, x.cells + 1 - x.stretched})
      run(begin, x.stretched, &along_x.at_faces[begin], 0);
  }
}

void SplitPml::advance_split(kernels::CurlKernel kernel, int j, const grid::FieldStore& source) {
  for (const Span& span : rows_[j])
    sweep_.advance_split(kernel, j, span.begin, span.count, source, &split_[span.split]);
}

}  // namespace seamwave::schemes::cfm
