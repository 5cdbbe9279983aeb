#include "io/scene/whole_cells.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "seamwave/errors.hpp"
#include "solver/make_model.hpp"

namespace seamwave::io {
namespace {

using solver::is_absorbing;

/// The solver's own tolerance.
bool is_whole(double cells) { return cells > 0.5 && std::abs(cells - std::round(cells)) <= 1e-6; }

/// The least resolution from `least` up that fits both lengths, within a thousand more cells along `a`.
std::optional<double> fitting_resolution(double a, double b, double least) {
  for (int more = 0; more < 1000; ++more) {
    const double resolution = (std::ceil(a * least - 1e-6) + more) / a;
    if (is_whole(b * resolution)) return resolution;
  }
  return {};
}

void fit_resolution(Domain& domain, std::vector<std::string>& changes) {
  const Point size = domain.size;
  const double asked = domain.resolution;
  const double a = is_absorbing(domain.boundary_x) ? size.y : size.x;
  const double b = is_absorbing(domain.boundary_y) ? size.x : size.y;
  if (is_whole(a * asked) && is_whole(b * asked)) return;

  const std::optional<double> fit = fitting_resolution(std::min(a, b), std::max(a, b), asked);
  if (!fit || *fit > 1.1 * asked) {
    const auto rounded = [&](double length) { return std::max(1.0, std::round(length * asked)) / asked; };
    throw InputError(
        fmt::format("domain.size = [{}, {}] at resolution {} is {:.8g} by {:.8g} cells, and a periodic or "
                    "pec axis needs a "
                    "whole number; {}make the size [{:.12g}, {:.12g}]",
                    size.x, size.y, asked, size.x * asked, size.y * asked,
                    fit && *fit < 10 * asked ? fmt::format("use resolution {:.12g}, or ", *fit) : "",
                    rounded(size.x), rounded(size.y)));
  }
  domain.resolution = *fit;
  changes.push_back(
      fmt::format("domain.resolution was raised from {} to {:.8g}, to fit whole cells between the "
                  "periodic or pec walls",
                  asked, *fit));
}

}  // namespace

std::vector<std::string> fit_whole_cells(Domain& domain) {
  std::vector<std::string> changes;
  // Rounding hides whether so many cells are whole, and the solver refuses them in any case.
  if (std::max(domain.size.x, domain.size.y) * domain.resolution > 1e8) return changes;
  if (!is_absorbing(domain.boundary_x) || !is_absorbing(domain.boundary_y)) fit_resolution(domain, changes);
  const auto grow = [&](char axis, double& size) {
    if (is_whole(size * domain.resolution)) return;
    const double grown = std::ceil(size * domain.resolution) / domain.resolution;
    changes.push_back(
        fmt::format("domain.size grew from {} to {:.8g} along {}, to hold whole cells; the absorbing "
                    "layers moved out with it",
                    size, grown, axis));
    size = grown;
  };
  if (is_absorbing(domain.boundary_x)) grow('x', domain.size.x);
  if (is_absorbing(domain.boundary_y)) grow('y', domain.size.y);
  return changes;
}

}  // namespace seamwave::io
