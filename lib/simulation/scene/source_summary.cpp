#include "simulation/scene/source_summary.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "geometry/plane.hpp"
#include "schemes/open/waveform.hpp"
#include "solver/make_model.hpp"

namespace seamwave::simulation {

const Waveform& waveform_of(const Source& source) {
  return std::visit([](const auto& kind) -> const Waveform& { return kind.waveform; }, source);
}

bool has_absorbing_layers(const Domain& domain) {
  return solver::is_absorbing(domain.boundary_x) || solver::is_absorbing(domain.boundary_y);
}

SourceSummary::SourceSummary(const Problem& problem)
    : problem_(problem),
      is_forced_(!problem.boundary_values.empty() || !problem.volume_source.empty() ||
                 !problem.jumps.empty()),
      has_data_(is_forced_ || problem.initial_fields || !problem.history.empty()) {}

std::optional<double> SourceSummary::top_frequency() const {
  if (has_data_ || is_silent()) return {};
  double top = 0;
  for (const Source& source : problem_.sources)
    top = std::max(top, schemes::band_of(waveform_of(source), 1e-9).high);
  return top;
}

std::optional<double> SourceSummary::end(std::optional<Point> at) const {
  if (is_forced_) return {};
  double latest = 0;
  for (const Source& source : problem_.sources) {
    const auto own = schemes::end_of(waveform_of(source));
    if (!own) return {};
    double way = 0;
    if (const auto* point = std::get_if<PointSource>(&source))
      way = geometry::distance(point->position, at.value_or(point->position));
    if (const auto* line = std::get_if<LineSource>(&source); line != nullptr && at) {
      way = std::max(geometry::distance(line->from, *at), geometry::distance(line->to, *at));
    }
    if (const auto* wave = std::get_if<PlaneWave>(&source)) {
      const Domain& domain = problem_.domain;
      const double angle = wave->angle * std::numbers::pi / 180;
      way = std::abs(std::cos(angle) * (domain.size.x - 2 * domain.pml)) +
            std::abs(std::sin(angle) * (domain.size.y - 2 * domain.pml));
    }
    latest = std::max(latest, *own + index() * way);
  }
  return latest;
}

double SourceSummary::strength(double low, double high) const {
  double strongest = has_data_ ? 1 : 0;
  for (const Source& source : problem_.sources) {
    const Waveform& waveform = waveform_of(source);
    if (waveform.amplitude == 0) continue;
    const double nearest = std::clamp(waveform.frequency, low, high);
    if (waveform.bandwidth) {
      // A pulse of less than a period peaks near bandwidth / (2 pi) instead.
      const double peak = std::hypot(waveform.frequency, *waveform.bandwidth / (2 * std::numbers::pi));
      const auto size_at = [&](double frequency) {
        return std::abs(schemes::spectrum_of(waveform, frequency));
      };
      strongest = std::max(strongest,
                           std::max(size_at(nearest), size_at(std::clamp(peak, low, high))) / size_at(peak));
    } else if (std::abs(nearest - waveform.frequency) < 1e-3 * waveform.frequency) {
      strongest = 1;
    }
  }
  return strongest;
}

double SourceSummary::crossing_time() const { return index() * geometry::norm(problem_.domain.size); }

double SourceSummary::index() const {
  const Domain& domain = problem_.domain;
  return std::sqrt(domain.background.epsilon(domain.center) * domain.background.mu(domain.center));
}

}  // namespace seamwave::simulation
