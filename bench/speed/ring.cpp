// The error in the ring's frequency against the time of the whole process, on one core.
#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <set>

#include "seamwave/errors.hpp"
#include "speed/study.hpp"
#include "verify/device_scenes.hpp"

namespace seamwave::bench {

namespace {

struct RingRun {
  int resolution = 0;
  Samples seconds;
  std::optional<double> error;  ///< relative, in f; none if the run found no mode
};

/// From the coarsest grid to the finest.
using RingRuns = std::vector<RingRun>;

std::string with_replaced(std::string scene, std::string_view line, std::string_view replacement) {
  const std::size_t start = scene.find(line);
  if (start == std::string::npos) throw RunError(fmt::format("ring.toml no longer has the line {}", line));
  return scene.replace(start, line.size(), replacement);
}

std::optional<double> error_in(const std::string& output, double exact) {
  const auto results = nlohmann::json::parse(output);
  std::optional<double> least;
  for (const auto& mode : results.at("monitors").at("ring").at("modes")) {
    const double error = std::abs(mode.at("frequency").get<double>() / exact - 1);
    least = std::min(least.value_or(error), error);
  }
  return least;
}

std::set<int> resolutions_for(const SpeedStudy& study, Scheme scheme) {
  using List = std::vector<int>;
  const List full = scheme == Scheme::conservative ? List{5, 6, 8, 10, 14, 20}
                    : scheme == Scheme::cfm_yee    ? List{10, 20}
                                                   : List{10, 14};
  const List chosen =
      study.context.resolutions_or(study.sized(full, {scheme == Scheme::conservative ? 5 : 8}));
  return {chosen.begin(), chosen.end()};
}

/// Meep's time on its finest grid over that of our quickest run with a smaller error, or 0 if there is none.
/// A run counts only if all finer ones do, since an error may pass through zero by luck.
std::optional<Figure> lead_over(const RingRuns& meep, const RingRuns& ours) {
  if (meep.empty() || !meep.back().error) return {};
  Figure lead;
  for (auto run = ours.rbegin(); run != ours.rend() && run->error && run->error < meep.back().error; ++run) {
    const Figure ratio = median_of(meep.back().seconds) / median_of(run->seconds);
    if (ratio.value > lead.value) lead = ratio;
  }
  return lead;
}

class RingRace {
 public:
  RingRace(SpeedStudy& study, Polarization polarization, Table& table)
      : study_(study),
        table_(table),
        name_(polarization == Polarization::ez ? "Ez" : "Hz"),
        exact_(verify::ring_modes(polarization).back().frequency) {
    std::string scene = with_replaced(source_file("apps/scenes/ring.toml"), "polarization = \"Ez\"",
                                      fmt::format("polarization = \"{}\"", name_));
    if (study.quick) {
      scene = with_replaced(with_replaced(scene, "size = [16, 16]", "size = [8, 8]"), "pml = 4", "pml = 1");
      scene = with_replaced(scene, "time = 400", "time = 200");
    }
    path_ = study.scratch.write("ring.toml", scene);
  }

  void run() {
    RingRuns conservative;
    for (const Scheme scheme : study_.schemes()) {
      RingRuns runs;
      for (const int resolution : resolutions_for(study_, scheme))
        runs.push_back(run_ours(scheme, resolution));
      record(text_of(scheme), runs, io::LineStyle::marked, colour_of(scheme));
      if (scheme == Scheme::conservative) conservative = runs;
    }
    const auto resolutions = study_.sized<std::vector<int>>({10, 20, 40}, {5});
    RingRuns meep;
    if (study_.meep) {
      for (const int resolution : resolutions) {
        announce("Meep", resolution);
        const Finished finished = study_.meep->ring(path_, resolution);
        meep.push_back({resolution, {finished.seconds}, error_in(finished.output, exact_)});
      }
      record("Meep", meep, io::LineStyle::reference, meep_colour);
    }
    study_.plot("ring-" + name_, plot_);
    if (conservative.empty()) return;
    study_.judge(
        {2,
         fmt::format("ring, {}: Meep's time at resolution {} over conservative's for a smaller error", name_,
                     resolutions.back()),
         Bound::at_least, 50},
        lead_over(meep, conservative));
  }

 private:
  void announce(std::string_view program, int resolution) const {
    study_.context.announce(fmt::format("  {}, {} at resolution {}", name_, program, resolution));
  }

  [[nodiscard]] RingRun run_ours(Scheme scheme, int resolution) const {
    announce(name_of(scheme), resolution);
    RingRun run{resolution};
    while (study_.effort.wants_more(run.seconds)) {
      const ScratchFolder out;
      const Finished finished =
          run_program({own_program().replace_filename("seamwave"), "run", path_, "--scheme", text_of(scheme),
                       "--resolution", std::to_string(resolution), "--threads", "1", "--json", "--quiet",
                       "--out", out.path()});
      run.seconds.push_back(finished.seconds);
      run.error = error_in(finished.output, exact_);
    }
    return run;
  }

  void record(const std::string& program, const RingRuns& runs, io::LineStyle style, unsigned colour) {
    auto& points = plot_.series.emplace_back(io::Series{program, {}, style, colour}).points;
    for (const RingRun& run : runs) {
      const Figure seconds = median_of(run.seconds);
      table_.rows.push_back({name_, program, run.resolution, run.error, seconds.value, spread_cell(seconds),
                             run.seconds.size()});
      if (run.error) points.push_back({seconds.value, *run.error});
    }
  }

  SpeedStudy& study_;
  Table& table_;
  std::string name_;
  double exact_;
  std::string path_;
  io::LinePlot plot_{"The ring's mode m = 5, " + name_,
                     {"seconds for the whole process", true},
                     {"relative error in f", true}};
};

}  // namespace

void measure_ring(SpeedStudy& study) {
  Table table{"ring",
              {"polarization", "program", "resolution", "f_error", "seconds", "spread_percent", "runs"}};
  for (const Polarization polarization : {Polarization::ez, Polarization::hz}) {
    RingRace(study, polarization, table).run();
  }
  study.tables.push_back(table);
}

}  // namespace seamwave::bench
