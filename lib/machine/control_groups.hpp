#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace seamwave::machine {

/// The folders of the control groups that bind this process in one respect, such as "cpu" or "memory": its
/// own and all those above it, in both versions of control groups. Containers and batch systems set their
/// limits there. Some of the folders may not exist. /proc and /sys are sought under `root`.
std::vector<std::filesystem::path> control_groups(std::string_view controller,
                                                  const std::filesystem::path& root);

}  // namespace seamwave::machine
