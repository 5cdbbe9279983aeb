// Slabs that are full of holes, where the set-up and the final fields cost more than the steps.
#include <fmt/core.h>

#include <random>

#include "speed/race.hpp"

namespace seamwave::bench {

namespace {

constexpr int resolution = 16;

struct Crystal {
  int columns = 0;
  int rows = 0;
  double spread = 0;  ///< of the radii about 0.4

  [[nodiscard]] std::string label() const {
    return fmt::format("{} {} holes", columns * rows, spread > 0 ? "unequal" : "equal");
  }

  /// The rows are 0.97 apart, so no two meet the grid alike.
  [[nodiscard]] std::string scene() const {
    std::string text = fmt::format(R"(format = 1
domain = {{size = [{}, {}], resolution = {}, polarization = "Hz", pml = 1}}
source = [{{kind = "point", position = [0.1, 0.03], frequency = 0.3, bandwidth = 0.5}}]
monitor = [{{kind = "probe", position = [0, 0]}}]
run = {{time = 30}}
[[shape]]
kind = "rectangle"
size = [{}, {}]
epsilon = 12
)",
                                   columns + 5, rows + 4, resolution, columns + 2, rows + 1);
    std::mt19937 engine(1);
    for (int k = 0; k < columns * rows; ++k) {
      const int row = k / columns;
      const Point center{k % columns - columns / 2.0 + 0.05, 0.97 * (row - (rows - 1) / 2.0) - 0.175};
      const double radius = 0.4 + spread * (2.0 * engine() / std::mt19937::max() - 1);
      text += fmt::format("[[shape]]\nkind = \"circle\"\ncenter = [{}, {}]\nradius = {}\nepsilon = 1\n",
                          center.x, center.y, radius);
    }
    return text;
  }
};

struct Cost {
  Samples seconds;
  double megabytes = 0;

  void add(const Finished& finished) {
    seconds.push_back(finished.seconds);
    megabytes = 1e-6 * finished.peak_bytes;
  }
  void record(const Crystal& crystal, const std::string& program, Table& table) const {
    if (seconds.empty()) return;
    const Figure time = median_of(seconds);
    table.rows.push_back({crystal.label(), program, time.value, spread_cell(time), megabytes});
  }
};

/// The two programs take turns.
Cost measure_beside_meep(SpeedStudy& study, const Crystal& crystal, Table& table) {
  study.context.announce("  " + crystal.label());
  const std::string path = study.scratch.write("crystal.toml", crystal.scene());
  Cost ours;
  Cost meep;
  for (int repeat = 0; repeat < study.sized(study.effort.repeats, 1); ++repeat) {
    ours.add(run_scene_file(path));
    if (study.meep) meep.add(study.meep->scene(path, resolution));
  }
  ours.record(crystal, "conservative", table);
  meep.record(crystal, "Meep", table);
  study.judge({8, crystal.label() + ": time over Meep's", Bound::at_most, 2},
              study.meep ? std::optional(paired_ratio(ours.seconds, meep.seconds)) : std::nullopt);
  study.judge({8, crystal.label() + ": peak megabytes", Bound::at_most, 300}, Figure{ours.megabytes});
  return ours;
}

}  // namespace

void measure_crystals(SpeedStudy& study) {
  Table table{"crystals", {"crystal", "program", "seconds", "spread_percent", "megabytes"}};
  for (const double spread : study.sized<std::vector<double>>({0, 0.02}, {0.02})) {
    const Crystal small = study.sized(Crystal{15, 16, spread}, {1, 1, spread});
    const Crystal large = study.sized(Crystal{48, 50, spread}, {5, 2, spread});
    const Cost of_small = measure_beside_meep(study, small, table);
    study.context.announce("  " + large.label());
    Cost of_large;
    of_large.add(run_scene_file(study.scratch.write("crystal.toml", large.scene())));
    of_large.record(large, "conservative", table);
    const std::string label = fmt::format("{} over a tenth of them", large.label());
    study.judge({8, label + ": time", Bound::at_most, 12},
                median_of(of_large.seconds) / median_of(of_small.seconds));
    study.judge({8, label + ": memory", Bound::at_most, 12}, Figure{of_large.megabytes / of_small.megabytes});
  }
  study.tables.push_back(table);
}

}  // namespace seamwave::bench
