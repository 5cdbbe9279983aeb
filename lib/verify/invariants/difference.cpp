// Compares a scene's results with those of its image.
#include <algorithm>
#include <cmath>
#include <complex>

#include "verify/invariants/invariants.hpp"
#include "verify/invariants/signal.hpp"
#include "verify/invariants/symmetry.hpp"

namespace seamwave::verify::invariants {

namespace {

using Complex = std::complex<double>;

template <class Value>
double greatest(const std::vector<Value>& values) {
  double size = 0;
  for (const Value& value : values) size = std::max(size, std::abs(value));
  return size;
}

double share(double part, double whole) { return part == 0 ? 0 : part / whole; }

double gap(const std::vector<double>& first, const std::vector<double>& second) {
  if (first.size() != second.size()) return HUGE_VAL;
  double size = 0;
  for (std::size_t k = 0; k < first.size(); ++k) size = std::max(size, std::abs(first[k] - second[k]));
  return size;
}

FieldSpectrum complex_fields(const FieldFrame& frame) {
  const auto join = [](const std::vector<double>& real, const std::vector<double>& imag) {
    std::vector<Complex> values(real.begin(), real.end());
    for (std::size_t k = 0; k < imag.size(); ++k) values[k].imag(imag[k]);
    return values;
  };
  return {0, join(frame.x, frame.x_imag), join(frame.y, frame.y_imag), join(frame.z, frame.z_imag)};
}

/// Within two nodes of another region. It wraps round the walls, which for most of them only widens the zone.
bool is_beside_interface(const FieldGrid& grid, int i, int j) {
  for (int k = 0; k < 25; ++k) {
    const int node = (j + k / 5 - 2 + grid.ny) % grid.ny * grid.nx + (i + k % 5 - 2 + grid.nx) % grid.nx;
    if (grid.regions[node] != grid.regions[j * grid.nx + i]) return true;
  }
  return false;
}

class Comparison {
 public:
  Comparison(const Sketch& sketch, const Results& results, const Results& image, Symmetry symmetry,
             Compare what)
      : sketch_(sketch), results_(results), image_(image), symmetry_(symmetry), what_(what) {
    for (const MonitorResult& monitor : results.monitors) {
      if (what != Compare::all && std::holds_alternative<FieldResult>(monitor.data))
        is_doubted_ = is_doubted_ || doubts_in_plane_field(results, monitor.name);
      const auto* probe = std::get_if<ProbeResult>(&monitor.data);
      if (probe == nullptr) continue;
      const Signal signal(*probe);
      peak_ = std::max(peak_, signal.peak());
      spectral_peak_ = std::max(spectral_peak_, std::abs(signal.spectrum(sketch.waveform().frequency)));
    }
  }

  double operator()(const ProbeResult& first, const ProbeResult& second) const {
    return share(std::max(gap(first.values, second.values), gap(first.imag, second.imag)), peak_);
  }

  double operator()(const EnergyResult& first, const EnergyResult& second) const {
    std::vector<double> other = second.energy;
    for (std::size_t k = 0; k < std::min(first.times.size(), other.size()); ++k) {
      if (what_ == Compare::repaired && sketch_.has_near_field_at(first.times[k])) other[k] = first.energy[k];
    }
    return share(gap(first.energy, other), greatest(first.energy));
  }

  double operator()(const FieldResult& first, const FieldResult& second) const {
    if (first.frames.size() != second.frames.size() || first.spectra.size() != second.spectra.size())
      return HUGE_VAL;
    double worst = 0;
    for (std::size_t k = 0; k < first.frames.size(); ++k) {
      const FieldSpectrum fields = complex_fields(first.frames[k]);
      worst = std::max(worst, share(gap_on_grid(fields, complex_fields(second.frames[k])),
                                    std::max(peak_, greatest(fields.z))));
    }
    for (std::size_t k = 0; k < first.spectra.size(); ++k)
      worst = std::max(worst, share(gap_on_grid(first.spectra[k], second.spectra[k]),
                                    std::max(spectral_peak_, greatest(first.spectra[k].z))));
    return worst;
  }

  /// A standing wave has no flux, so the scale is also what the strongest field would carry through a cell.
  double operator()(const FluxResult& first, const FluxResult& second) const {
    return share(gap(first.flux, second.flux),
                 greatest(first.flux) + spectral_peak_ * spectral_peak_ / results_.resolution);
  }

  /// Empty space has no width, so the scale is at least a cell.
  double operator()(const ScatteringResult& first, const ScatteringResult& second) const {
    if (first.angles != second.angles) return HUGE_VAL;
    const auto count = static_cast<double>(first.angles.size());
    double worst = gap(first.width, second.width);
    for (std::size_t f = 0; f < first.pattern.size(); ++f) {
      for (std::size_t k = 0; k < first.angles.size(); ++k) {
        const double place = std::round(symmetry_.of_angle(first.angles[k]) / 360 * count);
        const auto other = static_cast<std::size_t>(std::fmod(place + count, count));
        worst = std::max(worst, std::abs(first.pattern[f][k] - second.pattern[f][other]));
      }
    }
    return worst / (greatest(first.width) + 1 / results_.resolution);
  }

  double operator()(const ResonanceResult& first, const ResonanceResult& second) const {
    return std::max(gap_to_partners(first, second), gap_to_partners(second, first));
  }

 private:
  /// z is a scalar, and the in-plane field is its gradient turned by a right angle, which a mirror reverses.
  /// That field jumps at an interface, and a node on one may fall to either side.
  [[nodiscard]] double gap_on_grid(const FieldSpectrum& first, const FieldSpectrum& second) const {
    const FieldGrid& grid = results_.grid;
    const FieldGrid& other = image_.grid;
    if (first.z.size() != second.z.size()) return HUGE_VAL;
    const double sign = symmetry_.mirrors ? -1 : 1;
    const Point x_image = sign * symmetry_.of_vector({1, 0});
    const Point y_image = sign * symmetry_.of_vector({0, 1});
    double size = 0;
    for (int j = 0, k = 0; j < grid.ny; ++j) {
      for (int i = 0; i < grid.nx; ++i, ++k) {
        if (what_ != Compare::all &&
            sketch_.is_near_current(grid.origin + grid.spacing * Point{1.0 * i, 1.0 * j}))
          continue;
        const Point at = symmetry_.of_vector({i - (grid.nx - 1) / 2.0, j - (grid.ny - 1) / 2.0}) +
                         0.5 * Point{other.nx - 1.0, other.ny - 1.0};
        const auto m = static_cast<std::size_t>(std::lround(at.y * other.nx + at.x));
        size = std::max(size, std::abs(first.z[k] - second.z[m]));
        if (grid.regions[k] != other.regions[m] || (is_doubted_ && is_beside_interface(grid, i, j))) continue;
        size = std::max({size, std::abs(x_image.x * first.x[k] + y_image.x * first.y[k] - second.x[m]),
                         std::abs(x_image.y * first.x[k] + y_image.y * first.y[k] - second.y[m])});
      }
    }
    return size;
  }

  /// How far, beyond the fits' own errors, the nearest frequency of `others` lies from each strong and
  /// well-fitted mode. A weak or doubtful mode may fall to either side of the fit's thresholds.
  [[nodiscard]] double gap_to_partners(const ResonanceResult& modes, const ResonanceResult& others) const {
    double worst = 0;
    for (const Mode& mode : modes.modes) {
      if (mode.amplitude < 0.01 * peak_ || mode.error > 1e-6) continue;
      double nearest = 1;
      for (const Mode& other : others.modes)
        nearest = std::min(nearest,
                           std::abs(other.frequency / mode.frequency - 1) - 5 * (mode.error + other.error));
      worst = std::max(worst, nearest);
    }
    return worst;
  }

  const Sketch& sketch_;
  const Results& results_;
  const Results& image_;
  Symmetry symmetry_;
  Compare what_;
  bool is_doubted_ = false;   // the in-plane field beside an interface, as the run warns
  double peak_ = 0;           // of any probe
  double spectral_peak_ = 0;  // of any probe's spectrum, at the source's frequency
};

bool is_resolved(const Sketch& sketch, const Monitor& monitor) {
  if (const auto* probe = std::get_if<ProbeMonitor>(&monitor.kind))
    return !sketch.is_near_current(probe->position);
  if (std::holds_alternative<FluxMonitor>(monitor.kind))
    return sketch.current_points.empty() || monitor.name.starts_with(role::side);
  return !std::holds_alternative<EnergyMonitor>(monitor.kind) || !sketch.has_staircase_energy();
}

}  // namespace

Difference difference_between(const Sketch& sketch, const Results& results, const Results& image,
                              Symmetry symmetry, Compare what) {
  if (results.steps != image.steps) return {HUGE_VAL, "the number of steps"};
  const Comparison compare(sketch, results, image, symmetry, what);
  Difference worst;
  for (std::size_t k = 0; k < results.monitors.size(); ++k) {
    const Monitor& monitor = sketch.frame.monitors[k];
    const bool is_doubted =
        std::holds_alternative<FluxMonitor>(monitor.kind) && doubts_in_plane_field(results, monitor.name);
    if (what != Compare::all && (is_doubted || !is_resolved(sketch, monitor))) continue;
    const double size = std::visit(
        [&]<class Result>(const Result& first) {
          return compare(first, std::get<Result>(image.monitors[k].data));
        },
        results.monitors[k].data);
    if (!(size <= worst.size)) worst = {size, results.monitors[k].name};
  }
  return worst;
}

}  // namespace seamwave::verify::invariants
