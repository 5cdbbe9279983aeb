#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "simulation/harmonics/harmonics.hpp"
#include "simulation/monitors/layer_modes.hpp"
#include "simulation/monitors/recorder.hpp"
#include "solver/highest_index.hpp"

namespace seamwave::simulation {

namespace {

/// In samples. The fit could afford more only for the narrowest of bands.
constexpr std::int64_t longest_record = 1 << 18;
/// Of the greatest field that the point ever saw. A pulse's cut-off ends excite everything at about 1e-8.
constexpr double weakest_mode = 1e-6;

class ResonanceRecorder final : public Recorder {
 public:
  ResonanceRecorder(const Host& host, const ResonanceMonitor& monitor)
      : host_(host), monitor_(monitor), sampler_(host.sampler_at({monitor.position})) {
    const auto start = host.sources.end(monitor.position);
    if (!start) return;
    const std::int64_t first = step_at(*start, host.time_of(1));
    // The whole excited spectrum stays below the Nyquist frequency, and a short record has samples to spare.
    const double top = std::max(monitor.high_frequency, host.sources.top_frequency().value_or(0));
    stride_ = std::min(host.stride_to_see(1.5 * top),
                       stride_within(static_cast<double>(host.last_step - first) / (4 * shortest_signal)));
    first_step_ = next_multiple(first, stride_);
    end_step_ = first_step_ + longest_record * stride_;
  }

  [[nodiscard]] std::int64_t next_step(std::int64_t from) const override {
    const std::int64_t step = next_multiple(from, stride_);
    return step < end_step_ ? step : never;
  }

  void record(std::int64_t step) override {
    Fields fields;
    sampler_->read({&fields, 1});
    Fields imaginary;
    if (host_.is_complex) sampler_->read_imaginary({&imaginary, 1});
    peak_ = std::max(peak_, std::hypot(fields.z, imaginary.z));
    if (step < first_step_) return;
    signal_.push_back(fields.z);
    if (host_.is_complex) imaginary_.push_back(imaginary.z);
  }

  void visit_state(const Archive& archive) override {
    archive.integer("stride", stride_, 1);
    archive.integer("first_step", first_step_);
    archive.integer("end_step", end_step_);
    archive.number("peak", peak_);
    archive.list("signal", signal_);
    if (!host_.is_complex) return;
    imaginary_.resize(signal_.size());
    archive.array("imag/signal", imaginary_);
  }

  Data finish(std::vector<std::string>& warnings) override {
    ResonanceResult result;
    if (signal_.size() < shortest_signal) {
      // With a stop at a known time, the forecast has said so already.
      if (end_step_ > 0 && host_.solver.steps_taken() < host_.last_step) {
        warnings.emplace_back(
            "has no record to fit, since the fields decayed with the sources: lower run.decay");
      }
      return result;
    }
    const double per_frequency = 2 * std::numbers::pi * host_.time_of(stride_);
    const Harmonics harmonics =
        find_harmonics(signal_, per_frequency * monitor_.low_frequency,
                       std::min(per_frequency * monitor_.high_frequency, std::numbers::pi),
                       weakest_mode * peak_ / 2, imaginary_);
    if (!harmonics.is_complete) {
      warnings.emplace_back(
          "could not tell all the modes in its band apart, and leaves out those in doubt: lengthen run.time, "
          "or narrow the band");
    }
    for (const Harmonic& line : harmonics.found)
      result.modes.push_back(mode_of(line, per_frequency, warnings));
    allow_for_layers(harmonics.found, result.modes, warnings);
    warn_of_damping(result.modes, warnings);
    return result;
  }

 private:
  /// Leaves out the layers' own modes, and the Q that they lend to a guided one.
  void allow_for_layers(const std::vector<Harmonic>& lines, std::vector<Mode>& modes,
                        std::vector<std::string>& warnings) const {
    if (modes.empty()) return;
    const geometry::Frame& frame = host_.state.units.frame();
    const std::vector<OpenAxis> axes = open_axes(host_.state.model, host_.state.scheme);
    std::vector<Mode> kept;
    std::vector<double> left_out;
    for (std::size_t k = 0; k < modes.size(); ++k) {
      Mode mode = modes[k];
      // A line that is too ill fitted to have a Q may still have died away within the record.
      const double decay = -lines[k].omega.imag();
      const bool decays = !axes.empty() && (mode.q || decay * static_cast<double>(signal_.size()) > 1);
      const double omega = 2 * std::numbers::pi * mode.frequency * frame.spacing;
      const ModeVerdict verdict = judge_mode(axes, frame, frame.to_cells(monitor_.position),
                                             {omega, decays ? -omega * decay / lines[k].omega.real() : 0});
      if (verdict.is_of_layers) {
        left_out.push_back(mode.frequency);
        continue;
      }
      if (decays && !mode.q) {
        warnings.push_back(
            fmt::format("has a line at {:.6g} that dies away, and whose fits differ too much to give a Q or "
                        "to show that it is a mode: narrow the band and the source about it",
                        mode.frequency));
      }
      if (verdict.is_guided) mode.q.reset();
      if (verdict.doubt)
        warnings.push_back(fmt::format("has a mode at {:.6g} {}", mode.frequency, *verdict.doubt));
      kept.push_back(mode);
    }
    modes = std::move(kept);
    if (left_out.empty()) return;
    warnings.push_back(fmt::format(
        "leaves out what rings at {:.4g}, which the echo of the absorbing layers can explain: to find a mode "
        "of the device with so low a Q, thicken domain.pml and bring the layers near the device",
        fmt::join(left_out, ", ")));
  }

  /// The damping of cfm-yee and cfm4 adds to 1 / Q. On a ring of index 3.4 it adds 8e-4 at 17 points a
  /// wavelength, and 7e-6 at 33.
  void warn_of_damping(const std::vector<Mode>& modes, std::vector<std::string>& warnings) const {
    const Settings& settings = host_.scene.settings;
    const schemes::Model& model = host_.state.model;
    if (settings.scheme == Scheme::conservative || settings.staircase ||
        model.geometry.interfaces().empty() || model.revision == schemes::Revision::release_1) {
      return;
    }
    const double index = solver::highest_index(model);
    for (const Mode& mode : modes) {
      const double points = host_.scene.problem.domain.resolution / (index * mode.frequency);
      const double added = settings.patch.damping.value_or(1) * 1e-3 * std::pow(17 / points, 6);
      if (added * mode.q.value_or(0) < 0.03) continue;
      warnings.push_back(
          fmt::format("has a mode at {:.6g} whose Q the damping of {} may lower, at {:.3g} points per "
                      "wavelength: raise domain.resolution, or use the conservative scheme",
                      mode.frequency, name_of(settings.scheme), points));
      return;
    }
  }

  Mode mode_of(const Harmonic& line, double per_frequency, std::vector<std::string>& warnings) const {
    const double omega = line.omega.real();
    const double decay = -line.omega.imag();
    const auto length = static_cast<double>(signal_.size());
    // Joining two poles can lend their mean a decay of about spread^2 times the time that they have rung.
    const double rung = length + static_cast<double>(first_step_) / static_cast<double>(stride_);
    const double doubt = 5 * line.error + line.spread * line.spread * rung + 1e-7 / length;
    const bool is_open = host_.state.model.layers.exist();

    Mode mode{.frequency = omega / per_frequency, .error = (line.error + line.spread) / omega};
    if (is_open && decay > doubt) mode.q = omega / (2 * decay);
    const double lateness =
        (host_.time_of(first_step_) - host_.sources.end().value_or(0)) / host_.time_of(stride_);
    mode.amplitude = 2 * std::abs(line.amplitude) * std::exp(std::min(decay * lateness, 30.0));
    if (-decay > std::max(doubt, 1e-4 / length) && (is_open || host_.state.scheme != Scheme::conservative)) {
      warnings.push_back(
          fmt::format("finds that the mode at {:.6g} grows, by {:.2g} of itself a period, so it has no Q: {}",
                      mode.frequency, -2 * std::numbers::pi * decay / omega,
                      host_.state.scheme == Scheme::conservative
                          ? "its tail reaches the absorbing layers, so move them away"
                          : "cfm-yee and cfm4 gain energy at interfaces, so raise the resolution or use the "
                            "conservative scheme"));
    }
    return mode;
  }

  const Host& host_;
  const ResonanceMonitor& monitor_;
  std::unique_ptr<schemes::Sampler> sampler_;
  std::int64_t stride_ = 1;
  std::int64_t first_step_ = 0;  // of the record
  std::int64_t end_step_ = 0;
  double peak_ = 0;
  std::vector<double> signal_;
  std::vector<double> imaginary_;
};

}  // namespace

std::unique_ptr<Recorder> make_recorder(const Host& host, const ResonanceMonitor& monitor) {
  return std::make_unique<ResonanceRecorder>(host, monitor);
}

}  // namespace seamwave::simulation
