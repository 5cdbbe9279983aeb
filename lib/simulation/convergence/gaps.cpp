#include "simulation/convergence/gaps.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "geometry/plane.hpp"
#include "simulation/monitors/interpolation.hpp"

namespace seamwave::simulation {

namespace {

using Complex = std::complex<double>;

/// A series at any time, from the samples about it. `imag` may be empty.
std::optional<Complex> value_at(const std::vector<double>& times, const std::vector<double>& values,
                                const std::vector<double>& imag, double time) {
  const std::ptrdiff_t size = std::ssize(times);
  // One run's last sample may be up to a stride before another's.
  if (size < 2 || time > 2 * times[size - 1] - times[size - 2]) return {};
  const std::ptrdiff_t count = std::min<std::ptrdiff_t>(size, time > times.back() ? 4 : 8);
  const std::ptrdiff_t after = std::ranges::lower_bound(times, time) - times.begin();
  const std::ptrdiff_t first = std::clamp<std::ptrdiff_t>(after - count / 2, 0, size - count);
  std::vector<double> weights(count);
  geometry::lagrange_weights(std::span(times).subspan(first, count), time, weights);
  Complex sum;
  for (std::ptrdiff_t k = 0; k < count; ++k)
    sum += weights[k] * Complex(values[first + k], imag.empty() ? 0 : imag[first + k]);
  return sum;
}

std::optional<Complex> value_at(const ProbeResult& probe, double time) {
  return value_at(probe.times, probe.values, probe.imag, time);
}

std::optional<Complex> value_at(const EnergyResult& energy, double time) {
  return value_at(energy.times, energy.energy, {}, time);
}

std::vector<Complex> whole_z(const FieldFrame& frame) {
  std::vector<Complex> z(frame.z.begin(), frame.z.end());
  for (std::size_t k = 0; k < frame.z_imag.size(); ++k) z[k].imag(frame.z_imag[k]);
  return z;
}

double root_mean_square(const std::vector<Complex>& values) {
  double sum = 0;
  for (const Complex value : values) sum += std::norm(value);
  return std::sqrt(sum / static_cast<double>(values.size()));
}

class GapFinder {
 public:
  GapFinder(const Reading& coarser, const Reading& finer, const Box& region)
      : coarser_(coarser), finer_(finer), region_(region) {}

  std::vector<Gap> operator()(const ProbeResult& pattern) const { return of_series(pattern); }
  std::vector<Gap> operator()(const EnergyResult& pattern) const { return of_series(pattern); }
  std::vector<Gap> operator()(const FluxResult& /*pattern*/) const { return of_spectrum(); }
  std::vector<Gap> operator()(const ScatteringResult& /*pattern*/) const { return of_spectrum(); }
  std::vector<Gap> operator()(const ResonanceResult& /*pattern*/) const { return {}; }

  std::vector<Gap> operator()(const FieldResult& pattern) const {
    const auto& coarse = std::get<FieldResult>(coarser_.result->data);
    const auto& fine = std::get<FieldResult>(finer_.result->data);
    std::vector<Gap> gaps;
    for (const FieldFrame& frame : pattern.frames) {
      const auto one =
          std::ranges::find(coarse.frames, time_with_lead(frame.time, coarser_.lead), &FieldFrame::time);
      const auto other =
          std::ranges::find(fine.frames, time_with_lead(frame.time, finer_.lead), &FieldFrame::time);
      const bool have_both = one != coarse.frames.end() && other != fine.frames.end();
      gaps.push_back(have_both ? of_fields(whole_z(*one), whole_z(*other), 1) : Gap{});
    }
    for (std::size_t f = 0; f < pattern.spectra.size(); ++f) {
      const double phase =
          2 * std::numbers::pi * pattern.spectra[f].frequency * (coarser_.lead - finer_.lead);
      gaps.push_back(of_fields(coarse.spectra.at(f).z, fine.spectra.at(f).z, std::polar(1.0, phase)));
    }
    return gaps;
  }

 private:
  template <class Result>
  [[nodiscard]] std::vector<Gap> of_series(const Result& pattern) const {
    std::vector<Gap> gaps;
    for (const double time : pattern.times) {
      const auto value_in = [&](const Reading& run) {
        return value_at(std::get<Result>(run.result->data), time_with_lead(time, run.lead));
      };
      const auto one = value_in(coarser_);
      const auto other = value_in(finer_);
      gaps.push_back(one && other ? std::abs(*one - *other) : Gap{});
    }
    return gaps;
  }

  [[nodiscard]] std::vector<Gap> of_spectrum() const {
    const std::vector<double> one = values_of(*coarser_.result);
    const std::vector<double> other = values_of(*finer_.result);
    std::vector<Gap> gaps(one.size());
    for (std::size_t k = 0; k < one.size(); ++k) gaps[k] = std::abs(one[k] - other.at(k));
    return gaps;
  }

  /// Of turn * coarse - fine.
  [[nodiscard]] Gap of_fields(const std::vector<Complex>& coarse, const std::vector<Complex>& fine,
                              Complex turn) const {
    const FieldGrid& coarse_grid = *coarser_.grid;
    const FieldGrid& fine_grid = *finer_.grid;
    // Two runs at one resolution share their nodes.
    const int points = fine_grid.spacing > 0.999 * coarse_grid.spacing ? 2 : 6;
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
        if (!geometry::contains(region_, coarse_grid.origin + coarse_grid.spacing * Point{1.0 * i, 1.0 * j}))
          continue;
        Complex value;
        bool is_clear = true;
        for (std::int64_t row = rows.first; row < rows.end(); ++row) {
          for (std::int64_t column = columns[i].first; column < columns[i].end(); ++column) {
            const std::int64_t k = row * fine_grid.nx + column;
            value += rows.weight_of(row) * columns[i].weight_of(column) * fine[k];
            is_clear = is_clear && fine_grid.regions[k] == coarse_grid.regions[node];
          }
        }
        if (!is_clear) continue;
        sum += std::norm(value - turn * coarse[node]);
        ++count;
      }
    }
    return count > 0 ? std::sqrt(sum / count) : Gap{};
  }

  const Reading& coarser_;
  const Reading& finer_;
  const Box& region_;
};

}  // namespace

double half_width(const Mode& mode) { return mode.q ? mode.frequency / (2 * *mode.q) : 0; }

double distance(const Mode& a, const Mode& b) {
  return std::hypot(a.frequency - b.frequency, half_width(a) - half_width(b));
}

std::vector<double> values_of(const MonitorResult& result) {
  if (const auto* probe = std::get_if<ProbeResult>(&result.data)) return probe->values;
  if (const auto* energy = std::get_if<EnergyResult>(&result.data)) return energy->energy;
  if (const auto* flux = std::get_if<FluxResult>(&result.data)) return flux->flux;
  if (const auto* scattering = std::get_if<ScatteringResult>(&result.data)) return scattering->width;
  std::vector<double> values;
  if (const auto* field = std::get_if<FieldResult>(&result.data)) {
    for (const FieldFrame& frame : field->frames) values.push_back(root_mean_square(whole_z(frame)));
    for (const FieldSpectrum& spectrum : field->spectra) values.push_back(root_mean_square(spectrum.z));
  }
  return values;
}

std::vector<Gap> gaps_between(const Reading& coarser, const Reading& finer, const MonitorResult& pattern,
                              const Box& region) {
  if (coarser.result == nullptr || finer.result == nullptr)
    return std::vector<Gap>(values_of(pattern).size());
  return std::visit(GapFinder(coarser, finer, region), pattern.data);
}

}  // namespace seamwave::simulation
