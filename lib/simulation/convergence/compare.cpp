#include "simulation/convergence/compare.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "simulation/convergence/estimate.hpp"
#include "simulation/monitors/interpolation.hpp"

namespace seamwave::simulation {

namespace {

/// A series at any time, from the samples about it.
std::optional<double> value_at(const std::vector<double>& times, const std::vector<double>& values,
                               double time) {
  const std::ptrdiff_t size = std::ssize(times);
  // One run's last sample may be up to a stride before another's.
  if (size < 2 || values.empty() || time > 2 * times[size - 1] - times[size - 2]) return {};
  const std::ptrdiff_t count = std::min<std::ptrdiff_t>(size, time > times.back() ? 4 : 8);
  const std::ptrdiff_t after = std::ranges::lower_bound(times, time) - times.begin();
  const std::ptrdiff_t first = std::clamp<std::ptrdiff_t>(after - count / 2, 0, size - count);
  std::vector<double> weights(count);
  geometry::lagrange_weights(std::span(times).subspan(first, count), time, weights);
  double sum = 0;
  for (std::ptrdiff_t k = 0; k < count; ++k) sum += weights[k] * values[first + k];
  return sum;
}

/// The root mean square of coarse - fine, on the coarse nodes that are clear of interfaces.
template <class Value>
std::optional<double> difference(const FieldGrid& coarse_grid, const std::vector<Value>& coarse,
                                 const FieldGrid& fine_grid, const std::vector<Value>& fine) {
  constexpr int points = 6;
  const auto stencil = [&](double Point::*axis, int node, int count) {
    const double at = coarse_grid.origin.*axis + node * coarse_grid.spacing - fine_grid.origin.*axis;
    return Interpolation(at / fine_grid.spacing, points, 0, count - 1);
  };
  std::vector<Interpolation> columns;
  columns.reserve(coarse_grid.nx);
  for (int i = 0; i < coarse_grid.nx; ++i) columns.push_back(stencil(&Point::x, i, fine_grid.nx));
  double sum = 0;
  double count = 0;
  for (int j = 0, node = 0; j < coarse_grid.ny; ++j) {
    const Interpolation rows = stencil(&Point::y, j, fine_grid.ny);
    for (int i = 0; i < coarse_grid.nx; ++i, ++node) {
      Value value{};
      bool is_clear = true;
      for (std::int64_t row = rows.first; row < rows.end(); ++row) {
        for (std::int64_t column = columns[i].first; column < columns[i].end(); ++column) {
          const std::int64_t k = row * fine_grid.nx + column;
          value += rows.weight_of(row) * columns[i].weight_of(column) * fine[k];
          is_clear = is_clear && fine_grid.regions[k] == coarse_grid.regions[node];
        }
      }
      if (!is_clear) continue;
      sum += std::norm(value - coarse[node]);
      ++count;
    }
  }
  return count > 0 ? std::optional(std::sqrt(sum / count)) : std::nullopt;
}

template <class Value>
double root_mean_square(const std::vector<Value>& values) {
  double sum = 0;
  for (const Value& value : values) sum += std::norm(value);
  return std::sqrt(sum / static_cast<double>(values.size()));
}

const std::vector<std::complex<double>>& whole_z(const FieldSpectrum& spectrum) { return spectrum.z; }

std::vector<std::complex<double>> whole_z(const FieldFrame& frame) {
  std::vector<std::complex<double>> z(frame.z.begin(), frame.z.end());
  for (std::size_t k = 0; k < frame.z_imag.size(); ++k) z[k].imag(frame.z_imag[k]);
  return z;
}

double distance(const Mode& a, const Mode& b) {
  const auto complex_frequency = [](const Mode& mode) {
    return std::complex(mode.frequency, mode.q ? mode.frequency / (2 * *mode.q) : 0);
  };
  return std::abs(complex_frequency(a) - complex_frequency(b));
}

/// The nearest mode on a coarser grid, unless another of `siblings` has a far better claim to it.
const Mode* counterpart(const Mode& mode, const std::vector<Mode>& siblings,
                        const std::vector<Mode>& coarser) {
  if (coarser.empty()) return nullptr;
  const Mode& nearest =
      *std::ranges::min_element(coarser, {}, [&](const Mode& other) { return distance(mode, other); });
  const double gap = distance(mode, nearest);
  const bool is_taken = std::ranges::any_of(siblings, [&](const Mode& rival) {
    return 3 * distance(rival, nearest) < gap && distance(rival, mode) > 1e-3 * mode.frequency;
  });
  return is_taken || gap > 0.05 * mode.frequency ? nullptr : &nearest;
}

class Comparison {
 public:
  Comparison(std::span<const Results> runs, std::size_t monitor, double highest_index)
      : runs_(runs),
        monitor_(monitor),
        index_(highest_index),
        order_(runs.back().scheme == Scheme::cfm_yee ? 2 : 4) {}

  MonitorEstimates operator()(const ProbeResult& finest) const {
    MonitorEstimates estimates = of_series(finest, &ProbeResult::values);
    if (finest.imag.empty()) return estimates;
    const MonitorEstimates imaginary = of_series(finest, &ProbeResult::imag);
    for (std::size_t k = 0; k < estimates.values.size(); ++k) {
      std::optional<double>& error = estimates.values[k].error;
      if (error) error = std::hypot(*error, imaginary.values[k].error.value_or(0));
    }
    return estimates;
  }
  MonitorEstimates operator()(const EnergyResult& finest) const {
    return of_series(finest, &EnergyResult::energy);
  }
  MonitorEstimates operator()(const FluxResult& finest) const {
    return of_spectrum(finest, &FluxResult::flux);
  }
  MonitorEstimates operator()(const ScatteringResult& finest) const {
    return of_spectrum(finest, &ScatteringResult::width);
  }

  MonitorEstimates operator()(const FieldResult& finest) const {
    MonitorEstimates estimates;
    const auto add = [&](const auto& field, auto list, auto key) {
      Estimate entry = estimate([&](std::size_t run) -> std::optional<double> {
        if (run + 1 == runs_.size()) return 0;
        const auto& fields = data_of<FieldResult>(run).*list;
        const auto same = std::ranges::find(fields, field.*key, key);
        if (same == fields.end()) return {};
        return difference(runs_[run].grid, whole_z(*same), runs_.back().grid, whole_z(field));
      });
      entry.value = root_mean_square(whole_z(field));
      estimates.values.push_back(entry);
    };
    for (const FieldFrame& frame : finest.frames) add(frame, &FieldResult::frames, &FieldFrame::time);
    for (const FieldSpectrum& each : finest.spectra)
      add(each, &FieldResult::spectra, &FieldSpectrum::frequency);
    return estimates;
  }

  MonitorEstimates operator()(const ResonanceResult& finest) const {
    MonitorEstimates estimates;
    for (const Mode& mode : finest.modes) {
      std::vector<const Mode*> chain(runs_.size(), &mode);
      for (std::size_t run = runs_.size() - 1; run > 0; --run) {
        chain[run - 1] = chain[run] == nullptr ? nullptr
                                               : counterpart(*chain[run], data_of<ResonanceResult>(run).modes,
                                                             data_of<ResonanceResult>(run - 1).modes);
      }
      const auto of = [&](auto member, double unseen) {
        Estimate entry = estimate([&](std::size_t run) {
          return chain[run] == nullptr ? std::nullopt : std::optional<double>(chain[run]->*member);
        });
        if (entry.error) *entry.error += unseen;
        return entry;
      };
      const double hidden =
          hidden_error(2 * std::numbers::pi * mode.frequency * index_ / runs_.back().resolution, order_);
      ModeEstimate entry{
          of(&Mode::frequency, (mode.error + hidden) * mode.frequency), {}, of(&Mode::amplitude, 0)};
      // Q = f / (2 Im f), and the fit's error may all be in the imaginary part. Radiation escapes by
      // tunnelling, so Q is about log(Q) times as sensitive to a shift of the frequency as the frequency
      // itself.
      if (const auto q = mode.q) entry.q = of(&Mode::q, 2 * *q * (mode.error * *q + hidden * std::log(*q)));
      estimates.modes.push_back(entry);
    }
    return estimates;
  }

 private:
  template <class Result>
  [[nodiscard]] const Result& data_of(std::size_t run) const {
    return std::get<Result>(runs_[run].monitors[monitor_].data);
  }

  /// From the runs for which value_in(run) gives a value, which the finest must.
  template <class Function>
  [[nodiscard]] Estimate estimate(Function value_in) const {
    std::vector<GridValue> values;
    for (std::size_t run = runs_.size() - std::min<std::size_t>(runs_.size(), 3); run < runs_.size(); ++run) {
      if (const std::optional<double> value = value_in(run))
        values.push_back({runs_[run].resolution, *value});
    }
    return estimate_from(values, order_);
  }

  template <class Result>
  [[nodiscard]] MonitorEstimates of_series(const Result& finest, std::vector<double> Result::*values) const {
    MonitorEstimates estimates;
    for (std::size_t k = 0; k < finest.times.size(); ++k) {
      estimates.values.push_back(estimate([&](std::size_t run) {
        const auto& series = data_of<Result>(run);
        return &series == &finest ? (finest.*values)[k]
                                  : value_at(series.times, series.*values, finest.times[k]);
      }));
    }
    return estimates;
  }

  template <class Result>
  [[nodiscard]] MonitorEstimates of_spectrum(const Result& finest,
                                             std::vector<double> Result::*values) const {
    MonitorEstimates estimates;
    for (std::size_t k = 0; k < finest.frequencies.size(); ++k) {
      estimates.values.push_back(
          estimate([&](std::size_t run) { return (data_of<Result>(run).*values)[k]; }));
    }
    return estimates;
  }

  std::span<const Results> runs_;
  std::size_t monitor_;
  double index_;
  int order_;
};

}  // namespace

MonitorEstimates compare_runs(std::span<const Results> runs, std::size_t monitor, double highest_index) {
  const MonitorResult& finest = runs.back().monitors[monitor];
  MonitorEstimates estimates = std::visit(Comparison(runs, monitor, highest_index), finest.data);
  estimates.name = finest.name;
  return estimates;
}

}  // namespace seamwave::simulation
