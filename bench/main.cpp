// seamwave-bench: every figure that the docs quote, one subcommand each.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "benchmark.hpp"
#include "common/console.hpp"
#include "common/threads.hpp"
#include "io/scene/text.hpp"
#include "seamwave/errors.hpp"
#include "seamwave/solver.hpp"

namespace seamwave::bench {

void Context::announce(const std::string& stage) const {
  if (!quiet) apps::print_message(stage);
}

namespace {

struct Subcommand {
  std::string_view name;
  std::string_view summary;
  Benchmark benchmark;
};

constexpr std::array subcommands{
    Subcommand{"overhead", "A corrected step against the plain sweep, on the cylinder", overhead},
    Subcommand{"speed", "Speed, scaling and memory, beside Meep and the machine's limits", speed},
    Subcommand{"case", "One problem of speed, alone: its set-up, step and peak memory", one_case},
    Subcommand{"trace", "When and where the tasks of one step ran; --out draws the timeline", trace},
    Subcommand{"convergence", "Errors, jump conditions and their orders on the paper's grids", convergence},
    Subcommand{"longtime", "The error over many periods, on the paper's cases", longtime},
    Subcommand{"growth", "How fast noise grows in a closed, lossless box", growth},
    Subcommand{"contrast", "The conservative scheme's order on cylinders, and on the interface itself",
               contrast},
    Subcommand{"drift", "Its energy over a million steps from noise, in a closed box", drift},
    Subcommand{"certify", "Its certificate on random geometries", certify},
    Subcommand{"lattice", "A lattice's band edge, as the hole slides across a cell", lattice},
    Subcommand{"corners", "Bands of lattices with corners against finite elements; a corner's set-up",
               corners},
    Subcommand{"open", "The error of a point source, a layer's reflection and a plane wave's leak", open},
    Subcommand{"late", "The energy left in a ring and in waveguides after a million steps", late},
    Subcommand{"guided", "Whether guided waves grow between the layers of a periodic cell", guided},
    Subcommand{"ring", "A ring's resonances against the Bessel determinant", ring},
    Subcommand{"bars", "Whether the error bars of converge hold the exact answers of 40 scenes", bars},
    Subcommand{"mie", "A cylinder's scattering width and pattern against the Mie series", mie},
    Subcommand{"flux", "The balance of power at a slab and at a waveguide's bend", flux},
    Subcommand{"units", "One scene in nanometres, micrometres and metres", units},
    Subcommand{"invariants", "Symmetry, power, reciprocity and growth on seeded random scenes", invariants},
};

std::string usage() {
  std::string text = "Usage: seamwave-bench SUBCOMMAND [--help] [FLAG...]\n\n";
  for (const Subcommand& entry : subcommands) text += fmt::format("  {:13}{}\n", entry.name, entry.summary);
  return text;
}

void add_common_flags(apps::CommandLine& line, Context& context) {
  using Text = const std::string&;
  line.option("--scheme", "S", "Only this scheme", [&](Text text) { context.scheme = scheme_named(text); });
  line.option("--resolution", "R,R,...", "Cells per unit length", [&](Text text) {
    for (const std::string_view item : io::split(text, ',')) {
      context.resolutions.push_back(apps::read_integer("--resolution", item, 4, 4096));
    }
  });
  line.option("--threads", "N", "0 leaves the choice to the subcommand [0]",
              [&](Text text) { context.threads = apps::read_integer("--threads", text, 0, 1024); });
  line.option("--out", "DIR", "Write the JSON and any figures in this folder",
              [&](Text text) { context.out.emplace(text); });
  line.flag("--quiet", context.quiet, "Print no progress on standard error");
}

void run(const Subcommand& subcommand, int argc, const char* const* argv) {
  apps::CommandLine line(fmt::format("seamwave-bench {}", subcommand.name), std::string(subcommand.summary));
  Context context;
  bool json = false;
  add_common_flags(line, context);
  line.flag("--json", json, "Print one JSON document in place of the tables");
  const Measurement measure = subcommand.benchmark(line);
  if (!line.parse(argc, argv)) return;

  std::vector<Table> tables;
  apps::run_on_threads(context.threads, [&] { tables = measure(context); });
  const auto save = [&] {
    if (context.out) context.out->write(fmt::format("bench-{}.json", subcommand.name), json_of(tables));
  };
  apps::save_and_print(save, json ? json_of(tables) : markdown_of(tables));
}

void dispatch(int argc, const char* const* argv) {
  const std::string_view name = argc > 1 ? argv[1] : "";
  if (name == "--help" || name == "-h") return fmt::print("{}", usage());
  if (name == "--version") return fmt::print("seamwave-bench {}\n", version());
  const auto* found = std::ranges::find(subcommands, name, &Subcommand::name);
  if (found == subcommands.end())
    throw InputError(fmt::format("there is no subcommand \"{}\"\n{}", name, usage()));
  run(*found, argc - 1, argv + 1);
}

}  // namespace
}  // namespace seamwave::bench

int main(int argc, char** argv) {
  return seamwave::apps::exit_code_of("seamwave-bench", [&] { seamwave::bench::dispatch(argc, argv); });
}
