// The steps of whole scenes, with their layers and monitors: beside the bulk's, and on two threads.
#include <fmt/core.h>

#include <chrono>
#include <thread>

#include "seamwave/files.hpp"
#include "simulation/run/control.hpp"
#include "speed/study.hpp"

namespace seamwave::bench {

namespace {

/// A quick run takes a coarse grid, and a short time.
Scene example(const SpeedStudy& study, const std::string& name) {
  const std::string file = name + ".toml";
  Scene scene = read_scene(study.scratch.write(file, source_file("apps/scenes/" + file))).scene;
  scene.settings.threads = 1;
  if (!study.quick) return scene;
  scene.problem.domain.resolution = name == "mie" ? 12 : 4;
  scene.stop = {.time = 5};
  return scene;
}

/// From the first step to the last, with the monitors' work and the looks at the energy. The time of
/// `between`, which is called between strides, is left out.
double seconds_a_step(
    const Scene& scene, const std::function<void()>& between = [] {}) {
  const auto pause = [&](double /*share*/, const simulation::VisitState& /*state*/) { between(); };
  const Results results = simulation::controlled_run(scene, {.pause = pause, .final_fields = false});
  return results.step_seconds / static_cast<double>(results.steps);
}

double mean_of(const Samples& samples) {
  return std::reduce(samples.begin(), samples.end()) / static_cast<double>(samples.size());
}

void measure_example(SpeedStudy& study, const std::string& name, Table& table) {
  study.context.announce("  " + name);
  const Scene scene = example(study, name);
  const Domain& domain = scene.problem.domain;
  const auto side =
      static_cast<int>(std::lround(std::sqrt(domain.size.x * domain.size.y) * domain.resolution));
  // The shortest example steps for only a few hundredths of a second, so the turns are within a run.
  const double turn = study.effort.turn_seconds / 30;
  std::array boxes{Stepping({"cylinder", side}, turn), Stepping({"empty", side}, turn)};
  Samples own;
  std::array<Samples, boxes.size()> of_boxes;
  for (int repeat = 0; repeat < study.effort.repeats; ++repeat) {
    std::array<Samples, boxes.size()> turns;
    std::chrono::steady_clock::time_point last_turn;
    own.push_back(seconds_a_step(scene, [&] {
      if (std::chrono::steady_clock::now() - last_turn < std::chrono::duration<double>(2 * turn)) return;
      for (std::size_t k = 0; k < boxes.size(); ++k) turns[k].push_back(boxes[k].take_turn());
      last_turn = std::chrono::steady_clock::now();
    }));
    for (std::size_t k = 0; k < boxes.size(); ++k) of_boxes[k].push_back(mean_of(turns[k]));
  }
  const auto rate_of = [&](const Samples& seconds) { return 1e-6 * side * side / median_of(seconds).value; };
  const Figure share = paired_ratio(of_boxes[0], own);
  table.rows.push_back({name, side, rate_of(own), rate_of(of_boxes[0]), share.value, spread_cell(share),
                        rate_of(of_boxes[1]), paired_ratio(of_boxes[1], own).value});
  study.judge({1, fmt::format("conservative: the {} example's updates over the bulk's at {}^2", name, side),
               Bound::at_least, 0.6},
              share);
}

/// Two threads over one.
struct Gains {
  Figure shared;     ///< on one box
  Figure apart;      ///< on a box each, so that neither waits for the other
  Figure registers;  ///< in multiply-adds
};

Gains gains_on_box(int side, const Effort& effort) {
  const auto box_on = [&](int threads) {
    return Stepping({"cylinder", side, 1, {.threads = threads}}, effort.turn_seconds);
  };
  Stepping one = box_on(1);
  Stepping other = box_on(1);
  Stepping two = box_on(2);
  Samples alone;
  Samples shared;
  Samples apart;
  std::array<Samples, 2> rates;
  for (int repeat = 0; repeat < effort.repeats; ++repeat) {
    shared.push_back(two.take_turn());
    alone.push_back(one.take_turn());
    std::array<double, 2> each{};
    std::jthread beside([&] { each[1] = other.take_turn(); });
    each[0] = one.take_turn();
    beside.join();
    apart.push_back(1 / (1 / each[0] + 1 / each[1]));
    for (const int threads : {1, 2})
      rates[threads - 1].push_back(
          multiply_add_rate(threads, {.repeats = 1, .turn_seconds = effort.turn_seconds / 4})[0]);
  }
  return {paired_ratio(alone, shared), paired_ratio(alone, apart), paired_ratio(rates[1], rates[0])};
}

Figure gain_on_ring(const SpeedStudy& study) {
  Scene scene = example(study, "ring");
  std::array<Samples, 2> seconds;
  for (int repeat = 0; repeat <= 2 * study.effort.repeats; ++repeat) {
    for (const int threads : {1, 2}) {
      scene.settings.threads = threads;
      seconds[threads - 1].push_back(seconds_a_step(scene));
    }
  }
  return paired_ratio(seconds[0], seconds[1]);
}

}  // namespace

void measure_examples(SpeedStudy& study) {
  Table table{"examples",
              {"example", "side", "million_a_second", "bulk", "over_bulk", "spread_percent", "empty_box",
               "over_empty_box"}};
  for (const char* name : {"ring", "bend", "mie"}) measure_example(study, name, table);
  study.tables.push_back(table);
}

void measure_threads(SpeedStudy& study) {
  const int side = study.sized(1024, 48);
  Target on_box{3, fmt::format("conservative: two threads over one, stepping at {}^2", side), Bound::at_least,
                1.8};
  const Target on_ring{3, "conservative: two threads over one, stepping the ring", Bound::at_least, 1.4};
  if (study.threads < 2) {
    for (const Target& target : {on_box, on_ring}) study.judge(target, {});
    return;
  }
  const Gains box = gains_on_box(side, study.effort.in_short_turns());
  const Figure ring = gain_on_ring(study);
  Table table{"threads", {"work", "two_threads_over_one", "spread_percent"}};
  const auto add_row = [&](const std::string& work, Figure gain) {
    table.rows.push_back({work, gain.value, spread_cell(gain)});
  };
  add_row("multiply-adds", box.registers);
  add_row(fmt::format("a box of {}^2 for each thread", side), box.apart);
  add_row(fmt::format("one box of {}^2", side), box.shared);
  add_row("the ring", ring);
  study.tables.push_back(table);
  // Or 0.9 of what the machine itself gains, if that is less.
  on_box.limit = std::min(on_box.limit, std::round(90 * box.registers.value) / 100);
  // Below this, other jobs had the second core, and the gains say nothing of the scheme.
  const bool had_two_cores = box.registers.value > 1.3;
  study.judge(on_box, had_two_cores ? std::optional(box.shared) : std::nullopt);
  study.judge(on_ring, had_two_cores ? std::optional(ring) : std::nullopt);
}

}  // namespace seamwave::bench
