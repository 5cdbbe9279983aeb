// Seeded random scenes, each checked against what needs no reference.
#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <ctime>
#include <memory>

#include "benchmark.hpp"
#include "verify/invariants/combination.hpp"
#include "verify/invariants/draw.hpp"
#include "verify/invariants/survey.hpp"

namespace seamwave::bench {

namespace {

using namespace verify::invariants;

struct Request {
  int count = 2000;
  int first_seed = 0;
  bool lists_each = false;
};

Table table_of(const Survey& survey) {
  Table table{"invariants",
              {"invariant", "applied", "refused", "worst", "its_bound", "its_seed", "broken_by"}};
  for (const Tally& tally : survey.tallies) {
    const auto of_worst = [&](double value) { return tally.worst ? std::optional(value) : std::nullopt; };
    const Measure worst = tally.worst.value_or(Measure{});
    table.rows.push_back({std::string(tally.invariant), tally.applied, tally.refused, of_worst(worst.value),
                          of_worst(worst.bound), of_worst(static_cast<double>(tally.worst_seed)),
                          fmt::format("{}", fmt::join(tally.broken, " "))});
  }
  return table;
}

Table findings_of(const std::vector<Examination>& examinations, bool lists_each) {
  Table table{lists_each ? "findings" : "broken", {"seed", "invariant", "value", "bound", "scene", "note"}};
  for (const Examination& examination : examinations) {
    for (const auto& [invariant, verdict] : examination.findings) {
      if (!verdict || (verdict->holds() && !lists_each)) continue;
      table.rows.push_back({static_cast<double>(examination.seed), std::string(invariant), verdict->value,
                            verdict->bound, fmt::format("{}", fmt::join(examination.features, "; ")),
                            verdict->note});
    }
  }
  return table;
}

std::vector<Table> measure(const Request& request, const Context& context) {
  std::vector<std::uint64_t> seeds;
  for (std::uint64_t seed = request.first_seed; seed < 0ULL + request.first_seed + request.count; ++seed) {
    if (!context.scheme || combination_of(seed).scheme == *context.scheme) seeds.push_back(seed);
  }
  const std::clock_t start = std::clock();
  std::vector<Examination> examinations(seeds.size());
  tbb::parallel_for(std::size_t{0}, seeds.size(), [&](std::size_t k) {
    if (seeds[k] % 100 == 0) context.announce(fmt::format("seed {}", seeds[k]));
    examinations[k] = examine(seeds[k]);
  });
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;

  Survey survey;
  for (const Examination& examination : examinations) survey.add(examination);
  const std::vector<std::string> missing = survey.missing_features();
  const Table coverage{"coverage",
                       {"scenes", "cpu_seconds", "features_not_run", "first_of_them"},
                       {{static_cast<double>(seeds.size()), seconds, static_cast<double>(missing.size()),
                         missing.empty() ? "" : missing[0]}}};
  return {table_of(survey), coverage, findings_of(examinations, request.lists_each)};
}

}  // namespace

Measurement invariants(apps::CommandLine& line) {
  using Text = const std::string&;
  constexpr int most = 1000000000;
  const auto request = std::make_shared<Request>();
  const auto shown = std::make_shared<std::optional<int>>();
  line.option("--count", "N", "How many seeds [2000]",
              [request](Text text) { request->count = apps::read_integer("--count", text, 1, 1000000); });
  line.option("--first-seed", "S", "The first of them [0]", [request](Text text) {
    request->first_seed = apps::read_integer("--first-seed", text, 0, most);
  });
  line.flag("--each", request->lists_each, "List every value, and not only those past their bounds");
  line.option("--show", "S", "Run nothing, but print this seed's scene file; --out also writes its images",
              [shown](Text text) { *shown = apps::read_integer("--show", text, 0, most); });
  return [request, shown](const Context& context) -> std::vector<Table> {
    if (!*shown) return measure(*request, context);
    const Sketch sketch = draw_sketch(**shown);
    fmt::print("{}", toml_of(sketch));
    for (int number = 0; number < Symmetry::count && context.out; ++number) {
      const Symmetry symmetry = Symmetry::numbered(number);
      context.out->write(
          fmt::format("seed-{}-{}{}.toml", **shown, symmetry.mirrors ? "mirrored-" : "", 90 * symmetry.turns),
          toml_of(number == 0 ? sketch : image_of(sketch, symmetry)));
    }
    return {};
  };
}

}  // namespace seamwave::bench
