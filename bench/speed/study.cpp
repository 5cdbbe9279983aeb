#include "speed/study.hpp"

#include <fmt/format.h>

#include <array>
#include <set>

#include "io/scene/text.hpp"
#include "schedule/workers.hpp"
#include "seamwave/errors.hpp"
#include "seamwave/solver.hpp"

namespace seamwave::bench {

namespace {

struct Part {
  std::string_view name;
  void (*measure)(SpeedStudy&);
  bool uses_meep = false;
};

/// The ring is last, since Meep's takes longer than all the rest.
constexpr std::array parts{Part{"machine", measure_machine},         Part{"updates", measure_updates, true},
                           Part{"scaling", measure_scaling, true},   Part{"examples", measure_examples},
                           Part{"threads", measure_threads},         Part{"memory", measure_memory},
                           Part{"scenes", measure_scenes},           Part{"interface", measure_interface},
                           Part{"crystals", measure_crystals, true}, Part{"mie", measure_mie, true},
                           Part{"cavity", measure_cavity, true},     Part{"gratings", measure_gratings, true},
                           Part{"ring", measure_ring, true}};

struct Flags {
  std::set<std::string_view> only;
  bool quick = false;
  bool no_meep = false;
  std::optional<int> repeats;

  [[nodiscard]] bool asks_for(const Part& part) const { return only.empty() || only.contains(part.name); }
};

std::string part_names() {
  std::vector<std::string_view> names;
  std::ranges::transform(parts, std::back_inserter(names), &Part::name);
  return fmt::format("{}", fmt::join(names, ", "));
}

void read_parts(const std::string& text, Flags& flags) {
  for (const std::string_view name : io::split(text, ',')) {
    const auto* part = std::ranges::find(parts, name, &Part::name);
    if (part == parts.end()) {
      throw InputError(fmt::format("--only: there is no part \"{}\"; choose from {}", name, part_names()));
    }
    flags.only.insert(part->name);
  }
  if (flags.only.contains("updates")) flags.only.insert("machine");
}

/// Returns what the tables say of Meep.
std::string find_meep(SpeedStudy& study, const Flags& flags) {
  const auto needs_it = [&](const Part& part) { return part.uses_meep && flags.asks_for(part); };
  if (flags.no_meep || std::ranges::none_of(parts, needs_it)) return "not asked for";
  try {
    const Meep& meep = study.meep.emplace(study.scratch);
    return meep.version() + (meep.has_mpi() ? ", MPI build" : ", serial build");
  } catch (const RunError& error) {
    study.context.announce(
        fmt::format("Going on without Meep, which `./run bench` installs. The reason: {}", error.what()));
    return "not available";
  }
}

std::vector<Table> tables_so_far(const SpeedStudy& study) {
  std::vector<Table> tables = study.tables;
  auto& verdicts = tables.emplace_back(study.verdicts).rows;
  std::ranges::stable_sort(verdicts, {}, [](const std::vector<Cell>& row) { return row[0]; });
  if (verdicts.empty()) tables.pop_back();
  return tables;
}

std::vector<Table> run_study(const Context& context, const Flags& flags) {
  const int cores = schedule::Workers(0).count();
  SpeedStudy study{.context = context,
                   .quick = flags.quick,
                   .effort = flags.quick ? quick_effort : Effort{},
                   .threads = context.threads > 0 ? std::min(context.threads, cores) : cores};
  study.effort.repeats = flags.repeats.value_or(study.effort.repeats);
  const std::string meep = find_meep(study, flags);
  study.tables.push_back({"run",
                          {"cpu", "simd", "threads", "seamwave", "meep", "repeats", "sizes"},
                          {{cpu_name(), simd_target(), study.threads, std::string(version()), meep,
                            study.effort.repeats, flags.quick ? "quick" : "full"}}});
  for (const Part& part : parts) {
    if (!flags.asks_for(part)) continue;
    context.announce(fmt::format("{}:", part.name));
    part.measure(study);
    if (!context.out) continue;
    const std::vector<Table> tables = tables_so_far(study);
    context.out->write("bench-speed.json", json_of(tables));
    context.out->write("bench-speed.md", markdown_of(tables));
  }
  return tables_so_far(study);
}

}  // namespace

std::vector<Scheme> SpeedStudy::schemes() const {
  if (context.scheme) return {*context.scheme};
  return {Scheme::conservative, Scheme::cfm_yee, Scheme::cfm4};
}

void SpeedStudy::judge(const Target& target, std::optional<Figure> measured) {
  const bool is_floor = target.bound == Bound::at_least;
  std::string verdict = measured ? "not judged" : "not measured";
  if (measured && !quick) {
    const double excess = measured->value - target.limit;
    verdict = (is_floor ? excess >= 0 : excess <= 0) ? "met" : "missed";
    if (std::abs(excess) < measured->value * measured->spread / 2) verdict += ", within the spread";
  }
  verdicts.rows.push_back({target.number, target.quantity,
                           fmt::format("at {} {}", is_floor ? "least" : "most", target.limit),
                           value_cell(measured), spread_cell(measured), verdict});
}

void SpeedStudy::plot(const std::string& name, const io::LinePlot& picture) const {
  if (context.out) context.out->write(fmt::format("speed-{}.svg", name), io::to_svg(picture));
}

Measurement speed(apps::CommandLine& line) {
  using Text = const std::string&;
  const auto flags = std::make_shared<Flags>();
  line.option("--only", "PART,PART,...", "Of " + part_names(), [=](Text text) { read_parts(text, *flags); });
  line.option("--repeats", "N", "Of each timing [5]",
              [=](Text text) { flags->repeats = apps::read_integer("--repeats", text, 1, 100); });
  line.flag("--quick", flags->quick, "Tiny sizes, to see that it all runs; no target is judged");
  line.flag("--no-meep", flags->no_meep, "Leave Meep out, even if it is installed");
  return [=](const Context& context) { return run_study(context, *flags); };
}

}  // namespace seamwave::bench
