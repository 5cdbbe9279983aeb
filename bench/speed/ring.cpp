// The ring's race, in the frequency of its mode m = 5.
#include <fmt/core.h>

#include "seamwave/errors.hpp"
#include "speed/race.hpp"
#include "verify/device_scenes.hpp"

namespace seamwave::bench {

namespace {

std::string with_replaced(std::string scene, std::string_view line, std::string_view replacement) {
  const std::size_t start = scene.find(line);
  if (start == std::string::npos) throw RunError(fmt::format("ring.toml no longer has the line {}", line));
  return scene.replace(start, line.size(), replacement);
}

Device ring(const SpeedStudy& study, Polarization polarization) {
  const std::string name = polarization == Polarization::ez ? "Ez" : "Hz";
  std::string scene = with_replaced(source_file("apps/scenes/ring.toml"), "polarization = \"Ez\"",
                                    fmt::format("polarization = \"{}\"", name));
  if (study.quick) {
    scene = with_replaced(with_replaced(scene, "size = [16, 16]", "size = [8, 8]"), "pml = 4", "pml = 1");
    scene = with_replaced(scene, "time = 400", "time = 200");
  }
  const double exact = verify::ring_modes(polarization).back().frequency;
  return {"ring-" + name, "The frequency of the ring's mode m = 5, " + name, scene,
          [=](const nlohmann::json& monitors) { return frequency_error(monitors.at("ring"), exact); }};
}

/// Meep's time on its finest grid over that of our quickest run with a smaller error, or 0 if there is none.
/// A run counts only if all finer ones do, since an error may pass through zero by luck.
std::optional<Figure> lead_over(const RaceRuns& meep, const RaceRuns& ours) {
  if (meep.empty() || !meep.back().error) return {};
  Figure lead;
  for (auto run = ours.rbegin(); run != ours.rend() && run->error && run->error < meep.back().error; ++run) {
    const Figure ratio = median_of(meep.back().seconds) / median_of(run->seconds);
    if (ratio.value > lead.value) lead = ratio;
  }
  return lead;
}

void race_on_ring(SpeedStudy& study, const Device& device) {
  Race race(study, device);
  RaceRuns conservative;
  for (const Scheme scheme : study.schemes()) {
    if (scheme == Scheme::conservative) {
      conservative = race.run_ours({5, 6, 7, 8, 10, 14, 20}, 5);
    } else {
      race.record(scheme, race.run_ours({10, scheme == Scheme::cfm_yee ? 20 : 14}, 8, scheme));
    }
  }
  // Meep's finest run outlasts the machine's drift, so our short runs are timed again within it.
  constexpr double short_seconds = 0.6;
  const RaceRuns meep = race.run_meep({10, 20, 40}, 5, [&] {
    for (RaceRun& run : conservative) {
      if (run.seconds.front() < short_seconds) race.repeat(run);
    }
  });
  if (!conservative.empty()) {
    race.record(Scheme::conservative, conservative);
    study.judge({2, device.name + ": Meep's time on its finest grid over conservative's for a smaller error",
                 Bound::at_least, 500},
                lead_over(meep, conservative));
  }
  race.record_meep(meep);
  race.plot();
}

}  // namespace

void measure_ring(SpeedStudy& study) {
  for (const Polarization polarization : {Polarization::ez, Polarization::hz})
    race_on_ring(study, ring(study, polarization));
}

}  // namespace seamwave::bench
