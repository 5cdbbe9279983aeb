#include "simulation/monitors/spectra.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <numeric>

namespace seamwave::simulation {

Spectra::Spectra(const Host& host, std::span<const double> frequencies, std::array<std::size_t, 2> shape)
    : host_(host),
      frequencies_(frequencies),

      kernels_(kernels::best_kernels().sums),
      stride_(frequencies.empty() ? 1 : host.stride_to_see(std::ranges::max(frequencies))),
      sums_(xt::zeros<std::complex<double>>({frequencies.size(), shape[0], shape[1]})),
      recent_(8) {}

std::vector<std::complex<double>> Spectra::factors_at(std::int64_t step, double lag) const {
  const double time = host_.time_of(step) - lag * host_.time_of(1);
  const double weight = host_.time_of(stride_) * (step == 0 ? 0.5 + lag / static_cast<double>(stride_) : 1);
  std::vector<std::complex<double>> factors;
  factors.reserve(frequencies_.size());
  for (const double frequency : frequencies_)
    factors.push_back(std::polar(weight, 2 * std::numbers::pi * frequency * time));
  return factors;
}

void Spectra::add(std::int64_t step, std::span<const double> real, std::span<const double> imaginary,
                  double lag) {
  const std::vector<std::complex<double>> factors = factors_at(step, lag);
  const auto add_one = [&](std::size_t f) {
    auto* sums = reinterpret_cast<double*>(sums_.data() + f * real.size());
    kernels_.add_scaled(real, {factors[f].real(), factors[f].imag()}, sums);
    kernels_.add_scaled(imaginary, {-factors[f].imag(), factors[f].real()}, sums);
  };
  constexpr std::size_t worth_sharing = 100000;
  if (sums_.size() > worth_sharing) {
    host_.state.workers.for_each(frequencies_.size(), add_one);
  } else {
    for (std::size_t f = 0; f < frequencies_.size(); ++f) add_one(f);
  }
  double size = 0;
  for (const auto values : {real, imaginary})
    size = std::inner_product(values.begin(), values.end(), values.begin(), size);
  note_size(step, size);
}

void Spectra::note_size(std::int64_t step, double size) {
  recent_[static_cast<std::size_t>(step / stride_) % recent_.size()] = size;
  peak_ = std::max(peak_, size);
}

void Spectra::visit_state(const Archive& archive) {
  archive.integer("stride", stride_, 1);
  archive.array("sums", sums_.storage());
  archive.number("peak", peak_);
  archive.array("recent", recent_);
}

void Spectra::warn_if_cut_off(std::vector<std::string>& warnings) const {
  constexpr double harmless = 3e-3;
  // The samples lie far apart, and a pulse may have died away over them. So a fall of ten
  // times or more, from the earlier half of them to the later, is carried on to the end.
  const auto last = static_cast<std::size_t>(host_.solver.steps_taken() / stride_);
  std::array<double, 2> largest{};
  for (std::size_t age = 0; age < recent_.size(); ++age) {
    double& of_half = largest[2 * age / recent_.size()];
    of_half = std::max(of_half, recent_[(last + recent_.size() - age) % recent_.size()]);
  }
  const auto [later, earlier] = largest;
  const double left = 100 * later < earlier ? later * (later / earlier) : std::max(later, earlier);
  const double share = peak_ > 0 ? std::sqrt(left / peak_) : 0;
  if (share < harmless || !host_.sources.end()) return;
  warnings.push_back(
      fmt::format("still saw {:.2g} of its peak field when the run ended, so its spectra are of a signal "
                  "that is cut off: lengthen run.time, or lower run.decay",
                  share));
}

}  // namespace seamwave::simulation
