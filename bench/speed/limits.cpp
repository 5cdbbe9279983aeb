// Highway includes this file again for each SIMD target; the part under HWY_ONCE picks among them.
#include "speed/limits.hpp"

#include <cmath>

#include "grid/huge_pages.hpp"
#include "schedule/workers.hpp"
#include "timing.hpp"

#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_AVX3_DL)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "speed/limits.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace seamwave::bench::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

/// The arrays start `stride` apart, and `count` is a whole number of vectors.
void stream(Traffic traffic, double* first, std::size_t stride, std::size_t count) {
  const hn::ScalableTag<double> tag;
  const double* const end = first + count;
  if (traffic == Traffic::one_of_two) {
    for (double* at = first; at < end; at += hn::Lanes(tag)) {
      hn::Store(hn::Sub(hn::Load(tag, at + stride), hn::Load(tag, at)), tag, at);
    }
    return;
  }
  for (double* at = first; at < end; at += hn::Lanes(tag)) {
    const auto kept = hn::Load(tag, at);
    hn::Store(hn::Neg(hn::Load(tag, at + stride)), tag, at);
    hn::Store(hn::Load(tag, at + 2 * stride), tag, at + stride);
    hn::Store(kept, tag, at + 2 * stride);
  }
}

/// Iterates x = x / 2 + 1 in enough registers to hide the latency. Returns how many operations that took.
double multiply_add(int rounds) {
  constexpr int chains = 12;
  const hn::ScalableTag<double> tag;
  const auto half = hn::Set(tag, 0.5);
  const auto one = hn::Set(tag, 1.0);
  decltype(hn::Zero(tag)) values[chains];
  for (int k = 0; k < chains; ++k) values[k] = hn::Iota(tag, 1.0 * rounds + k);
  for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
    for (auto& value : values) value = hn::MulAdd(value, half, one);
  }
  // Each lane ends at 2, its operations a round. Counting by that keeps the compiler from dropping the loop.
  auto sum = hn::Zero(tag);
  for (const auto& value : values) sum = hn::Add(sum, value);
  return rounds * hn::GetLane(hn::SumOfLanes(tag, sum));
}

}  // namespace seamwave::bench::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace seamwave::bench {

HWY_EXPORT(target_name);
HWY_EXPORT(stream);
HWY_EXPORT(multiply_add);

namespace {

/// Each thread calls `work`, which returns how much it did, until a turn is over. In units of 1e9 a second.
Samples rate_of(int threads, const Effort& effort, const std::function<double(std::size_t)>& work) {
  const schedule::Workers workers(threads);
  Samples rates;
  for (int turn = 0; turn <= effort.repeats; ++turn) {
    std::vector<double> done(threads);
    const double seconds = seconds_for([&] {
      workers.for_each(threads, [&](std::size_t k) {
        for (double spent = 0; spent < effort.turn_seconds;)
          spent += seconds_for([&] { done[k] += work(k); });
      });
    });
    // The first turn wakes the threads.
    if (turn > 0) rates.push_back(1e-9 * std::reduce(done.begin(), done.end()) / seconds);
  }
  return rates;
}

}  // namespace

std::string simd_target() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

Samples bandwidth(Traffic traffic, std::size_t cells, int threads, const Effort& effort) {
  constexpr std::size_t line = 8;
  const std::size_t share = cells / threads / line * line;
  // The padding keeps the arrays off each other's cache sets.
  const std::size_t stride = share * threads + 21 * line;
  std::vector<double, grid::StreamedAllocator<double>> arrays(3 * stride, 1.0);
  const double bytes = (traffic == Traffic::one_of_two ? 24.0 : 48.0) * static_cast<double>(share);
  return rate_of(threads, effort, [&](std::size_t k) {
    HWY_DYNAMIC_DISPATCH(stream)(traffic, arrays.data() + k * share, stride, share);
    return bytes;
  });
}

Samples multiply_add_rate(int threads, const Effort& effort) {
  return rate_of(threads, effort, [](std::size_t) { return HWY_DYNAMIC_DISPATCH(multiply_add)(200000); });
}

}  // namespace seamwave::bench
#endif
