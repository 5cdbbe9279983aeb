#include "io/results/names.hpp"

#include <fmt/core.h>

#include <set>

#include "io/scene/text.hpp"

namespace seamwave::io {

std::array<std::string_view, 3> component_names(Polarization polarization) {
  if (polarization == Polarization::ez) return {"Hx", "Hy", "Ez"};
  return {"Ex", "Ey", "Hz"};
}

std::vector<std::string> safe_names(const std::vector<MonitorResult>& monitors) {
  constexpr std::size_t longest = 60;
  std::vector<std::string> stems;
  for (const MonitorResult& monitor : monitors) {
    std::string stem;
    for (const char c : monitor.name) {
      if (is_word_character(c) || c == '-') {
        stem += c;
      } else if (!stem.ends_with('_')) {
        stem += '_';
      }
    }
    stem = trimmed(stem, "_-").substr(0, longest);
    stems.push_back(stem.empty() ? "monitor" : stem);
  }
  std::vector<std::string> names(monitors.size());
  std::set<std::string> taken;
  // A name that is safe as typed has the first claim to itself.
  for (const bool as_typed : {true, false}) {
    for (std::size_t k = 0; k < names.size(); ++k) {
      if ((stems[k] == monitors[k].name) != as_typed) continue;
      names[k] = stems[k];
      for (int number = 2; !taken.insert(lower_case(names[k])).second; ++number) {
        names[k] = fmt::format("{}-{}", stems[k], number);
      }
    }
  }
  return names;
}

}  // namespace seamwave::io
