// The features that the seeds go through in every combination. To add one, add its value and its name here,
// its limits to is_allowed, and a case to the switch that draws it.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "seamwave/problem.hpp"
#include "seamwave/settings.hpp"

namespace seamwave::verify::invariants {

enum class Wall { periodic, bloch, pec, pml, absorber };
inline constexpr auto wall_names =
    std::to_array<std::string_view>({"periodic", "bloch", "pec", "pml", "absorber"});

enum class SourceKind { point, line, plane };
inline constexpr auto source_names = std::to_array<std::string_view>({"point", "line", "plane"});

/// The costly monitors, of which a scene has one. It has all the others that it can take.
enum class Extra { field, resonances };
inline constexpr auto extra_names = std::to_array<std::string_view>({"field", "resonances"});

struct Combination {
  Scheme scheme = Scheme::conservative;
  Polarization polarization = Polarization::ez;
  std::array<Wall, 2> walls{};  ///< in rising order; either may fall on the x axis
  SourceKind source = SourceKind::point;
  bool is_pulsed = true;
  Extra extra = Extra::field;
};

constexpr bool absorbs(Wall wall) { return wall == Wall::pml || wall == Wall::absorber; }

/// Whether the manual promises that it runs.
bool is_allowed(const Combination& combination);
std::vector<Combination> allowed_combinations();
/// Such as "cfm4 Hz periodic/pml line pulse field".
std::string name_of(const Combination& combination);

/// Whether a seed ignores the manual's limits, and so may be refused. One in 16 does.
bool is_careless(std::uint64_t seed);
Combination combination_of(std::uint64_t seed);
/// So many seeds in a row hold every allowed combination, outside the careless ones.
std::uint64_t seeds_per_round();

}  // namespace seamwave::verify::invariants
