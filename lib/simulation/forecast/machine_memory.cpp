#include "simulation/forecast/machine_memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>

namespace seamwave::simulation {

namespace {

namespace fs = std::filesystem;

/// A group is bound by the limits of all those above it. A file that is absent, or says "max", sets none.
double group_limit(const fs::path& mount, fs::path group, const char* file) {
  double least = HUGE_VAL;
  for (;; group = group.parent_path()) {
    if (double bytes = 0; std::ifstream(mount / group / file) >> bytes) least = std::min(least, bytes);
    if (group.empty()) return least;
  }
}

}  // namespace

double machine_memory(const fs::path& root) {
  const double physical =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  double least = physical > 0 ? physical : HUGE_VAL;
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0)
    least = std::min(least, static_cast<double>(limit.rlim_cur));

  // A line is "0::/path" in version 2 of control groups, and such as "4:memory:/path" in version 1.
  const fs::path mount = root / "sys/fs/cgroup";
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const fs::path group = fs::path(line.substr(line.find(":/") + 1)).relative_path();
    if (line.starts_with("0::")) least = std::min(least, group_limit(mount, group, "memory.max"));
    if (line.find(":memory:") != std::string::npos) {
      least = std::min(least, group_limit(mount / "memory", group, "memory.limit_in_bytes"));
    }
  }
  return least;
}

}  // namespace seamwave::simulation
