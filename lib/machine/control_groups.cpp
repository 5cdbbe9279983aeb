#include "machine/control_groups.hpp"

#include <fmt/core.h>

#include <fstream>
#include <string>

namespace seamwave::machine {

namespace fs = std::filesystem;

std::vector<fs::path> control_groups(std::string_view controller, const fs::path& root) {
  std::vector<fs::path> folders;
  // A container often has its own group mounted at the top, while the path is still the host's.
  const auto add_upward = [&](const fs::path& mount, fs::path group) {
    for (; !group.empty(); group = group.parent_path()) folders.push_back(mount / group);
    folders.push_back(mount);
  };
  const fs::path top = root / "sys/fs/cgroup";
  // A line is "0::/path" in version 2, and such as "4:cpu,cpuacct:/path" in version 1.
  std::ifstream lines(root / "proc/self/cgroup");
  for (std::string number, names, path;
       std::getline(lines, number, ':') && std::getline(lines, names, ':') && std::getline(lines, path);) {
    const fs::path group = fs::path(path).relative_path();
    if (names.empty()) {
      add_upward(top, group);
    } else if (fmt::format(",{},", names).find(fmt::format(",{},", controller)) != std::string::npos) {
      add_upward(top / names, group);
      if (names != controller) add_upward(top / controller, group);
    }
  }
  return folders;
}

}  // namespace seamwave::machine
