// The explicit jump conditions that follow from Maxwell's equations on the cylinder. No scheme imposes those
// above order zero, so they test the patch polynomials independently.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "seamwave/solver.hpp"
#include "verify/cylinder.hpp"

namespace seamwave::verify {

/// Answers queries as Solver::sample does.
using Sampler = std::function<std::vector<Fields>(std::span<const Query>)>;

/// 3 where the in-plane field is continuous (mu = 1 for Ez, epsilon = 1 for Hz), and otherwise 1.
int highest_jump_order(const Cylinder& cylinder);

/// E_0 to E_highest_jump_order. E_q is the greatest value of sqrt(integral of jump^2 ds), over the conditions
/// of order q and over all arcs of the interface that are `patch_length` long.
std::vector<double> jump_errors(const Sampler& sample, const Cylinder& cylinder, double patch_length);
std::vector<double> jump_errors(const Solver& solver, const Cylinder& cylinder, double patch_length);

}  // namespace seamwave::verify
