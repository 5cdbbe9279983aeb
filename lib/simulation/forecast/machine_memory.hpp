#pragma once

#include <filesystem>

namespace seamwave::simulation {

/// The bytes that this process may use: the least of the machine's memory, `ulimit -v`, and the limits of its
/// control groups, which containers and batch systems set. /proc and /sys are sought under `root`.
double machine_memory(const std::filesystem::path& root = "/");

}  // namespace seamwave::simulation
