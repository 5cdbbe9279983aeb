// The parameters and results of Y.-M. Law and J.-C. Nave, Journal of Scientific Computing (2022),
// doi 10.1007/s10915-022-01797-9, section 4. Cases are named by Case::paper_name.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "seamwave/settings.hpp"
#include "verify/cylinder.hpp"

namespace seamwave::verify {

/// dt / h in all of the paper's runs.
inline constexpr double paper_courant = 0.5;

/// dt = h/2, cp = 1 and no damping; degree 2 and cf = dt for `cfm-yee`, degree 3 and cf = dt/4 for `cfm4`;
/// beta = 7, or 8 for "star5". The resolution is that of the unscaled case. Throws InputError for any other
/// scheme.
Settings paper_settings(Scheme scheme, std::string_view paper_name, double resolution);

/// Embedded for `cfm4`; Dirichlet for the rest.
CylinderBoundary paper_boundary(Scheme scheme);

/// The resolutions of a case's convergence plot, coarsest first. Empty for a case that the paper lacks.
std::vector<int> paper_resolutions(std::string_view paper_name);

/// The plotted error at time 1, where there is one.
std::optional<double> paper_error(std::string_view paper_name, Scheme scheme, double resolution);

/// The plotted E_order of the jump conditions at time 1, where there is one.
std::optional<double> paper_jump_error(std::string_view paper_name, Scheme scheme, double resolution,
                                       int order);

}  // namespace seamwave::verify
