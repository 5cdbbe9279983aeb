// Highway includes this file again for each SIMD target; the part under HWY_ONCE picks among them.
#include "kernels/kernels.hpp"

#include <algorithm>
#include <cmath>

// Only the targets that supported_kernels offers. The kernels keep vectors in arrays, which those of no fixed
// size, such as Arm's SVE, do not allow.
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_NEON | HWY_EMU128 | HWY_SCALAR))
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "kernels/curl-inl.hpp"
#include "kernels/dense-inl.hpp"
#include "kernels/gather-inl.hpp"
#include "kernels/lanes-inl.hpp"
#include "kernels/loss-inl.hpp"
#include "kernels/pml-inl.hpp"
#include "kernels/sums-inl.hpp"
#include "kernels/wave-inl.hpp"

namespace seamwave::kernels::HWY_NAMESPACE {

KernelSet kernel_set() {
  return {.target = hwy::TargetName(HWY_TARGET),
          .second_order_leapfrog = advance_curl<2, false>,
          .fourth_order_leapfrog = advance_curl<4, false>,
          .fourth_order_multistep = advance_curl<4, true>,
          .gather_product = gather_product,
          .reject = reject,
          .wave = {{sweep_bulk<1>, sweep_bulk<2>}, sweep_band},
          .pml = {pml::sweep_column, pml::sweep_run},
          .loss = {begin_loss, end_loss, add_viscosity},
          .sums = {add_taps, read_taps, add_levels, add_scaled},
          .damp = damp,
          .dense = {subtract_outer, factor_panel, forward_solve, back_solve, add_product, add_columns}};
}

}  // namespace seamwave::kernels::HWY_NAMESPACE

#if HWY_ONCE
namespace seamwave::kernels {

std::vector<KernelSet> supported_kernels() {
  struct Candidate {
    std::int64_t target;
    KernelSet (*make)();
  };
  const std::array<Candidate, 4> candidates{{{HWY_AVX3, HWY_CHOOSE_AVX3(kernel_set)},
                                             {HWY_AVX2, HWY_CHOOSE_AVX2(kernel_set)},
                                             {HWY_SSE4, HWY_CHOOSE_SSE4(kernel_set)},
                                             {HWY_NEON, HWY_CHOOSE_NEON(kernel_set)}}};
  // Asking the CPU takes microseconds, and far longer in a virtual machine.
  static const std::int64_t supported = hwy::SupportedTargets();
  std::vector<KernelSet> sets;
  for (const Candidate& candidate : candidates) {
    if (candidate.make != nullptr && (supported & candidate.target) != 0) sets.push_back(candidate.make());
  }
  sets.push_back((HWY_CHOOSE_FALLBACK(kernel_set))());
  return sets;
}

}  // namespace seamwave::kernels
#endif
