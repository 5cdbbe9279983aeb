// What the readers refuse, set well above real use. docs/scenes.md states these to users.
#pragma once

#include <cstddef>

namespace seamwave::io::limits {

constexpr std::size_t scene_bytes = 4'000'000;
constexpr std::size_t outline_bytes = 16'000'000;
constexpr std::size_t outline_row_bytes = 10'000;
constexpr std::size_t shapes = 100'000;  ///< counting every copy on a lattice
constexpr std::size_t outline_points = 200'000;
constexpr std::size_t scene_points = 1'000'000;  ///< counting every copy on a lattice
constexpr std::size_t sources = 10'000;
constexpr std::size_t monitors = 1'000;
constexpr std::size_t list_length = 100'000;  ///< of frequencies or times
constexpr std::size_t scene_list_entries = 1'000'000;
constexpr std::size_t name_bytes = 1'000;  ///< of a monitor's name, or a path
constexpr std::size_t expression_length = 4'000;
constexpr int expression_depth = 64;
constexpr double magnitude = 1e30;  ///< of any number; its inverse bounds those that must be positive

}  // namespace seamwave::io::limits
