#include "simulation/harmonics/harmonics.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <optional>

namespace seamwave::simulation {

namespace {

using Complex = std::complex<double>;

// In trial functions: the width of band that one fit answers for, and what it takes in on each side of that.
constexpr double window_core = 24;
constexpr double window_margin = 14;
/// Samples times trial functions: about a second's work. The rest of a longer signal is left out.
constexpr double most_work = 2e7;

/// The portion that each fit sees, as shares of the signal. The first gives the answer, and the others check
/// it.
constexpr std::array<std::array<double, 2>, 3> portions{{{0, 1}, {0.12, 1}, {0.05, 0.88}}};

double decay_of(const Pole& pole) { return -pole.omega.imag(); }
double spacing_for(double length) { return 4 * std::numbers::pi / length; }

/// Poles closer than this are one line: a twenty-fifth of what a Fourier transform resolves, or a twentieth
/// of the line's width. The grid splits a degenerate pair by that little, and only the pair's mean is well
/// determined.
double resolution_at(const Pole& pole, double length) {
  return std::max(0.25 / length, 0.1 * decay_of(pole));
}

double greatest_amplitude(const Pole& pole, double length) {
  return std::abs(pole.amplitude) * std::exp(std::clamp(-decay_of(pole) * length, 0.0, 100.0));
}

/// Each cluster becomes the one pole with the same amplitude and rate of change at sample 0.
std::vector<Harmonic> join_clusters(std::vector<Pole> poles, double length, double reach = 1) {
  std::ranges::sort(poles, std::greater<>(), [](const Pole& pole) { return std::abs(pole.amplitude); });
  std::vector<Harmonic> lines;
  for (auto first = poles.begin(); first != poles.end();) {
    const Pole strongest = *first;
    const auto last = std::stable_partition(first, poles.end(), [&](const Pole& pole) {
      return std::abs(pole.omega - strongest.omega) <= reach * resolution_at(strongest, length);
    });
    Harmonic line;
    for (const Pole& pole : std::span(first, last)) line.amplitude += pole.amplitude;
    for (const Pole& pole : std::span(first, last))
      line.omega += pole.amplitude / line.amplitude * pole.omega;
    for (const Pole& pole : std::span(first, last)) {
      line.spread += std::abs(pole.amplitude / line.amplitude * (pole.omega - line.omega));
    }
    if (std::isfinite(line.spread)) lines.push_back(line);
    first = last;
  }
  return lines;
}

/// The poles that one portion shows, with their amplitudes taken back to sample 0 of the whole.
std::vector<Pole> fit_portion(Signal signal, std::array<double, 2> portion, double low, double high) {
  const auto length = static_cast<double>(signal.size());
  const auto begin = static_cast<std::size_t>(portion[0] * length);
  const auto part = signal.slice(begin, static_cast<std::size_t>(portion[1] * length) - begin);
  const double margin = window_margin * spacing_for(length);
  std::vector<Pole> poles = diagonalize(part, low - margin, high + margin);
  for (Pole& pole : poles)
    pole.amplitude *= std::exp(Complex(0, 1) * pole.omega * static_cast<double>(begin));
  std::erase_if(poles, [](const Pole& pole) { return !std::isfinite(std::abs(pole.amplitude)); });
  return poles;
}

/// The lines of a fit that checks another. A pair on the verge of being joined is offered both ways.
std::vector<Harmonic> readings_of(const std::vector<Pole>& poles, double length) {
  std::vector<Harmonic> lines;
  for (const double reach : {1.0, 0.5, 2.0}) {
    const std::vector<Harmonic> more = join_clusters(poles, length, reach);
    lines.insert(lines.end(), more.begin(), more.end());
  }
  return lines;
}

/// How far from a line another fit puts it, if that fit has it at all.
std::optional<double> disagreement(const Harmonic& line, const std::vector<Harmonic>& others, double length) {
  for (const Harmonic& other : others) {
    const double distance = std::abs(other.omega - line.omega);
    const bool is_as_strong = std::abs(other.amplitude - line.amplitude) < 0.1 * std::abs(line.amplitude);
    if (is_as_strong && distance < 0.2 * resolution_at(line, length)) return distance;
  }
  return {};
}

/// Adds a line, or keeps the better of two findings of it.
void admit(const Harmonic& line, double length, std::vector<Harmonic>& found) {
  const auto same = std::ranges::find_if(found, [&](const Harmonic& known) {
    return std::abs(known.omega - line.omega) < 0.5 * resolution_at(line, length);
  });
  if (same == found.end()) return found.push_back(line);
  if (line.error + line.spread < same->error + same->spread) *same = line;
}

struct Search {
  double floor = 0;
  std::vector<Harmonic> found;
  std::vector<Pole> doubts;  ///< lasting lines that the fits disagree on

  /// `least_decay` leaves out the lines that a longer signal has already shown.
  void in_window(Signal signal, double low, double high, std::optional<double> least_decay) {
    const auto length = static_cast<double>(signal.size());
    std::vector<std::vector<Harmonic>> checks;
    for (Harmonic line : join_clusters(fit_portion(signal, portions[0], low, high), length)) {
      // Windows overlap a little, or a line on the border could fall outside both.
      const double overlap = 0.2 * resolution_at(line, length);
      const double frequency = line.omega.real();
      if (frequency < low - overlap || frequency > high + overlap) continue;
      if (greatest_amplitude(line, length) < floor || (least_decay && decay_of(line) < *least_decay))
        continue;
      // What lasts less than a period, or is its own mirror image at zero frequency, is no oscillation.
      if (frequency < std::max(4 * decay_of(line), 1 / length)) continue;
      while (checks.size() + 1 < portions.size()) {
        checks.push_back(readings_of(fit_portion(signal, portions[checks.size() + 1], low, high), length));
      }
      const auto second = disagreement(line, checks[0], length);
      const auto third = disagreement(line, checks[1], length);
      if (second && third) {
        line.error = std::max(*second, *third);
        admit(line, length, found);
      } else if (!least_decay && decay_of(line) * length < 3) {
        doubts.push_back(line);
      }
    }
  }
};

}  // namespace

Harmonics find_harmonics(std::span<const double> signal, double low, double high, double floor,
                         std::span<const double> imaginary) {
  if (signal.size() < shortest_signal) return {};
  const double affordable = std::sqrt(most_work * 4 * std::numbers::pi / (high - low));
  if (static_cast<double>(signal.size()) > affordable)
    signal = signal.first(static_cast<std::size_t>(affordable));
  std::array<std::vector<double>, 2> parts{
      {{signal.begin(), signal.end()}, {imaginary.begin(), imaginary.end()}}};
  if (!imaginary.empty()) parts[1].resize(signal.size());
  double scale = 0;
  for (const std::vector<double>& part : parts) {
    for (const double value : part) scale = std::max(scale, std::abs(value));
  }
  if (!std::isnormal(scale)) return {};
  for (std::vector<double>& part : parts) {
    for (double& value : part) value /= scale;
  }
  const Signal scaled{parts[0], parts[1]};

  // A line that dies early in a long signal is wider than a window, so shorter and shorter starts are fitted
  // too.
  Search search{floor / scale};
  for (std::size_t size = scaled.size(); size >= 4 * shortest_signal || size == scaled.size(); size /= 4) {
    const auto length = static_cast<double>(size);
    const int windows = static_cast<int>((high - low) / (window_core * spacing_for(length))) + 1;
    const double width = (high - low) / windows;
    for (int k = 0; k < windows; ++k) {
      search.in_window(scaled.slice(0, size), low + k * width, low + (k + 1) * width,
                       size == scaled.size() ? std::nullopt : std::optional(2 / length));
    }
  }

  Harmonics result;
  double strongest = 0;
  for (Harmonic line : search.found) {
    if (line.omega.real() < low || line.omega.real() > high) continue;
    strongest = std::max(strongest, std::abs(line.amplitude));
    line.amplitude *= scale;
    result.found.push_back(line);
  }
  std::ranges::sort(result.found, {}, [](const Harmonic& line) { return line.omega.real(); });
  result.is_complete = std::ranges::all_of(search.doubts, [&](const Pole& doubt) {
    const auto stands_in_for = [&](const Pole& line) {
      return std::abs(doubt.omega - line.omega) < 3 * decay_of(line);
    };
    return std::abs(doubt.amplitude) <= std::max(0.01 * strongest, 100 * search.floor) ||
           std::ranges::any_of(search.found, stands_in_for);
  });
  return result;
}

}  // namespace seamwave::simulation
