#include "simulation/convergence/ringdown.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace seamwave::simulation {

namespace {

/// Shares of the added time. They begin close together, before a quick decay is over, and are uneven, so that
/// no beat keeps step with them.
constexpr std::array looks{0.0,   0.005, 0.011, 0.023, 0.043, 0.071, 0.109, 0.157, 0.207,
                           0.269, 0.333, 0.431, 0.547, 0.666, 0.757, 0.833, 0.923, 1.0};

}  // namespace

bool Ringdown::is_due(double time, double from, double to) const {
  return std::ranges::any_of(looks, [&](double share) {
    const double look = std::lerp(from, to, share) * (1 - 1e-6);
    return look <= time && (times_.empty() || look > times_.back());
  });
}

void Ringdown::add(double time, double energy, const std::vector<double>& changes) {
  times_.push_back(time);
  energies_.push_back(energy);
  changes_.insert(changes_.end(), changes.begin(), changes.end());
}

std::size_t Ringdown::look_at(double share) const {
  const double time = std::lerp(times_.front(), times_.back(), share);
  return std::ranges::min_element(times_, {}, [&](double each) { return std::abs(each - time); }) -
         times_.begin();
}

double Ringdown::remainder(std::size_t value, bool is_pulse) const {
  if (times_.empty()) return 0;
  const auto change = [&](std::size_t look) {
    return changes_[look * (changes_.size() / times_.size()) + value];
  };
  const std::size_t third = look_at(1.0 / 3);
  const std::size_t two_thirds = look_at(2.0 / 3);
  const std::size_t last = times_.size() - 1;
  double largest = 0;
  double early = 0;
  bool is_rising = true;
  for (std::size_t look = 0; look <= last; ++look) {
    largest = std::max(largest, change(look));
    if (look <= third) early = largest;
    if (look >= two_thirds && look > 0) is_rising = is_rising && change(look) > change(look - 1);
  }
  // What has grown by under a fifth since the first third has under 1% still to come.
  if (!is_pulse || !is_rising || change(last) <= 1.2 * early || third == last) return largest;

  // The share of the mode's amplitude that lasts through a third. The energy gives it, unless quicker modes
  // hold most of that. The value's own increments give it too, but not while a power still gathers pace.
  const double thirds = 3 * (times_[last] - times_[third]) / (times_[last] - times_[0]);
  const double by_energy =
      energies_[third] > 0 ? std::pow(energies_[last] / energies_[third], 0.5 / thirds) : 0;
  const double late = change(last) - change(two_thirds);
  const double by_value = late / std::max(change(two_thirds) - change(third), late / 0.8);
  const double gathered = 1 - std::pow(std::max(by_energy, by_value), 3);
  // A power goes as the square of the amplitude that its spectrum has gathered.
  return gathered > 0 ? change(last) / (gathered * gathered) : HUGE_VAL;
}

void Ringdown::visit_state(const schemes::Archive& archive, std::size_t values) {
  archive.list("times", times_);
  energies_.resize(times_.size());
  archive.array("energies", energies_);
  changes_.resize(times_.size() * values);
  archive.array("changes", changes_);
}

}  // namespace seamwave::simulation
