// Cell updates a second on one core, beside Meep's and the machine's limits.
#include <fmt/core.h>

#include <set>

#include "speed/study.hpp"

namespace seamwave::bench {

namespace {

/// Of one cell of the bulk, in a step that passes over the arrays once.
struct CellCost {
  Traffic traffic;
  double bytes;
  double operations;
};

CellCost cost_of(Scheme scheme) {
  if (scheme == Scheme::conservative) return {Traffic::one_of_two, 24, 17};
  if (scheme == Scheme::cfm_yee) return {Traffic::all_of_three, 48, 11};
  return {Traffic::all_of_three, 192, 63};
}

/// By the side of the grid.
using Timings = std::map<int, Timing>;

struct Sides {
  int small, medium, large;

  static int with_a_tenth_of_the_cells(int side) { return static_cast<int>(std::ceil(side / std::sqrt(10))); }
};

Sides sides_of(const SpeedStudy& study) { return study.sized(Sides{256, 1024, 4096}, Sides{48, 128, 144}); }

/// Our updates a second over Meep's, by the side of the grid.
using Leads = std::map<int, Figure>;

/// Times Meep, with a turn for each scheme after each of its own.
Timing time_beside_meep(const SpeedStudy& study, const Meep& meep, int side, std::map<Scheme, Leads>& leads) {
  const Effort effort = study.effort.in_short_turns();
  std::map<Scheme, std::pair<Stepping, Samples>> ours;
  for (const Scheme scheme : study.schemes()) {
    // cfm4 has no target here, and would double the memory.
    if (scheme == Scheme::cfm4) continue;
    ours.try_emplace(scheme,
                     Stepping({"cylinder", side, 1, {.scheme = scheme, .threads = 1}}, effort.turn_seconds),
                     Samples());
  }
  Timing timing = meep.cylinder(side, 1, effort, [&] {
    for (auto& [scheme, own] : ours) own.second.push_back(own.first.take_turn());
  });
  for (const auto& [scheme, own] : ours) leads[scheme][side] = paired_ratio(timing.step, own.second);
  return timing;
}

std::optional<Figure> lead_at(int side, const Leads& leads) {
  return leads.contains(side) ? std::optional(leads.at(side)) : std::nullopt;
}

void tabulate(const std::string& program, const Timings& timings, const Leads& leads, Table& table) {
  for (const auto& [side, timing] : timings) {
    const Figure setup = median_of(timing.setup);
    table.rows.push_back({program, side, timing.rate().value, spread_cell(timing.rate()),
                          value_cell(lead_at(side, leads)), setup.value, spread_cell(setup),
                          timing.setup.size(), 1e-6 * timing.peak_bytes});
  }
}

io::Series rates_of(const std::string& program, const Timings& timings, unsigned colour) {
  io::Series series{
      program, {}, colour == meep_colour ? io::LineStyle::reference : io::LineStyle::marked, colour};
  for (const auto& [side, timing] : timings) series.points.push_back({1.0 * side, timing.rate().value});
  return series;
}

void judge_rates(SpeedStudy& study, Scheme scheme, const Timings& timings, const Leads& leads) {
  const Sides sides = sides_of(study);
  const double conservative_lead = simd_target().starts_with("AVX3") ? 8 : 6;
  for (const int side : {sides.medium, sides.large}) {
    if (scheme != Scheme::cfm4) {
      study.judge({1, fmt::format("{}: updates over Meep's at {}^2", name_of(scheme), side), Bound::at_least,
                   scheme == Scheme::conservative ? conservative_lead : 2.0},
                  lead_at(side, leads));
    }
    const int fewer = Sides::with_a_tenth_of_the_cells(side);
    study.judge({4, fmt::format("{}: a step at {}^2 over one at {}^2", name_of(scheme), side, fewer),
                 Bound::at_most, 12},
                median_of(timings.at(side).step) / median_of(timings.at(fewer).step));
  }
  if (scheme != Scheme::conservative) return;
  study.judge({4, fmt::format("conservative: peak megabytes at {}^2, with the set-up", sides.large),
               Bound::at_most, 500},
              Figure{1e-6 * timings.at(sides.large).peak_bytes});
}

void draw_roofline(SpeedStudy& study, const std::map<Scheme, Timings>& timings) {
  const int side = sides_of(study).large;
  Table table{"roofline",
              {"scheme", "bytes_a_cell", "flop_a_cell", "bound_million_a_second", "share_of_bound",
               "gflop_a_second", "share_of_peak"}};
  io::LinePlot plot{fmt::format("Roofline of one core, at {0} x {0} cells", side),
                    {"operations a byte, in one pass", true},
                    {"GFLOP/s", true}};
  const double peak = study.gigaflops.value;
  for (const auto& [traffic, gigabytes] : study.gigabytes_a_second) {
    const bool is_first = traffic == Traffic::one_of_two;
    const double ridge = peak / gigabytes.value;
    plot.series.push_back({is_first ? "limit, conservative" : "limit, cfm-yee and cfm4",
                           {{0.1, 0.1 * gigabytes.value}, {ridge, peak}, {std::max(10.0, 2 * ridge), peak}},
                           io::LineStyle::plain,
                           colour_of(is_first ? Scheme::conservative : Scheme::cfm_yee)});
  }
  for (const Scheme scheme : study.schemes()) {
    const CellCost cost = cost_of(scheme);
    const Figure rate = timings.at(scheme).at(side).rate();
    const Figure bound = 1e3 / cost.bytes * study.gigabytes_a_second.at(cost.traffic);
    const double gigaflops = 1e-3 * cost.operations * rate.value;
    table.rows.push_back({text_of(scheme), cost.bytes, cost.operations, bound.value, (rate / bound).value,
                          gigaflops, gigaflops / peak});
    plot.series.push_back({text_of(scheme),
                           {{cost.operations / cost.bytes, gigaflops}},
                           io::LineStyle::marked,
                           colour_of(scheme)});
    study.judge({1, fmt::format("{}: updates over the one-pass bound at {}^2", name_of(scheme), side),
                 Bound::at_least, scheme == Scheme::conservative ? 1 : 0.8},
                rate / bound);
  }
  study.tables.push_back(table);
  study.plot("roofline", plot);
}

}  // namespace

void measure_machine(SpeedStudy& study) {
  const std::size_t side = sides_of(study).large;
  Table table{"machine", {"limit", "threads", "value", "unit", "spread_percent"}};
  for (const int threads : std::set{1, study.threads}) {
    for (const Traffic traffic : {Traffic::one_of_two, Traffic::all_of_three}) {
      const Figure rate = median_of(bandwidth(traffic, side * side, threads, study.effort));
      if (threads == 1) study.gigabytes_a_second[traffic] = rate;
      table.rows.push_back({traffic == Traffic::one_of_two ? "bandwidth, one of two arrays overwritten"
                                                           : "bandwidth, all of three arrays overwritten",
                            threads, rate.value, "GB/s", spread_cell(rate)});
    }
    const Figure rate = median_of(multiply_add_rate(threads, study.effort));
    if (threads == 1) study.gigaflops = rate;
    table.rows.push_back({"multiply-add", threads, rate.value, "GFLOP/s", spread_cell(rate)});
  }
  study.tables.push_back(table);
}

void measure_updates(SpeedStudy& study) {
  const Sides sides = sides_of(study);
  const std::set shared{sides.small, sides.medium, sides.large};
  std::set all = shared;
  all.insert({Sides::with_a_tenth_of_the_cells(sides.medium), Sides::with_a_tenth_of_the_cells(sides.large)});

  std::map<Scheme, Timings> timings;
  std::map<Scheme, Leads> leads;
  Timings meep;
  // Size by size, so that what is compared is measured at about the same time.
  for (const int side : all) {
    study.context.announce(fmt::format("  {0} x {0} cells", side));
    for (const Scheme scheme : study.schemes())
      timings[scheme][side] =
          time_in_child({"cylinder", side, 1, {.scheme = scheme, .threads = 1}}, study.effort);
    if (study.meep && shared.contains(side)) meep[side] = time_beside_meep(study, *study.meep, side, leads);
  }

  Table table{"updates",
              {"program", "side", "million_a_second", "spread_percent", "over_meep", "setup_seconds",
               "setup_spread_percent", "setups", "peak_megabytes"}};
  io::LinePlot plot{"Cell updates on one core", {"cells along a side", true}, {"million a second", true}};
  for (const Scheme scheme : study.schemes()) {
    tabulate(text_of(scheme), timings[scheme], leads[scheme], table);
    plot.series.push_back(rates_of(text_of(scheme), timings[scheme], colour_of(scheme)));
    judge_rates(study, scheme, timings[scheme], leads[scheme]);
  }
  tabulate("Meep", meep, {}, table);
  if (study.meep) plot.series.push_back(rates_of("Meep", meep, meep_colour));
  study.tables.push_back(table);
  study.plot("updates", plot);
  draw_roofline(study, timings);
}

}  // namespace seamwave::bench
