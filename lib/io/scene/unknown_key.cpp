#include "io/scene/unknown_key.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "io/scene/text.hpp"

namespace seamwave::io {
namespace {

using Pair = std::pair<std::string_view, std::string_view>;

/// Part of a key, and the kind of material that it asks for.
constexpr std::array unsupported{
    Pair{"conductiv", "lossy"},    Pair{"sigma", "lossy"},         Pair{"loss", "lossy"},
    Pair{"_imag", "complex"},      Pair{"extinction", "complex"},  Pair{"drude", "dispersive"},
    Pair{"lorentz", "dispersive"}, Pair{"debye", "dispersive"},    Pair{"suscept", "dispersive"},
    Pair{"dispers", "dispersive"}, Pair{"plasma", "dispersive"},   Pair{"sellmeier", "dispersive"},
    Pair{"chi2", "nonlinear"},     Pair{"chi3", "nonlinear"},      Pair{"kerr", "nonlinear"},
    Pair{"_diag", "anisotropic"},  Pair{"_offdiag", "anisotropic"}};

/// What other programs call a key, where the spelling would not lead to it.
constexpr std::array synonyms{
    Pair{"type", "kind"},       Pair{"eps", "epsilon"},      Pair{"permittivity", "epsilon"},
    Pair{"permeability", "mu"}, Pair{"n", "index"},          Pair{"material", "index"},
    Pair{"r", "radius"},        Pair{"cell_size", "size"},   Pair{"k_point", "bloch"},
    Pair{"dpml", "pml"},        Pair{"center", "position"},  Pair{"position", "center"},
    Pair{"vertices", "points"}, Pair{"fcen", "frequency"},   Pair{"wavelength", "frequency"},
    Pair{"freq", "frequency"},  Pair{"fwidth", "bandwidth"}, Pair{"df", "bandwidth"},
    Pair{"until", "time"},      Pair{"geometry", "shape"},   Pair{"version", "format"},
    Pair{"res", "resolution"}};

/// The fewest insertions, deletions and substitutions that turn one into the other.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t k = 1; k <= b.size(); ++k) {
      const std::size_t best =
          std::min({row[k] + 1, row[k - 1] + 1, diagonal + (letter == b[k - 1] ? 0 : 1)});
      diagonal = std::exchange(row[k], best);
    }
  }
  return row.back();
}

std::string_view nearest_key(std::string_view key, const std::vector<std::string_view>& known) {
  for (const auto& [synonym, meant] : synonyms) {
    if (key == synonym && std::ranges::find(known, meant) != known.end()) return meant;
  }
  return std::ranges::min(known, {},
                          [&](std::string_view other) { return edit_distance(key.substr(0, 64), other); });
}

}  // namespace

std::string explain_unknown_key(std::string_view key, std::string_view table,
                                const std::vector<std::string_view>& known) {
  for (const auto& [part, physics] : unsupported) {
    if (key.find(part) == std::string_view::npos) continue;
    return fmt::format(
        "{} asks for {} materials, which are not supported; give only a real, positive epsilon "
        "and mu, or index",
        excerpt(key), physics);
  }
  return fmt::format("unknown key {} in this {}; the nearest is \"{}\", and it takes {}", excerpt(key),
                     table.empty() ? "scene" : table, nearest_key(key, known), fmt::join(known, ", "));
}

}  // namespace seamwave::io
