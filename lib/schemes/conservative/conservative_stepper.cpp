#include "schemes/conservative/conservative_stepper.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "schedule/time_skew.hpp"
#include "schemes/conservative/boundaries/layer_loss.hpp"
#include "schemes/conservative/boundaries/pml_rows.hpp"
#include "schemes/conservative/design/report.hpp"
#include "schemes/conservative/readout/probes.hpp"
#include "schemes/conservative/sources/currents.hpp"
#include "schemes/conservative/sources/plane_waves.hpp"
#include "schemes/conservative/state/level_transforms.hpp"
#include "schemes/conservative/state/state.hpp"
#include "schemes/open/passive_pml.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::schemes::conservative {

namespace {

/// How often a constant is taken out of w, and w is checked for overflow.
constexpr std::int64_t steps_between_upkeep = 512;

static_assert(IncidentTable::kept_levels >= schedule::TimeSkew::deepest_pass + 2);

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
        passes_(skewed_rows(), workers) {
    Report report = report_on(model, design_, solutions_->corners());
    certificate_ = std::move(report.certificate);
    for (const std::string& warning : report.warnings) warn(warning);
    state_.start(walls_);
  }

  void advance(int steps) override {
    while (steps > 0) {
      const auto to_upkeep = static_cast<int>(steps_between_upkeep - steps_taken_ % steps_between_upkeep);
      // Passes of equal depth, since a shallow one costs nearly as much traffic as a deep one.
      const int stretch = std::min(steps, to_upkeep);
      const int passes = (stretch + passes_.most_steps() - 1) / passes_.most_steps();
      const int count = (stretch + passes - 1) / passes;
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
    // In pieces, so that the weights of a long list are never all held at once.
    constexpr std::size_t piece = 4096;
    for (std::size_t first = 0; first < requests.size(); first += piece) {
      const std::size_t count = std::min(piece, requests.size() - first);
      probes_for(requests.subspan(first, count)).read(levels(), std::span(answers).subspan(first, count));
    }
    return answers;
  }

  [[nodiscard]] std::unique_ptr<Sampler> sampler(std::span<const Request> requests) const override {
    return std::make_unique<WeightedSampler>(*this, requests);
  }

  [[nodiscard]] Snapshot snapshot(Component component) const override {
    Snapshot snapshot = blank_snapshot(model_, Component::z, static_cast<double>(steps_taken_) * model_.dt);
    snapshot.values = read_grid(component, levels(), std::move(snapshot.values));
    return snapshot;
  }

  [[nodiscard]] std::vector<double> imaginary_snapshot(Component component) const override {
    return state_.parts() == 1 ? std::vector<double>() : read_grid(component, levels(1));
  }

  [[nodiscard]] std::unique_ptr<GridTransforms> transforms(std::size_t count) const override {
    if (model_.revision == Revision::release_1) return nullptr;
    return std::make_unique<Transforms>(*this, count);
  }

 private:
  class WeightedSampler final : public Sampler {
   public:
    WeightedSampler(const ConservativeStepper& stepper, std::span<const Request> requests)
        : stepper_(stepper), probes_(stepper.probes_for(requests)) {}

    void read(std::span<Fields> answers) const override { probes_.read(stepper_.levels(), answers); }

    void read_imaginary(std::span<Fields> answers) const override {
      if (stepper_.state_.parts() == 1) return Sampler::read_imaginary(answers);
      probes_.read(stepper_.levels(1), answers);
    }

   private:
    const ConservativeStepper& stepper_;
    Probes probes_;
  };

  class Transforms final : public GridTransforms {
   public:
    Transforms(const ConservativeStepper& stepper, std::size_t count)
        : stepper_(stepper), sums_(stepper.model_, stepper.waves_, count, stepper.workers_) {}

    double add(std::span<const std::complex<double>> factors) override {
      const double squares = sums_.add(stepper_.levels(), factors);
      if (stepper_.state_.parts() == 1) return squares;
      std::vector turned(factors.begin(), factors.end());
      for (std::complex<double>& factor : turned) factor = {-factor.imag(), factor.real()};
      return squares + sums_.add(stepper_.levels(1), turned);
    }

    [[nodiscard]] Reading read(std::size_t transform, int part) const override {
      const LevelTransforms::Part sums = sums_.part_of(transform, part);
      Reading reading;
      for (const Component component : grid::all_components)
        reading[grid::number_of(component)] = stepper_.read_grid(component, sums.levels);
      return reading;
    }

    void visit_state(const Archive& archive) override { sums_.visit_state(archive); }

   private:
    const ConservativeStepper& stepper_;
    LevelTransforms sums_;
  };

  /// A plane wave and a Bloch phase never come together, so the imaginary part has no tables.
  [[nodiscard]] AllLevels levels(int part = 0) const {
    AllLevels all{{state_.array(steps_taken_ - 1, part), state_.array(steps_taken_, part)}};
    for (std::size_t wave = 0; wave < waves_.count() && part == 0; ++wave)
      all.push_back({waves_.table(wave, steps_taken_ - 1).data(), waves_.table(wave, steps_taken_).data()});
    return all;
  }

  [[nodiscard]] Probes probes_for(std::span<const Request> requests) const {
    std::vector<FieldWeights> weights(requests.size());
    workers_.for_each(weights.size(), [&](std::size_t k) { weights[k] = reader_.weights_for(requests[k]); });
    return {model_, waves_, requests, weights};
  }

  /// One component on every z node, row by row. It reuses the storage of `values`.
  [[nodiscard]] std::vector<double> read_grid(Component component, const AllLevels& levels,
                                              std::vector<double> values = {}) const {
    const int nx = model_.lattice.x().cells;
    values.resize(static_cast<std::size_t>(nx) * model_.lattice.y().cells);
    reader_.fill(component, levels[0], values);
    if (!model_.excitation.total_field) return values;
    std::call_once(has_side_probes_, [&] {
      std::vector<Request> requests;
      for (std::size_t k = 0; k < values.size(); ++k) {
        const Point at = position_of({static_cast<int>(k % nx), static_cast<int>(k / nx)});
        if (!model_.excitation.is_near_side(at, kernels::reach)) continue;
        side_nodes_.push_back(k);
        requests.push_back({at, 0, {}});
      }
      side_probes_ = probes_for(requests);
    });
    std::vector<Fields> answers(side_nodes_.size());
    if (side_probes_) side_probes_->read(levels, answers);
    for (std::size_t k = 0; k < answers.size(); ++k)
      values[side_nodes_[k]] = grid::part_of(answers[k], component);
    return values;
  }

  [[nodiscard]] schedule::SkewedRows skewed_rows() {
    const grid::NodeRange nodes = PrescribedWalls::extent(model_.lattice);
    std::vector<double> costs(nodes.j_end - nodes.j_begin);
    for (int j = 0; j < model_.lattice.y().cells; ++j)
      costs[j - nodes.j_begin] =
          state_.parts() * (operator_.cost_of_row(j) + pml_.cost_of_row(j) + loss_.cost_of_row(j));
    return {.all = {nodes.j_begin, nodes.j_end},
            .reach = kernels::reach,
            .is_periodic = model_.lattice.y().wall == grid::Wall::periodic,
            .slab = pml_.slab_rows(),
            .costs = std::move(costs),
            .advance = [this](grid::Tile rows, int step) { advance_rows(rows, step); }};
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

  void advance_rows(grid::Tile rows, int step) {
    const grid::Lattice& lattice = model_.lattice;
    const std::int64_t level = steps_taken_ + step;
    const grid::Tile inner{std::max(rows.begin, 0), std::min(rows.end, lattice.y().cells)};
    for (int part = 0; part < state_.parts(); ++part) {
      const double* now = state_.array(level, part);
      double* next = state_.array(level + 1, part);
      if (inner.begin < inner.end) {
        const std::ptrdiff_t first = lattice.offset({0, inner.begin});
        loss_.begin_rows(inner, part, now + first, next + first);
        pml_.advance_rows(inner, part, now + first, next + first);
        currents_.add_to_rows(inner, step, part, next);
        if (part == 0) waves_.add_to_rows(inner, level, next);
        loss_.end_rows(inner, next + first);
      }
      for (int j = rows.begin; j < rows.end && walls_.exist(); ++j) {
        const std::ptrdiff_t first = lattice.offset({0, j});
        walls_.advance_row(j, part == 0 ? step : PrescribedWalls::no_interval, now + first, next + first);
      }
    }
    state_.refresh_ghosts(level + 1, rows);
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
  // The nodes whose reading crosses a side of the total-field box. Only readings of the whole grid pay for
  // these.
  mutable std::once_flag has_side_probes_;
  mutable std::vector<std::size_t> side_nodes_;
  mutable std::optional<Probes> side_probes_;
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
