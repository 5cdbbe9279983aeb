// The probe and the energy: one number, over time.
#include <fmt/core.h>

#include <array>

#include "simulation/monitors/interpolation.hpp"
#include "simulation/monitors/recorder.hpp"

namespace seamwave::simulation {

namespace {

/// Values at every multiple of a stride, which doubles whenever there would be too many.
class Series {
 public:
  Series(std::int64_t stride, std::int64_t most) : first_stride_(stride), most_(most) {}

  [[nodiscard]] std::int64_t stride_at(std::int64_t step) const {
    std::int64_t stride = first_stride_;
    while (step > stride * most_) stride *= 2;
    return stride;
  }
  [[nodiscard]] std::int64_t next_step(std::int64_t from) const {
    return next_multiple(from, stride_at(from));
  }

  void add(std::int64_t step, double time, double value) {
    const auto place = static_cast<std::size_t>(step / stride_at(step));
    for (std::vector<double>* list : {&times, &values}) {
      if (list->size() <= place) continue;
      for (std::size_t k = 0; k < place; ++k) (*list)[k] = (*list)[2 * k];
      list->resize(place);
    }
    times.push_back(time);
    values.push_back(value);
  }

  void visit_state(const Archive& archive) {
    archive.integer("stride", first_stride_, 1);
    archive.list("times", times);
    values.resize(times.size());
    archive.array("values", values);
  }

  std::vector<double> times;
  std::vector<double> values;

 private:
  std::int64_t first_stride_;
  std::int64_t most_;  // even
};

/// A run has at least this many samples, if it has that many steps.
constexpr double fewest_samples = 200;

class ProbeRecorder final : public Recorder {
 public:
  ProbeRecorder(const Host& host, const ProbeMonitor& monitor)
      : host_(host),
        sampler_(host.sampler_at({monitor.position})),
        series_(first_stride(host), 1 << 15),
        imaginary_(series_) {}

  [[nodiscard]] std::int64_t next_step(std::int64_t from) const override { return series_.next_step(from); }

  void record(std::int64_t step) override {
    Fields fields;
    sampler_->read({&fields, 1});
    series_.add(step, host_.time_of(step), fields.z);
    if (!host_.is_complex) return;
    sampler_->read_imaginary({&fields, 1});
    imaginary_.add(step, host_.time_of(step), fields.z);
  }

  void visit_state(const Archive& archive) override {
    series_.visit_state(archive);
    if (host_.is_complex) imaginary_.visit_state(archive.within("imag"));
  }

  Data finish(std::vector<std::string>& warnings) override {
    const std::int64_t stride = series_.stride_at(host_.solver.steps_taken());
    if (stride > host_.stride_to_see(host_.sources.top_frequency().value_or(0))) {
      warnings.push_back(fmt::format(
          "keeps one step in {} of this long run, so frequencies above {:.4g} are aliased: take spectra "
          "from the other monitors, or shorten the run",
          stride, 0.5 / host_.time_of(stride)));
    }
    return ProbeResult{std::move(series_.times), std::move(series_.values), std::move(imaginary_.values)};
  }

 private:
  /// Eight samples to the shortest period draw a smooth curve.
  static std::int64_t first_stride(const Host& host) {
    return std::min(host.stride_to_see(7 * host.sources.top_frequency().value_or(0)),
                    stride_within(static_cast<double>(host.last_step) / fewest_samples));
  }

  const Host& host_;
  std::unique_ptr<schemes::Sampler> sampler_;
  Series series_;
  Series imaginary_;
};

/// cfm-yee and cfm4 hold x and y half a step before z, so their own sum swings at first order in the step.
/// The energy of z is therefore taken at four steps in a row, and interpolated to the time of the other two.
class EnergyRecorder final : public Recorder {
 public:
  explicit EnergyRecorder(const Host& host)
      : host_(host),
        is_staggered_(host.state.scheme != Scheme::conservative),
        series_(first_stride(host, is_staggered_), 1 << 10) {}

  [[nodiscard]] std::int64_t next_step(std::int64_t from) const override {
    return std::max(from, series_.next_step(from) - (is_staggered_ ? levels - 1 : 0));
  }

  void record(std::int64_t step) override {
    if (!is_staggered_) return series_.add(step, host_.time_of(step), host_.solver.energy());
    recent_[step % levels] = energy_of_z();
    if (series_.next_step(step) != step) return;
    if (step == 0) return series_.add(0, 0, host_.solver.energy());
    double energy = host_.solver.energy() - recent_[step % levels];
    const Interpolation half_back(static_cast<double>(step) - 0.5, levels, 0, step);
    for (std::int64_t n = half_back.first; n < half_back.end(); ++n) {
      energy += half_back.weight_of(n) * recent_[n % levels];
    }
    series_.add(step, host_.time_of(step) - host_.time_of(1) / 2, std::max(energy, 0.0));
  }

  void visit_state(const Archive& archive) override {
    series_.visit_state(archive);
    archive.array("recent", recent_);
  }

  Data finish(std::vector<std::string>& /*warnings*/) override {
    return EnergyResult{std::move(series_.times), std::move(series_.values)};
  }

 private:
  static constexpr int levels = 4;

  static std::int64_t first_stride(const Host& host, bool is_staggered) {
    const double steps = host.last_step == never ? 32 : static_cast<double>(host.last_step) / fewest_samples;
    return stride_within(std::max<double>(steps, is_staggered ? levels : 1));
  }

  [[nodiscard]] double energy_of_z() const {
    const schemes::Model& model = host_.state.model;
    const Snapshot z = host_.state.stepper->snapshot(Component::z);
    // Release 1 took in the layers too.
    const bool is_whole = model.revision == schemes::Revision::release_1;
    const grid::NodeRange nodes = is_whole ? model.lattice.updated(Component::z) : model.energy_nodes();
    double sum = 0;
    for (int j = nodes.j_begin; j < nodes.j_end; ++j) {
      for (int i = nodes.i_begin, k = j * z.nx + i; i < nodes.i_end; ++i, ++k) {
        const Point at = grid::position_of(Component::z, {i, j});
        sum += model.material_of(z.regions[k]).epsilon(at) * z.values[k] * z.values[k];
      }
    }
    const double spacing = host_.state.units.frame().spacing;
    return sum / 2 * spacing * spacing;
  }

  const Host& host_;
  bool is_staggered_;
  Series series_;
  std::array<double, levels> recent_{};
};

}  // namespace

std::unique_ptr<Recorder> make_recorder(const Host& host, const ProbeMonitor& monitor) {
  return std::make_unique<ProbeRecorder>(host, monitor);
}

std::unique_ptr<Recorder> make_recorder(const Host& host, const EnergyMonitor& /*monitor*/) {
  return std::make_unique<EnergyRecorder>(host);
}

}  // namespace seamwave::simulation
