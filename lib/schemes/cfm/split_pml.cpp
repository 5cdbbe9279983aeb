#include "schemes/cfm/split_pml.hpp"

#include <cmath>

namespace seamwave::schemes::cfm {

SplitPml::Rates SplitPml::rates_along(const LayerPair& layers, Half half) const {
  const auto rate = [&](double position) {
    const double loss = (layers.sigma(position) + layers.loss(position)) * model_.dt / 2;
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
      passive_(model, shares_),
      along_x_{rates_along(model.layers.x, before), rates_along(model.layers.x, after)},
      along_y_{rates_along(model.layers.y, before), rates_along(model.layers.y, after)},
      no_rates_(model.lattice.x().cells),
      rows_(model.lattice.y().cells) {
  const LayerPair& x = model.layers.x;
  const std::ptrdiff_t levels = method.fourth_order ? kernels::Multistep::levels : 1;
  std::ptrdiff_t size = 0;
  for (std::size_t j = 0; j < rows_.size(); ++j) {
    const auto add = [&](int begin, int count) {
      rows_[j].push_back({begin, count, size});
      size += levels * count;
    };
    if (model.layers.y.is_pml() && along_y_[before].at_centers[j] > 0) {
      add(0, x.cells);
    } else if (x.is_pml()) {
      add(0, x.stretched);
      add(x.cells - x.stretched, x.stretched);
    }
  }
  split_.resize({static_cast<std::size_t>(size)});
}

void SplitPml::damp(Half half, Component component, int j, grid::FieldStore& fields) {
  double* row = fields.array(grid::number_of(component)) + model_.lattice.offset({0, j});
  const kernels::DampedRun whole{.field = row,
                                 .level_stride = 3 * model_.lattice.array_size(),
                                 .count = model_.lattice.updated(component).i_end,
                                 // The multistep method's step moves each partial sum down one level.
                                 .first_level = half == before && shares_.size() > 1 ? 1 : 0,
                                 .shares = shares_};
  stretch(half, component, j, whole);
  passive_.damp_normal(half, component, j, whole);
  if (!model_.layers.x.is_absorber && !model_.layers.y.is_absorber) return;
  absorb(half, component, j, whole);
  if (component != Component::z) return;
  for (const Span& span : rows_[j]) {
    kernels::DampedRun part = whole;
    part.field = &split_(span.split);
    part.level_stride = part.count = span.count;
    absorb(half, component, j, part);
  }
}

void SplitPml::stretch(Half half, Component component, int j, const kernels::DampedRun& row) {
  const LayerPair& x = model_.layers.x;
  const bool has_y = model_.layers.y.is_pml();
  const Rates& along_x = along_x_[half];
  const Rates& along_y = along_y_[half];
  const auto run = [&](int begin, int count, const double* rates_x, double rate_y, double* split = nullptr) {
    const kernels::DampedRun nodes{row.field + begin, row.level_stride, split, rates_x, rate_y, count,
                                   row.first_level,   shares_};
    if (passive_.is_shifted()) return passive_.stretch(half, component, {begin, j}, nodes);
    kernel_(nodes);
  };
  if (component == Component::z) {
    for (const Span& span : rows_[j]) {
      run(span.begin, span.count, x.is_pml() ? &along_x.at_centers[span.begin] : no_rates_.data(),
          has_y ? along_y.at_centers[j] : 0, &split_(span.split));
    }
  } else if (component == Component::x) {
    if (has_y && along_y.at_faces[j] > 0) run(0, x.cells, nullptr, along_y.at_faces[j]);
  } else if (x.is_pml()) {
    for (const int begin : {0, x.cells + 1 - x.stretched})
      run(begin, x.stretched, &along_x.at_faces[begin], 0);
  }
}

void SplitPml::absorb(Half half, Component component, int j, const kernels::DampedRun& nodes) const {
  const auto rates_of = [&](const Rates& rates, Component on_faces) -> const std::vector<double>& {
    return component == on_faces ? rates.at_faces : rates.at_centers;
  };
  if (model_.layers.y.is_absorber) {
    kernels::DampedRun run = nodes;
    run.rate_y = rates_of(along_y_[half], Component::x)[j];
    if (run.rate_y > 0) kernel_(run);
  }
  const LayerPair& x = model_.layers.x;
  if (!x.is_absorber) return;
  // Beside an absorber along x, the split part is kept on whole rows.
  const int depth = static_cast<int>(std::ceil(x.thickness));
  for (const int first : {0, nodes.count - depth}) {
    kernels::DampedRun run = nodes;
    run.field += first;
    run.count = depth;
    run.rates_x = &rates_of(along_x_[half], Component::y)[first];
    kernel_(run);
  }
}

void SplitPml::advance_split(kernels::CurlKernel kernel, int j, const grid::FieldStore& source) {
  for (const Span& span : rows_[j])
    sweep_.advance_split(kernel, j, span.begin, span.count, source, &split_(span.split));
}

// Release 1 gave all to the other part.
bool SplitPml::shares_sources(int j) const {
  return model_.layers.y.is_pml() && along_y_[before].at_centers[j] > 0 &&
         model_.revision != Revision::release_1;
}

double SplitPml::share_at(grid::Node node) const {
  const double rate_x = model_.layers.x.is_pml() ? along_x_[before].at_centers[node.i] : 0;
  const double rate_y = along_y_[before].at_centers[node.j];
  return rate_y / (rate_x + rate_y);
}

void SplitPml::add_to_split(grid::Node node, double increment) {
  const Span& row = rows_[node.j].front();
  for (int level = 0; level < std::ssize(shares_); ++level)
    split_(row.split + level * std::ptrdiff_t{row.count} + node.i) +=
        shares_[level] * share_at(node) * increment;
}

void SplitPml::start_split(int j, const grid::FieldStore& fields) {
  if (j < 0 || j >= std::ssize(rows_) || model_.revision == Revision::release_1) return;
  const double* values = fields.array(grid::number_of(Component::z)) + model_.lattice.offset({0, j});
  const bool has_share = shares_sources(j);
  for (const Span& span : rows_[j]) {
    for (int i = span.begin; i < span.begin + span.count; ++i)
      split_(span.split + i - span.begin) = has_share ? share_at({i, j}) * values[i] : 0;
  }
}

}  // namespace seamwave::schemes::cfm
