// The races of a glass cylinder and of a crystal cavity.
#include "verify/devices.hpp"

#include <fmt/format.h>

#include "speed/race.hpp"

namespace seamwave::bench {

namespace {

void run_race(Race race, const Resolutions& ours, const Resolutions& meep, int tiny) {
  race.record(Scheme::conservative, race.run_ours(ours, tiny));
  race.record_meep(race.run_meep(meep, tiny));
  race.plot();
}

Device mie_cylinder() {
  const verify::MieCylinder cylinder;
  const std::vector<double> frequencies{0.3, 0.45, 0.6, 0.75, 0.9, 1.05, 1.2};
  const std::string scene = fmt::format(R"(format = 1
domain = {{size = [7, 7], resolution = 20, pml = 2}}
shape = [{{kind = "circle", radius = {}, epsilon = {}}}]
source = [{{kind = "plane", frequency = 0.75, bandwidth = 1.5}}]
monitor = [{{kind = "scattering", name = "mie", frequencies = [{}]}}]
run = {{time = 70}}
)",
                                        cylinder.radius, cylinder.epsilon, fmt::join(frequencies, ", "));
  const auto error_of = [=](const nlohmann::json& monitors) {
    double largest = 0;
    for (std::size_t k = 0; k < frequencies.size(); ++k) {
      const auto width = monitors.at("mie").at("width").at(k).get<double>();
      largest = std::max(largest, std::abs(width / cylinder.width(frequencies[k]) - 1));
    }
    return largest;
  };
  return {"mie", "The scattering width of a glass cylinder", scene, error_of};
}

Device rod_cavity() {
  const verify::RodCavity cavity;
  std::string scene = R"(format = 1
domain = {size = [10, 10], resolution = 20, pml = 2}
source = [{kind = "point", position = [0.03, 0.02], frequency = 0.38, bandwidth = 0.12}]
monitor = [{kind = "resonances", name = "cavity", position = [0.03, 0.02], band = [0.35, 0.41]}]
run = {time = 250}
)";
  for (const Point center : cavity.centers()) {
    scene += fmt::format("[[shape]]\nkind = \"circle\"\ncenter = [{}, {}]\nradius = {}\nindex = {}\n",
                         center.x, center.y, cavity.radius, cavity.index);
  }
  const double exact = cavity.resonance(0.38).frequency;
  return {"cavity", "The frequency of a cavity in a crystal of rods", scene,
          [=](const nlohmann::json& monitors) { return frequency_error(monitors.at("cavity"), exact); }};
}

}  // namespace

void measure_mie(SpeedStudy& study) {
  run_race({study, mie_cylinder()}, {14, 20, 28, 40, 56, 80}, {20, 30, 40, 60, 80}, 14);
}

void measure_cavity(SpeedStudy& study) {
  run_race({study, rod_cavity()}, {10, 14, 20, 28, 40}, {10, 14, 20, 28, 40}, 10);
}

}  // namespace seamwave::bench
