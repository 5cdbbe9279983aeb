// Whole scenes against their exact answers: the accuracy of the monitors.
#include <fmt/core.h>

#include <cmath>

#include "benchmark.hpp"
#include "verify/device_scenes.hpp"
#include "verify/order.hpp"

namespace seamwave::bench {

namespace {

using MakeScene = Scene (*)(Polarization, double);
using Visit = std::function<void(const Scene&, const std::string& polarization, double resolution)>;

void for_each_scene(const Context& context, MakeScene make, const std::vector<int>& resolutions,
                    const Visit& visit) {
  for (const Polarization polarization : {Polarization::ez, Polarization::hz}) {
    const std::string name = polarization == Polarization::ez ? "Ez" : "Hz";
    for (const int resolution : context.resolutions_or(resolutions)) {
      context.announce(fmt::format("{} at resolution {}", name, resolution));
      Scene scene = make(polarization, resolution);
      scene.settings = {.scheme = context.scheme.value_or(Scheme::conservative), .threads = context.threads};
      visit(scene, name, resolution);
    }
  }
}

const RunOptions no_picture{.final_fields = false};

std::optional<double> relative_error(std::optional<double> found, double exact) {
  return found ? std::optional(*found / exact - 1) : std::nullopt;
}

}  // namespace

Measurement ring(apps::CommandLine& /*line*/) {
  return [](const Context& context) {
    Table table{"ring",
                {"polarization", "resolution", "m", "f_error", "q_error", "fit_error", "setup_seconds",
                 "step_seconds"}};
    for_each_scene(
        context, verify::ring_scene, {10, 20, 40},
        [&](const Scene& scene, const std::string& name, double resolution) {
          const Results results = run(scene, no_picture);
          double m = 3;
          for (const verify::Resonance& exact : verify::ring_modes(scene.problem.domain.polarization)) {
            const Mode& mode = std::get<ResonanceResult>(results.monitors[0].data)
                                   .modes[verify::nearest_mode(results, exact.frequency)];
            table.rows.push_back({name, resolution, m++, relative_error(mode.frequency, exact.frequency),
                                  relative_error(mode.q, exact.q), mode.error, results.setup_seconds,
                                  results.step_seconds});
          }
        });
    return std::vector{table};
  };
}

Measurement mie(apps::CommandLine& /*line*/) {
  return [](const Context& context) {
    Table table{"mie", {"polarization", "resolution", "width_error", "order", "pattern_error"}};
    verify::GridError previous;
    for_each_scene(context, verify::mie_scene, {20, 40, 80},
                   [&](const Scene& scene, const std::string& name, double resolution) {
                     const verify::MieErrors errors = verify::mie_errors(scene, run(scene, no_picture));
                     const verify::GridError present{resolution, errors.width};
                     const bool follows = previous.resolution > 0 && previous.resolution < resolution;
                     table.rows.push_back({name, resolution, errors.width,
                                           follows ? verify::pairwise_order(previous, present) : std::nullopt,
                                           errors.pattern});
                     previous = present;
                   });
    return std::vector{table};
  };
}

Measurement flux(apps::CommandLine& /*line*/) {
  return [](const Context& context) {
    Table slab{"slab", {"polarization", "resolution", "imbalance", "transmittance_error"}};
    for_each_scene(context, verify::slab_scene, {20, 40},
                   [&](const Scene& scene, const std::string& name, double resolution) {
                     const verify::SlabErrors errors = verify::slab_errors(scene, run(scene, no_picture));
                     slab.rows.push_back({name, resolution, errors.balance, errors.transmittance});
                   });
    Table bend{"bend", {"polarization", "resolution", "imbalance"}};
    for_each_scene(context, verify::bend_scene, {10, 20},
                   [&](const Scene& scene, const std::string& name, double resolution) {
                     bend.rows.push_back({name, resolution, verify::bend_imbalance(run(scene, no_picture))});
                   });
    return std::vector{slab, bend};
  };
}

Measurement units(apps::CommandLine& /*line*/) {
  return [](const Context& context) {
    const Scheme scheme = context.scheme.value_or(Scheme::conservative);
    const Results reference = run(verify::every_monitor_scene(1, scheme));
    Table table{"units", {"micrometres_per_unit", "largest_difference"}};
    for (const double unit : {1e-3, 1e6}) {
      table.rows.push_back({unit, verify::difference_between(
                                      reference, 1, run(verify::every_monitor_scene(unit, scheme)), unit)});
    }
    return std::vector{table};
  };
}

}  // namespace seamwave::bench
