#include "verify/invariants/combination.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <utility>

#include "verify/random.hpp"

namespace seamwave::verify::invariants {

namespace {

constexpr std::uint64_t careless_period = 16;

template <class Enum>
std::vector<Enum> values_of(std::span<const std::string_view> names) {
  std::vector<Enum> values;
  values.reserve(names.size());
  for (std::size_t k = 0; k < names.size(); ++k) values.push_back(static_cast<Enum>(k));
  return values;
}

std::vector<Combination> all_combinations() {
  std::vector<Combination> all(1);
  const auto vary = [&]<class Value>(Value Combination::*member, const std::vector<Value>& values) {
    for (Combination combination : std::exchange(all, {})) {
      for (const Value value : values) {
        combination.*member = value;
        all.push_back(combination);
      }
    }
  };
  std::vector<std::array<Wall, 2>> pairs;
  for (const Wall first : values_of<Wall>(wall_names)) {
    for (const Wall second : values_of<Wall>(wall_names)) {
      if (first <= second) pairs.push_back({first, second});
    }
  }
  vary(&Combination::scheme, {Scheme::conservative, Scheme::cfm_yee, Scheme::cfm4});
  vary(&Combination::polarization, {Polarization::ez, Polarization::hz});
  vary(&Combination::walls, pairs);
  vary(&Combination::source, values_of<SourceKind>(source_names));
  vary(&Combination::is_pulsed, {true, false});
  vary(&Combination::extra, values_of<Extra>(extra_names));
  return all;
}

/// The allowed combinations, shuffled so that a few seeds in a row are varied. The default scheme, which is
/// also the cheapest, comes three times, and its pulses, to which more invariants apply, five times.
std::vector<Combination> one_round() {
  std::vector<Combination> round;
  for (const Combination& combination : allowed_combinations()) {
    const int times = combination.scheme != Scheme::conservative ? 1 : combination.is_pulsed ? 5 : 3;
    round.insert(round.end(), times, combination);
  }
  Random random(0);
  for (int k = static_cast<int>(round.size()); k > 1; --k) std::swap(round[k - 1], round[random.below(k)]);
  return round;
}

}  // namespace

bool is_allowed(const Combination& combination) {
  const auto [first, second] = combination.walls;
  if (combination.scheme != Scheme::conservative && (first == Wall::bloch || second == Wall::bloch))
    return false;
  if (combination.source != SourceKind::plane) return true;
  const auto lets_wave_pass = [&](Wall wall) {
    return absorbs(wall) || wall == Wall::periodic ||
           (wall == Wall::pec && combination.polarization == Polarization::hz);
  };
  return lets_wave_pass(first) && lets_wave_pass(second) && (absorbs(first) || absorbs(second));
}

std::vector<Combination> allowed_combinations() {
  std::vector<Combination> all = all_combinations();
  std::erase_if(all, [](const Combination& combination) { return !is_allowed(combination); });
  return all;
}

std::string name_of(const Combination& combination) {
  return fmt::format("{} {} {}/{} {} {} {}", seamwave::name_of(combination.scheme),
                     combination.polarization == Polarization::ez ? "Ez" : "Hz",
                     wall_names[static_cast<std::size_t>(combination.walls[0])],
                     wall_names[static_cast<std::size_t>(combination.walls[1])],
                     source_names[static_cast<std::size_t>(combination.source)],
                     combination.is_pulsed ? "pulse" : "continuous",
                     extra_names[static_cast<std::size_t>(combination.extra)]);
}

bool is_careless(std::uint64_t seed) { return seed % careless_period == careless_period - 1; }

Combination combination_of(std::uint64_t seed) {
  if (!is_careless(seed)) {
    static const std::vector<Combination> round = one_round();
    return round[(seed - seed / careless_period) % round.size()];
  }
  // Half keep to an allowed combination with a plane wave, so that only their shapes can be refused.
  Random random(~seed);
  std::vector<Combination> all = all_combinations();
  if (random.one_in(2))
    std::erase_if(
        all, [](const Combination& each) { return !is_allowed(each) || each.source != SourceKind::plane; });
  return all[random.below(static_cast<int>(all.size()))];
}

std::uint64_t seeds_per_round() { return (one_round().size() / (careless_period - 1) + 1) * careless_period; }

}  // namespace seamwave::verify::invariants
