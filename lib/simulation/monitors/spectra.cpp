#include "simulation/monitors/spectra.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <numeric>

namespace seamwave::simulation {

Spectra::Spectra(const Host& host, std::span<const double> frequencies, std::size_t signals)
    : host_(host),
      frequencies_(frequencies),
      signals_(signals),
      stride_(frequencies.empty() ? 1 : host.stride_to_see(std::ranges::max(frequencies))),
      sums_(frequencies.size() * signals),
      recent_(8) {}

void Spectra::add(std::int64_t step, std::span<const double> values, double lag) {
  const double time = host_.time_of(step) - lag * host_.time_of(1);
  const double weight = host_.time_of(stride_) * (step == 0 ? 0.5 + lag / static_cast<double>(stride_) : 1);
  const auto add_one = [&](std::size_t f) {
    const std::complex<double> factor = std::polar(weight, 2 * std::numbers::pi * frequencies_[f] * time);
    std::complex<double>* sums = sums_.data() + f * signals_;
    for (std::size_t k = 0; k < signals_; ++k) sums[k] += factor * values[k];
  };
  constexpr std::size_t worth_sharing = 100000;
  if (sums_.size() > worth_sharing) {
    host_.state.workers.for_each(frequencies_.size(), add_one);
  } else {
    for (std::size_t f = 0; f < frequencies_.size(); ++f) add_one(f);
  }
  const double size = std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
  recent_[static_cast<std::size_t>(step / stride_) % recent_.size()] = size;
  peak_ = std::max(peak_, size);
}

void Spectra::visit_state(const Archive& archive) {
  archive.integer("stride", stride_, 1);
  archive.array("sums", sums_);
  archive.number("peak", peak_);
  archive.array("recent", recent_);
}

void Spectra::warn_if_cut_off(std::vector<std::string>& warnings) const {
  constexpr double harmless = 3e-3;
  const double share = peak_ > 0 ? std::sqrt(std::ranges::max(recent_) / peak_) : 0;
  if (share < harmless || !host_.sources.end()) return;
  warnings.push_back(
      fmt::format("still saw {:.2g} of its peak field when the run ended, so its spectra are of a signal "
                  "that is cut off: lengthen run.time, or lower run.decay",
                  share));
}

}  // namespace seamwave::simulation
