#include "machine/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>

#include "machine/control_groups.hpp"

namespace seamwave::machine {

namespace {

double page_bytes() { return static_cast<double>(sysconf(_SC_PAGESIZE)); }

}  // namespace

double usable_memory(const std::filesystem::path& root) {
  const double physical = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * page_bytes();
  double least = std::min(physical > 0 ? physical : HUGE_VAL, address_limit());
  for (const std::filesystem::path& group : control_groups("memory", root)) {
    // Versions 2 and 1. A file that is absent, or says "max", sets no limit.
    for (const char* file : {"memory.max", "memory.limit_in_bytes"}) {
      if (double bytes = 0; std::ifstream(group / file) >> bytes) least = std::min(least, bytes);
    }
  }
  return least;
}

double address_limit() {
  double least = HUGE_VAL;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      least = std::min(least, static_cast<double>(limit.rlim_cur));
  }
  return least;
}

double address_space_taken() {
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  return pages * page_bytes();
}

}  // namespace seamwave::machine
