#pragma once

#include <filesystem>

namespace seamwave::machine {

/// The bytes that this process may use: the least of the machine's memory, its address limit, and the limits
/// of its control groups. /proc and /sys are sought under `root`.
double usable_memory(const std::filesystem::path& root = "/");

/// The bytes that this process may map, used or not: the lesser of `ulimit -v` and `ulimit -d`, or infinity.
double address_limit();

/// The bytes that it has mapped.
double address_space_taken();

}  // namespace seamwave::machine
