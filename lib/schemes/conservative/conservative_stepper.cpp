#include "schemes/conservative/conservative_stepper.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "schedule/time_skew.hpp"
#include "schemes/conservative/boundaries/layer_loss.hpp"
#include "schemes/conservative/boundaries/pml_rows.hpp"
#include "schemes/conservative/design/report.hpp"
#include "schemes/conservative/readout/field_reader.hpp"
#include "schemes/conservative/sources/currents.hpp"
#include "schemes/conservative/sources/plane_waves.hpp"
#include "schemes/conservative/state/state.hpp"
#include "schemes/open/passive_pml.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::schemes::conservative {

namespace {

/// How often a constant is taken out of w, and w is checked for overflow.
constexpr std::int64_t steps_between_upkeep = 512;

class ConservativeStepper final : public Stepper {
 public:
  ConservativeStepper(const Model& model, std::unique_ptr<LocalSolutions> solutions, Design design,
                      const schedule::Workers& workers)
      : model_(model),
        workers_(workers),
        solutions_(std::move(solutions)),
        design_(std::move(design)),
        operator_(model, design_.band.nodes, design_.rows, workers),
        reader_(model, operator_, design_, *solutions_, workers),
        damping_{passive_damping(model, 0), passive_damping(model, 1)},
        pml_(model, design_, operator_, damping_, workers),
        loss_(model, damping_),
        currents_(model, reader_.reconstruction(), operator_, workers),
        waves_(model, warnings_),
        walls_(model, workers),
        state_(model, operator_, workers),
        passes_(
            model.lattice,
            {PrescribedWalls::extent(model.lattice).j_begin, PrescribedWalls::extent(model.lattice).j_end},
            kernels::reach, [this](int j, int step) { advance_row(j, step); }, workers) {
    Report report = report_on(model, design_, solutions_->corners());
    certificate_ = std::move(report.certificate);
    for (const std::string& warning : report.warnings) warn(warning);
    state_.start(walls_);
  }

  void advance(int steps) override {
    while (steps > 0) {
      const auto to_upkeep = static_cast<int>(steps_between_upkeep - steps_taken_ % steps_between_upkeep);
      const int count = std::min({steps, passes_.most_steps(), to_upkeep});
      begin_pass(count);
      passes_.run(count);
      end_pass(count);
      steps -= count;
    }
  }

  std::vector<schedule::TraceEvent> advance_traced() override {
    begin_pass(1);
    auto events = passes_.run_traced(1);
    end_pass(1);
    return events;
  }

  void visit_state(const Archive& archive) override {
    archive.integer("step", steps_taken_);
    state_.visit_state(archive.within("fields"), steps_taken_);
    pml_.visit_state(archive.within("layers"));
    loss_.visit_state(archive.within("layers"));
    if (archive.is_restoring()) waves_.prepare(steps_taken_, 0);
  }

  [[nodiscard]] bool is_bounded() const override { return is_finite_; }
  [[nodiscard]] double energy() const override { return state_.energy(steps_taken_); }

  [[nodiscard]] std::vector<Fields> sample(std::span<const Request> requests) const override {
    std::vector<Fields> answers(requests.size());
    workers_.for_each(answers.size(), [&](std::size_t k) { answers[k] = read(probe_for(requests[k])); });
    return answers;
  }

  [[nodiscard]] std::unique_ptr<Sampler> sampler(std::span<const Request> requests) const override {
    return std::make_unique<WeightedSampler>(*this, requests);
  }

  [[nodiscard]] Snapshot snapshot(Component component) const override {
    Snapshot snapshot = blank_snapshot(model_, Component::z, static_cast<double>(steps_taken_) * model_.dt);
    reader_.fill(component, levels(), snapshot.values);
    if (!model_.excitation.total_field) return snapshot;
    std::call_once(has_side_probes_, [&] {
      side_probes_.resize(snapshot.ny);
      workers_.for_each(snapshot.ny, [&](std::size_t j) {
        for (int i = 0; i < snapshot.nx; ++i) {
          const Point at = position_of({i, static_cast<int>(j)});
          if (model_.excitation.is_near_side(at, kernels::reach))
            side_probes_[j].emplace_back(i, probe_for({at, 0, {}}));
        }
      });
    });
    workers_.for_each(snapshot.ny, [&](std::size_t j) {
      for (const auto& [i, probe] : side_probes_[j])
        snapshot.values[j * snapshot.nx + i] = grid::part_of(read(probe), component);
    });
    return snapshot;
  }

  [[nodiscard]] std::vector<double> imaginary_snapshot(Component component) const override {
    if (state_.parts() == 1) return {};
    std::vector<double> values(static_cast<std::size_t>(model_.lattice.x().cells) * model_.lattice.y().cells);
    reader_.fill(component, levels(1), values);
    return values;
  }

 private:
  struct Probe {
    FieldWeights weights;
    PlaneWaves::Correction correction;
  };

  class WeightedSampler final : public Sampler {
   public:
    WeightedSampler(const ConservativeStepper& stepper, std::span<const Request> requests)
        : stepper_(stepper), probes_(requests.size()) {
      stepper.workers_.for_each(probes_.size(),
                                [&](std::size_t k) { probes_[k] = stepper.probe_for(requests[k]); });
    }
    void read(std::span<Fields> answers) const override {
      for (std::size_t k = 0; k < probes_.size(); ++k) answers[k] = stepper_.read(probes_[k]);
    }

    // A plane wave and a Bloch phase never come together, so there is nothing to correct.
    void read_imaginary(std::span<Fields> answers) const override {
      if (stepper_.state_.parts() == 1) return Sampler::read_imaginary(answers);
      for (std::size_t k = 0; k < probes_.size(); ++k)
        answers[k] = probes_[k].weights.read(stepper_.levels(1));
    }

   private:
    const ConservativeStepper& stepper_;
    std::vector<Probe> probes_;
  };

  [[nodiscard]] Levels levels(int part = 0) const {
    return {state_.array(steps_taken_ - 1, part), state_.array(steps_taken_, part)};
  }

  [[nodiscard]] Probe probe_for(const Request& request) const {
    Probe probe{reader_.weights_for(request)};
    probe.correction = waves_.correction_for(request.at, probe.weights);
    return probe;
  }

  [[nodiscard]] Fields read(const Probe& probe) const {
    const Fields fields = probe.weights.read(levels());
    return probe.correction.empty() ? fields
                                    : waves_.corrected(fields, probe.correction, probe.weights, steps_taken_);
  }

  void begin_pass(int count) {
    walls_.prepare(steps_taken_, count);
    currents_.prepare(steps_taken_, count);
    waves_.prepare(steps_taken_, count);
  }

  void end_pass(int count) {
    steps_taken_ += count;
    if (steps_taken_ % steps_between_upkeep != 0) return;
    state_.remove_constant(steps_taken_, steps_between_upkeep);
    is_finite_ = state_.is_finite();
  }

  void advance_row(int j, int step) {
    const std::int64_t level = steps_taken_ + step;
    const std::ptrdiff_t first = model_.lattice.offset({0, j});
    for (int part = 0; part < state_.parts(); ++part) {
      const double* now = state_.array(level, part) + first;
      double* next = state_.array(level + 1, part) + first;
      if (j >= 0 && j < model_.lattice.y().cells) {
        loss_.begin_row(j, part, now, next);
        pml_.advance_row(j, part, now, next);
        currents_.add_to_row(j, step, part, next);
        if (part == 0) waves_.add_to_row(j, level, next);
        loss_.end_row(j, next);
      }
      walls_.advance_row(j, part == 0 ? step : PrescribedWalls::no_interval, now, next);
    }
    state_.refresh_ghosts(level + 1, j);
  }

  const Model& model_;
  const schedule::Workers& workers_;
  std::unique_ptr<LocalSolutions> solutions_;
  Design design_;
  WaveOperator operator_;
  FieldReader reader_;
  std::array<AxisDamping, 2> damping_;
  PmlRows pml_;
  LayerLoss loss_;
  Currents currents_;
  PlaneWaves waves_;
  PrescribedWalls walls_;
  WaveState state_;
  schedule::TimeSkew passes_;
  bool is_finite_ = true;
  // By row, the columns whose reading crosses a side of the total-field box. Only snapshots pay for these.
  mutable std::once_flag has_side_probes_;
  mutable std::vector<std::vector<std::pair<int, Probe>>> side_probes_;
};

}  // namespace

void check_supported(const Model& model, const Settings& settings) {
  const auto refuse = [](const std::string& what) {
    throw InputError(fmt::format("{}, which the conservative scheme does not take: use cfm4", what));
  };
  for (std::size_t region = 0; region < model.materials.size(); ++region) {
    if (is_constant(model.materials[region])) continue;
    refuse(region == 0 ? "domain.background is graded"
                       : fmt::format("shapes[{}].material is graded", region - 1));
  }
  if (!model.jumps.empty()) refuse("the problem has prescribed jumps");
  if (!model.volume_source.empty()) refuse("the problem has a volume_source");
  if (model.embedded_boundary) refuse("the problem has an embedded_boundary");
  const PatchSettings& patch = settings.patch;
  if (patch.degree || patch.beta || patch.cf || patch.cp) refuse("degree, beta, cf or cp is set");
  if (patch.damping) refuse("damping is set");
}

std::unique_ptr<Stepper> make_stepper(const Model& model, const Settings& settings,
                                      const schedule::Workers& workers) {
  check_supported(model, settings);
  auto solutions = std::make_unique<LocalSolutions>(model, workers);
  Design design = design_operator(model, settings.staircase ? nullptr : solutions.get(), workers);
  return std::make_unique<ConservativeStepper>(model, std::move(solutions), std::move(design), workers);
}

}  // namespace seamwave::schemes::conservative
