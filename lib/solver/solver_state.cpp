#include "solver/solver_state.hpp"

#include <fmt/core.h>

#include <cmath>

#include "geometry/plane.hpp"
#include "schemes/cfm/cfm_stepper.hpp"
#include "schemes/conservative/conservative_stepper.hpp"
#include "seamwave/errors.hpp"
#include "solver/make_model.hpp"

namespace seamwave {

namespace {

int checked_threads(int threads) {
  if (threads >= 0) return threads;
  throw InputError(fmt::format("threads = {}: give a positive count, or 0 for every core", threads));
}

bool borders_medium(const schemes::Model& model, Point at, int medium) {
  const auto nearest = model.geometry.nearest(at, 1.01);
  return nearest &&
         (model.media[nearest->inner_region] == medium || model.media[nearest->outer_region] == medium);
}

}  // namespace

Solver::State::State(const Problem& problem, const Settings& settings, schemes::Revision revision)
    : scheme(settings.scheme),
      units(solver::frame_of(problem.domain), problem.domain.polarization),
      workers(checked_threads(settings.threads)),
      model(solver::make_model(problem, settings, units, workers, revision)),
      stepper(scheme == Scheme::conservative ? schemes::conservative::make_stepper(model, settings, workers)
                                             : schemes::cfm::make_stepper(model, settings, workers)),
      growth(model, scheme, *stepper) {
  for (const std::string& warning : model.warnings) stepper->warn(warning);
}

schemes::Request Solver::State::request_for(const Query& query) const {
  constexpr Point slack{1e-6, 1e-6};
  const geometry::Frame& frame = units.frame();
  const Point at = frame.to_cells(query.at);
  const Point far_corner{static_cast<double>(frame.nx), static_cast<double>(frame.ny)};
  if (!geometry::contains({Point{} - slack, far_corner + slack}, at)) {
    throw InputError(fmt::format("the point ({}, {}) is outside the domain: ask for one from {} to {}",
                                 query.at.x, query.at.y, model.describe({}), model.describe(far_corner)));
  }
  const auto [dx, dy, dt] = query.derivative;
  if (std::min({dx, dy, dt}) < 0 || dx + dy + dt > 3) {
    throw InputError(
        fmt::format("derivative = ({}, {}, {}): give orders from 0 up, and at most 3 in all", dx, dy, dt));
  }
  if (const auto& box = model.embedded_boundary;
      box && !geometry::contains({box->low - slack, box->high + slack}, at)) {
    return {at, schemes::RegionMap::outside, query.derivative};
  }
  const int holder = model.geometry.region_at(at);
  const int region = query.region.value_or(holder);
  if (region < 0 || region >= static_cast<int>(model.media.size()) ||
      (model.media[region] != model.media[holder] && !borders_medium(model, at, model.media[region]))) {
    throw InputError(
        fmt::format("region = {} is not within a cell of {}, which lies in region {}: leave it unset", region,
                    model.describe(at), holder));
  }
  return {at, region, query.derivative};
}

Fields Solver::State::answer_to(const schemes::Request& request, const Fields& fields) const {
  const auto [dx, dy, dt] = request.derivative;
  const double factor = std::pow(units.frame().spacing, -(dx + dy + dt));
  return units.dual({factor * fields.x, factor * fields.y, factor * fields.z});
}

}  // namespace seamwave
