#include "schemes/conservative/readout/field_reader.hpp"

namespace seamwave::schemes::conservative {

FieldWeights::FieldWeights(const grid::Lattice& lattice, const NodeWeights& weights, int time_derivatives)
    : z_parity_(time_derivatives % 2 == 0 ? -1 : 1) {
  for (int part = 0; part < 3; ++part) {
    for (std::size_t k = 0; k < weights.nodes.size(); ++k) {
      const double weight = weights.weights[part][k];
      if (weight != 0) terms_[part].push_back({lattice.offset(weights.nodes[k]), weight});
    }
  }
}

std::array<patch::TaylorForm, 3> FieldWeights::forms(Medium medium, double dt, Derivative derivative) {
  const double speed_squared = 1 / (medium.epsilon * medium.mu);
  const auto form_for = [&](double factor, int dx, int dy, int time_derivatives) {
    patch::TaylorForm form = patch::of_derivative(patch::value_at({}), derivative.x + dx, derivative.y + dy);
    for (int k = 0; k < time_derivatives / 2; ++k)
      form = patch::combine(speed_squared, patch::of_laplacian(form), 0, {});
    const bool is_odd = time_derivatives % 2 == 1;
    factor /= is_odd ? dt : 2;
    return patch::combine(factor, form, -factor * speed_squared * dt * dt / (is_odd ? 24 : 8),
                          patch::of_laplacian(form));
  };
  return {form_for(-1 / medium.mu, 0, 1, derivative.t), form_for(1 / medium.mu, 1, 0, derivative.t),
          form_for(1, 0, 0, derivative.t + 1)};
}

double FieldWeights::read(Component component, Levels levels, std::ptrdiff_t shift) const {
  const double sign = parity(component);
  double sum = 0;
  for (const auto& [offset, weight] : terms_[grid::number_of(component)]) {
    sum += weight * (levels.after[offset + shift] + sign * levels.before[offset + shift]);
  }
  return sum;
}

void FieldWeights::read_along(Component component, Levels levels, std::ptrdiff_t shift,
                              std::span<double> values) const {
  // Blocks of a fixed size, which the compiler keeps in vector registers.
  constexpr std::ptrdiff_t block = 8;
  const double sign = parity(component);
  std::ptrdiff_t i = 0;
  for (; i + block <= std::ssize(values); i += block) {
    std::array<double, block> sums{};
    for (const auto& [offset, weight] : terms_[grid::number_of(component)]) {
      const double* after = levels.after + offset + shift + i;
      const double* before = levels.before + offset + shift + i;
#pragma GCC unroll 8
      for (int k = 0; k < block; ++k) sums[k] += weight * (after[k] + sign * before[k]);
    }
    std::copy(sums.begin(), sums.end(), values.begin() + i);
  }
  for (; i < std::ssize(values); ++i) values[i] = read(component, levels, shift + i);
}

Fields FieldWeights::read(Levels levels) const {
  return {read(Component::x, levels), read(Component::y, levels), read(Component::z, levels)};
}

FieldReader::FieldReader(const Model& model, const WaveOperator& wave_operator, const Design& design,
                         const LocalSolutions& solutions, const schedule::Workers& workers)
    : model_(model), workers_(workers), reconstruction_(model, wave_operator, design, solutions) {}

FieldWeights FieldReader::weights_for(const Request& request) const {
  const auto forms = FieldWeights::forms(medium_in(model_, request.region), model_.dt, request.derivative);
  return {model_.lattice, reconstruction_.weights(request.at, request.region, forms), request.derivative.t};
}

void FieldReader::fill(Component component, Levels levels, std::vector<double>& values) const {
  std::call_once(is_fitted_, [&] {
    fitted_ = fit_nodes(model_, reconstruction_, workers_);
    for (int region = 0; region < static_cast<int>(model_.materials.size()); ++region) {
      const auto forms = FieldWeights::forms(medium_in(model_, region), model_.dt, {});
      by_region_.emplace_back(model_.lattice, reconstruction_.interpolate(position_of({}), forms), 0);
    }
  });
  const int nx = model_.lattice.x().cells;
  const std::ptrdiff_t stride = model_.lattice.stride();
  const double sign = by_region_.front().parity(component);
  workers_.for_each(model_.lattice.y().cells, [&](std::size_t row) {
    const int j = static_cast<int>(row);
    for (const auto& run : model_.regions.row(Component::z, j, 0, nx)) {
      by_region_[run.region].read_along(component, levels, j * stride + run.begin,
                                        std::span(values).subspan(row * nx + run.begin, run.end - run.begin));
    }
    const NodeSet& nodes = fitted_->nodes;
    for (int k = nodes.first_in_row(j); k < nodes.first_in_row(j + 1); ++k) {
      const auto& weights = fitted_->weights[j][k - nodes.first_in_row(j)][grid::number_of(component)];
      const std::ptrdiff_t center = model_.lattice.offset(nodes[k]);
      // Several sums, so that none waits for another.
      std::array<double, 4> sums{};
#pragma GCC unroll 37
      for (int point = 0; point < band_points; ++point) {
        const std::ptrdiff_t at = center + band_offsets[point].j * stride + band_offsets[point].i;
        sums[point % 4] += weights[point] * (levels.after[at] + sign * levels.before[at]);
      }
      values[row * nx + nodes[k].i] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    }
  });
}

}  // namespace seamwave::schemes::conservative
