// The scattered field, on a contour between the plane wave's box and the absorbing layers.
#include <algorithm>
#include <array>
#include <numbers>

#include "geometry/plane.hpp"
#include "schemes/open/waveform.hpp"
#include "simulation/monitors/contour.hpp"
#include "solver/open_domain.hpp"

namespace seamwave::simulation {

namespace {

using Complex = std::complex<double>;
using std::numbers::pi;

Box midway_box(const schemes::Model& model) {
  const Box outer = solver::interior_of(model);
  const Box inner = solver::total_field_box(model).value_or(outer);
  return {0.5 * (outer.low + inner.low), 0.5 * (outer.high + inner.high)};
}

class ScatteringRecorder final : public Recorder {
 public:
  ScatteringRecorder(const Host& host, const ScatteringMonitor& monitor)
      : host_(host),
        monitor_(monitor),
        waveform_(waveform_of(host.scene.problem.sources[0])),
        box_(midway_box(host.state.model)),
        contour_(host, Contour::path_round(box_), monitor.frequencies),
        incident_(host, monitor.frequencies, {1, 1}),
        epsilon_(host.state.model.materials[0].epsilon({})),
        mu_(host.state.model.materials[0].mu({})) {}

  [[nodiscard]] std::int64_t next_step(std::int64_t from) const override { return incident_.next_step(from); }

  void record(std::int64_t step) override {
    contour_.record(step);
    const double value = schemes::value_of(waveform_, host_.time_of(step));
    incident_.add(step, {&value, 1});
  }

  void visit_state(const Archive& archive) override {
    contour_.visit_state(archive);
    incident_.visit_state(archive.within("incident"));
  }

  Data finish(std::vector<std::string>& warnings) override {
    if (!host_.scene.problem.shapes.empty()) contour_.spectra().warn_if_cut_off(warnings);
    const std::size_t count = monitor_.frequencies.size();
    ScatteringResult result{monitor_.frequencies, std::vector<double>(count), angles(),
                            std::vector<std::vector<double>>(count)};
    host_.state.workers.for_each(count, [&](std::size_t f) {
      const double square = std::norm(incident_.sums()(f, 0, 0));
      const double per_incident = square > 0 ? 1 / square : 0;
      result.width[f] = contour_.flux(f) * std::sqrt(mu_ / epsilon_) * per_incident;
      for (const double angle : result.angles)
        result.pattern[f].push_back(far_field(f, angle) * per_incident);
    });
    return result;
  }

 private:
  [[nodiscard]] double wavenumber(double frequency) const {
    return 2 * pi * frequency * std::sqrt(epsilon_ * mu_);
  }

  /// Whole degrees, or finer where the pattern has more lobes than those would show: it holds the harmonics
  /// of the angle up to k times the scatterer's diameter.
  [[nodiscard]] std::vector<double> angles() const {
    const double harmonics =
        wavenumber(std::ranges::max(monitor_.frequencies)) * geometry::distance(box_.low, box_.high);
    const int per_degree = static_cast<int>(2 * harmonics / 360) + 1;
    std::vector<double> angles(360 * static_cast<std::size_t>(per_degree));
    for (std::size_t k = 0; k < angles.size(); ++k) angles[k] = static_cast<double>(k) / per_degree;
    return angles;
  }

  /// The limit of r |Ez|^2 in the direction s, from Green's theorem with dEz/dn = i omega mu tangential:
  ///
  ///   |integral of (k (s . n) Ez + omega mu tangential) exp(-i k s . x) along the contour|^2 / (8 pi k).
  [[nodiscard]] double far_field(std::size_t f, double angle) const {
    const Point toward{std::cos(angle * pi / 180), std::sin(angle * pi / 180)};
    const double k = wavenumber(monitor_.frequencies[f]);
    const double impedance = std::sqrt(mu_ / epsilon_);
    Complex integral;
    for (const Contour::Leg& leg : contour_.legs()) {
      const double facing = geometry::cross(toward, leg.direction);
      // From each panel to the next the phase turns by the same amount, so Horner's rule sums them.
      const Complex turn = std::polar(1.0, -k * leg.panel_length * geometry::dot(toward, leg.direction));
      std::array<Complex, Contour::points_per_panel> sums{};
      for (std::size_t panel = leg.panels; panel-- > 0;) {
        for (std::size_t g = 0; g < sums.size(); ++g) {
          const std::size_t point = leg.first + panel * sums.size() + g;
          sums[g] =
              sums[g] * turn + facing * contour_.z(f, point) + impedance * contour_.tangential(f, point);
        }
      }
      for (std::size_t g = 0; g < sums.size(); ++g) {
        const double phase = -k * geometry::dot(toward, contour_.point(leg.first + g) - box_.low);
        integral += sums[g] * std::polar(contour_.weight(leg.first + g), phase);
      }
    }
    return k * std::norm(integral) / (8 * pi);
  }

  const Host& host_;
  const ScatteringMonitor& monitor_;
  Waveform waveform_;
  Box box_;
  Contour contour_;
  Spectra incident_;
  double epsilon_;  // of the background, in the model's polarization
  double mu_;
};

}  // namespace

std::unique_ptr<Recorder> make_recorder(const Host& host, const ScatteringMonitor& monitor) {
  return std::make_unique<ScatteringRecorder>(host, monitor);
}

}  // namespace seamwave::simulation
