// One step's tasks, as they ran.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "io/picture/axes.hpp"
#include "solver/solver_state.hpp"
#include "timing.hpp"

namespace seamwave::bench {

namespace {

using Trace = std::vector<schedule::TraceEvent>;

double duration_of(const Trace& events) {
  return std::ranges::max(events, {}, &schedule::TraceEvent::end).end;
}

Trace quickest_trace(Solver& solver, int repeats) {
  Trace best;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    Trace events = SolverAccess::state(solver).stepper->advance_traced();
    if (best.empty() || duration_of(events) < duration_of(best)) best = std::move(events);
  }
  return best;
}

/// How long a task runs while those of another kind do.
double overlap_of(const schedule::TraceEvent& event, const Trace& events) {
  double overlap = 0;
  for (const auto& other : events) {
    if (other.kind == event.kind) continue;
    overlap += std::max(0.0, std::min(event.end, other.end) - std::max(event.begin, other.begin));
  }
  return overlap;
}

std::string timeline_of(const Trace& events, const std::string& title) {
  constexpr std::array<std::string_view, 5> palette{"#d9772b", "#3b78b5", "#4a9c5b", "#8e62b0", "#888"};
  constexpr double lane = 40;
  constexpr double top = 60;
  const int lanes = std::ranges::max(events, {}, &schedule::TraceEvent::thread).thread + 1;
  const Box frame{{90, top}, {860, top + lane * lanes}};
  const io::Scale time{0, 1e6 * duration_of(events)};
  const auto x_of = [&](double micros) {
    return frame.low.x + time.fraction(micros) * (frame.high.x - frame.low.x);
  };

  io::Svg svg(890, frame.high.y + 55, title);
  const auto bar = [&](Point low, Point high, std::string_view fill) {
    svg.polygon(std::array{low, Point{high.x, low.y}, high, Point{low.x, high.y}}, {"#fff", 0.4}, fill);
  };
  svg.text({frame.low.x, 22}, {title}, {.anchor = io::Anchor::start, .size = 15});
  std::map<std::string_view, std::string_view> colours;
  for (const auto& [kind, thread, begin, end] : events) {
    const std::size_t known = colours.size();
    const auto [entry, is_new] = colours.try_emplace(kind, palette[known % palette.size()]);
    if (is_new) {
      const Point key{frame.low.x + 110 * static_cast<double>(known), 36};
      bar(key, key + Point{14, 14}, entry->second);
      svg.text(key + Point{20, 12}, {std::string(kind)}, {.anchor = io::Anchor::start});
    }
    const double y = top + lane * thread;
    bar({x_of(1e6 * begin), y + 5}, {x_of(1e6 * end), y + lane - 5}, entry->second);
  }
  for (int thread = 0; thread < lanes; ++thread) {
    svg.text({frame.low.x - 8, top + lane * (thread + 0.6)}, {fmt::format("thread {}", thread)},
             {.anchor = io::Anchor::end});
  }
  svg.rectangle(frame);
  for (const io::Tick& tick : time.ticks()) {
    const Point foot{x_of(tick.value), frame.high.y};
    svg.line(foot, foot + Point{0, 5});
    svg.text(foot + Point{0, 20}, tick.label);
  }
  svg.text({(frame.low.x + frame.high.x) / 2, frame.high.y + 42}, {"microseconds"});
  return svg.document();
}

void add_rows(Table& table, const std::vector<Cell>& heading, const Trace& events) {
  struct Total {
    int tasks = 0;
    double busy = 0;
    double overlap = 0;
  };
  std::map<std::string_view, Total> totals;
  for (const auto& event : events) {
    Total& total = totals[event.kind];
    ++total.tasks;
    total.busy += event.end - event.begin;
    total.overlap += overlap_of(event, events);
  }
  for (const auto& [kind, total] : totals) {
    auto& row = table.rows.emplace_back(heading);
    row.insert(row.end(), {1e3 * duration_of(events), std::string(kind), total.tasks, 1e3 * total.busy,
                           1e3 * total.overlap});
  }
}

}  // namespace

Measurement trace(apps::CommandLine& line) {
  return [repeats = repeats_flag(line)](const Context& context) {
    Table table{"trace",
                {"scheme", "resolution", "step_ms", "kind", "tasks", "busy_ms", "beside_other_kinds_ms"}};
    for (const Scheme scheme : context.schemes()) {
      for (const int resolution : context.resolutions_or({timing_resolution})) {
        const std::string title =
            fmt::format("One step of {} on the cylinder, h = 1/{}", name_of(scheme), resolution);
        context.announce(title);
        Solver solver = cylinder_solver({.scheme = scheme, .threads = context.threads}, resolution);
        const Trace events = quickest_trace(solver, *repeats);
        add_rows(table, {std::string(name_of(scheme)), resolution}, events);
        if (!context.out) continue;
        context.out->write(fmt::format("trace-{}-{}.svg", name_of(scheme), resolution),
                           timeline_of(events, title));
      }
    }
    return std::vector{table};
  };
}

}  // namespace seamwave::bench
