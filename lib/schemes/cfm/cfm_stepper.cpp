#include "schemes/cfm/cfm_stepper.hpp"

#include <algorithm>
#include <cmath>

#include "schemes/cfm/divergence.hpp"
#include "schemes/cfm/limits.hpp"
#include "schemes/cfm/projected_sampler.hpp"
#include "schemes/cfm/sampling.hpp"
#include "schemes/cfm/start_up.hpp"
#include "schemes/cfm/step_tasks.hpp"
#include "schemes/cfm/stored_fields.hpp"

namespace seamwave::schemes::cfm {

namespace {

/// The most by which a material can turn one unit of a field or a source into units of another field.
double material_gain(const Model& model) {
  double gain = 1;
  for (int j = 0; j < model.lattice.y().cells; ++j) {
    for (const auto& run : model.regions.row(Component::z, j, 0, model.lattice.x().cells)) {
      const Point at = grid::position_of(Component::z, {(run.begin + run.end) / 2, j});
      const double epsilon = model.material_of(run.region).epsilon(at);
      const double mu = model.material_of(run.region).mu(at);
      gain = std::max({gain, epsilon, 1 / epsilon, mu, 1 / mu});
    }
  }
  return gain;
}

/// As low as it can be, so that a pass fits the cache, while a patch or a window still lies within two tiles.
int least_tile_rows(const Method& method) {
  const double side = std::max(method.patch.side, method.damping.empty() ? 0 : method.damping[0].fit.side);
  return static_cast<int>(std::ceil(side)) + 2 * method.radius() + 1;
}

/// Each step of a pass keeps about one tile in the shared cache.
int deepest_pass(grid::FieldStore& fields, std::span<const grid::Tile> tiles) {
  // `seamwave-bench speed` sets both: a deeper pass falls out of the cache, or gains nothing more.
  constexpr std::size_t cache_bytes = std::size_t{14} << 20U;
  constexpr std::size_t most = 8;
  static_assert(most < IncidentTable::kept_levels);
  return static_cast<int>(
      std::clamp<std::size_t>(cache_bytes * tiles.size() / fields.all().size_bytes(), 1, most));
}

/// Completes the answers next to the sides of the total-field box.
class CorrectedSampler final : public Sampler {
 public:
  CorrectedSampler(std::unique_ptr<Sampler> plain, const Sources& sources,
                   std::vector<Sources::Correction> corrections)
      : plain_(std::move(plain)), sources_(sources), corrections_(std::move(corrections)) {}

  void read(std::span<Fields> answers) const override {
    plain_->read(answers);
    sources_.correct(corrections_, answers);
  }

 private:
  std::unique_ptr<Sampler> plain_;
  const Sources& sources_;
  std::vector<Sources::Correction> corrections_;
};

class CfmStepper final : public Stepper {
 public:
  CfmStepper(const Model& model, const Method& method, const schedule::Workers& workers)
      : model_(model),
        method_(method),
        workers_(workers),
        tiles_(grid::make_tiles(model.lattice, RowUpdater::all_rows(model.lattice), least_tile_rows(method))),
        sweep_(model, workers),
        closure_(model, method, model.dt / 2, tiles_, workers),
        layers_(model, method, sweep_),
        sources_(model, method, warnings_),
        updater_(model.lattice, sweep_, closure_, kernel_of(method), method.fourth_order,
                 model.layers.exist() ? &layers_ : nullptr, model.excitation.empty() ? nullptr : &sources_),
        fields_(model.lattice, method.fourth_order ? 3 * kernels::Multistep::levels : 3),
        pipeline_(workers,
                  make_step_tasks({model.lattice, updater_, closure_, fields_, method.radius()}, tiles_),
                  deepest_pass(fields_, tiles_)),
        gain_(material_gain(model)) {
    for (const std::string& warning : divergence_warnings(model, workers)) warn(warning);
    start_up(model, method, sweep_, closure_, updater_, fields_, workers);
    initial_size_ =
        root_mean_square(Component::x) + root_mean_square(Component::y) + root_mean_square(Component::z);
  }

  void advance(int steps) override {
    for (; steps > 0; steps -= pass_steps_) {
      begin_pass(std::min(steps, pipeline_.most_steps()));
      pipeline_.run(pass_steps_);
      steps_taken_ += pass_steps_;
    }
  }

  std::vector<schedule::TraceEvent> advance_traced() override {
    begin_pass(1);
    ++steps_taken_;
    return pipeline_.run_traced();
  }

  void visit_state(const Archive& archive) override {
    archive.integer("step", steps_taken_);
    visit_fields(archive.within("fields"), model_.lattice, fields_,
                 method_.fourth_order ? kernels::Multistep::levels : 1);
    layers_.visit_state(archive.within("layers"));
    closure_.visit_state(archive.within("drives"));
    if (archive.is_restoring() && steps_taken_ > 0) sources_.prepare(steps_taken_ - 1);
  }

  /// Reading all of Ez costs a quarter of a step. The plain sweep is stable, so growth starts in the
  /// corrections or the drives: between regular readings, only a large one of those calls for another.
  [[nodiscard]] bool is_bounded() const override {
    constexpr double allowance = 100;  // for waves that focus; a growing mode soon passes any such factor
    constexpr double largest_to_square = 1e140;
    constexpr int steps_between_readings = 64;
    const double limit =
        allowance * gain_ * (initial_size_ + closure_.drives().accumulated() + sources_.bound(steps_taken_));
    const auto is_small = [limit](double slot) { return std::abs(slot) <= limit; };
    if (steps_taken_ / steps_between_readings == last_bounded_step_ / steps_between_readings &&
        limit < largest_to_square && std::ranges::all_of(closure_.slots(pass_steps_ - 1), is_small)) {
      return true;
    }
    const double size = root_mean_square(Component::z);
    const bool bounded = std::isfinite(size) && size <= limit;
    last_bounded_step_ = bounded ? steps_taken_ : -steps_between_readings;
    return bounded;
  }

  /// Node by node, each component at its own time.
  [[nodiscard]] double energy() const override {
    double sum = 0;
    for (const Component component : grid::all_components) {
      grid::NodeRange nodes =
          model_.layers.exist() ? model_.energy_nodes() : model_.lattice.updated(component);
      // The faces at both edges of those cells count by half. Release 1 took the low one whole.
      const grid::NodeRange cells = nodes;
      const bool has_edges = model_.layers.exist() && model_.revision != Revision::release_1;
      if (has_edges && component != Component::z) ++(component == Component::x ? nodes.j_end : nodes.i_end);
      const double* values = fields_.array(grid::number_of(component));
      for (int j = nodes.j_begin; j < nodes.j_end; ++j) {
        for (const auto& run : model_.regions.row(component, j, nodes.i_begin, nodes.i_end)) {
          for (int i = run.begin; i < run.end; ++i) {
            const Point at = grid::position_of(component, {i, j});
            const double value = values[model_.lattice.offset({i, j})];
            // A node on a mirror wall has half its cell in the domain.
            const auto is_on = [](const grid::Axis& axis, double x) {
              return axis.is_mirror() && (x == 0 || x == axis.cells);
            };
            const bool is_on_edge = has_edges && (at.x == cells.i_begin || at.x == cells.i_end ||
                                                  at.y == cells.j_begin || at.y == cells.j_end);
            const double share =
                is_on_edge || is_on(model_.lattice.x(), at.x) || is_on(model_.lattice.y(), at.y) ? 0.5 : 1;
            sum += share * inertia_at(model_, component, at, run.region) * value * value;
          }
        }
      }
    }
    return sum / 2;
  }

  [[nodiscard]] std::vector<Fields> sample(std::span<const Request> requests) const override {
    const auto groups = group_requests(model_, method_, closure_, requests, workers_);
    std::vector<std::vector<double>> values(groups.size());
    workers_.for_each(groups.size(), [&](std::size_t g) {
      values[g] = evaluate_group(model_, closure_, groups[g], fields_, time());
    });
    std::vector<Fields> answers(requests.size());
    for (std::size_t g = 0; g < groups.size(); ++g) groups[g].add_to(answers, values[g]);
    sources_.correct(sources_.corrections_for(requests, closure_, workers_), answers);
    return answers;
  }

  [[nodiscard]] std::unique_ptr<Sampler> sampler(std::span<const Request> requests) const override {
    return std::make_unique<CorrectedSampler>(
        make_sampler(model_, method_, closure_, requests, fields_, steps_taken_, workers_), sources_,
        sources_.corrections_for(requests, closure_, workers_));
  }

  [[nodiscard]] Snapshot snapshot(Component component) const override {
    Snapshot snapshot =
        blank_snapshot(model_, component, time() - (component == Component::z ? 0 : model_.dt / 2));
    const grid::NodeRange nodes = model_.lattice.updated(component);
    auto next = snapshot.values.begin();
    for (int j = nodes.j_begin; j < nodes.j_end; ++j) {
      const double* row =
          fields_.array(grid::number_of(component)) + model_.lattice.offset({nodes.i_begin, j});
      next = std::copy_n(row, snapshot.nx, next);
    }
    return snapshot;
  }

 private:
  static kernels::CurlKernel kernel_of(const Method& method) {
    const kernels::KernelSet kernels = kernels::best_kernels();
    return method.fourth_order ? kernels.fourth_order_multistep : kernels.second_order_leapfrog;
  }

  [[nodiscard]] double time() const { return static_cast<double>(steps_taken_) * model_.dt; }

  [[nodiscard]] double root_mean_square(Component component) const {
    return std::sqrt(fields_.sum_of_squares(grid::number_of(component)) / model_.lattice.x().cells /
                     model_.lattice.y().cells);
  }

  void begin_pass(int steps) {
    pass_steps_ = steps;
    for (int k = 0; k < steps; ++k)
      closure_.fill_signals(static_cast<double>(steps_taken_ + k) * model_.dt, k);
    sources_.prepare(steps_taken_, steps);
  }

  const Model& model_;
  Method method_;
  const schedule::Workers& workers_;
  std::vector<grid::Tile> tiles_;
  CurlSweep sweep_;
  Closure closure_;
  SplitPml layers_;
  Sources sources_;
  RowUpdater updater_;
  grid::FieldStore fields_;  // Hx, Hy and Ez, and then the same for each partial sum
  schedule::StepPipeline pipeline_;
  int pass_steps_ = 1;
  double gain_;
  double initial_size_ = 0;
  // Far back once a reading has failed, so that all later ones are made.
  mutable std::int64_t last_bounded_step_ = 0;
};

}  // namespace

std::unique_ptr<Stepper> make_stepper(const Model& model, const Settings& settings,
                                      const schedule::Workers& workers) {
  Settings chosen = settings;
  if (model.revision == Revision::release_1) chosen.patch.damping = 0;
  const Method method = choose_method(chosen, model.top_speed);
  if (!method.staircase) check_geometry(model);
  return std::make_unique<CfmStepper>(model, method, workers);
}

}  // namespace seamwave::schemes::cfm
