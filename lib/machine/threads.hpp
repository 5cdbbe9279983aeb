#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>

namespace seamwave::machine {

/// The cores' worth of time that the control groups of this process allow it, rounded up, if they set a
/// quota. /proc and /sys are sought under `root`.
std::optional<int> cpu_quota(const std::filesystem::path& root = "/");

/// How many of `wanted` more threads, each with such a stack, this process has ample room for: under its
/// address limit, `ulimit -u`, and a control group's limit on tasks.
int room_for_threads(int wanted, std::size_t stack_bytes);

}  // namespace seamwave::machine
