// However the rows are tiled, each takes every step once, and only when its neighbours allow.
#include "schedule/time_skew.hpp"

#include <tbb/global_control.h>

#include <atomic>
#include <random>

#include "support/catch.hpp"

namespace seamwave::schedule {
namespace {

TEST_CASE("a skewed pass keeps each row within a step of its neighbours, and a slab whole") {
  constexpr int reach = 3;
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, 5);
  const Workers workers(GENERATE(1, 2, 5));
  std::mt19937 engine(workers.count());
  int tiled = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const int height = 1 + static_cast<int>(engine() % (trial % 2 == 0 ? 40 : 600));
    const bool is_periodic = trial % 3 == 0;
    const int slab = trial % 3 == 1 ? std::min(height / 2, static_cast<int>(engine() % 42)) : 0;
    CAPTURE(workers.count(), trial, height, is_periodic, slab);
    // Some rows cost far more than the rest, which crowds the tiles there.
    std::vector<double> costs(height, 500);
    costs[engine() % height] = trial % 5 == 0 ? 1e6 : 500;
    std::vector<std::atomic<int>> levels(height);
    std::atomic<int> faults = 0;
    int taken = 0;
    const auto advance = [&](grid::Tile rows, int step) {
      for (const int cut : {rows.begin, rows.end})
        faults += (cut > 0 && cut < slab) || (cut > height - slab && cut < height);
      for (int j = rows.begin; j < rows.end; ++j) {
        for (int k = j - reach; k <= j + reach; ++k) {
          const int lead =
              levels[is_periodic ? (k + reach * height) % height : std::clamp(k, 0, height - 1)] - taken -
              step;
          faults += lead != 0 && lead != 1;
        }
        faults += levels[j]++ != taken + step;
      }
    };
    TimeSkew passes({{0, height}, reach, is_periodic, slab, costs, advance}, workers);
    for (const int steps : {passes.most_steps(), 1, (passes.most_steps() + 1) / 2}) {
      passes.run(steps);
      taken += steps;
    }
    tiled += std::ranges::count(passes.run_traced(1), "sweep", &TraceEvent::kind) > 1;
    REQUIRE(faults == 0);
    REQUIRE(std::ranges::all_of(levels, [&](int level) { return level == taken + 1; }));
  }
  CHECK((workers.count() == 1 ? tiled == 0 : tiled > 50));
}

}  // namespace
}  // namespace seamwave::schedule
