#pragma once

#include "schemes/model.hpp"
#include "seamwave/settings.hpp"
#include "solver/units.hpp"

namespace seamwave::solver {

/// dt / h where no wave is faster than 1.
double default_courant(const Problem& problem, Scheme scheme,
                       schemes::Revision revision = schemes::Revision::current);

constexpr bool is_absorbing(Boundary boundary) {
  return boundary == Boundary::pml || boundary == Boundary::absorber;
}

/// The grid of a domain. Throws InputError unless its sides hold a whole, and workable, number of cells.
geometry::Frame frame_of(const Domain& domain);

/// Checks a problem, classifies its nodes and picks the time step.
schemes::Model make_model(const Problem& problem, const Settings& settings, const Units& units,
                          const schedule::Workers& workers,
                          schemes::Revision revision = schemes::Revision::current);

}  // namespace seamwave::solver
