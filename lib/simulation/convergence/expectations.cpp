#include "simulation/convergence/expectations.hpp"

#include <algorithm>

#include "geometry/plane.hpp"
#include "simulation/scene/scene_model.hpp"

namespace seamwave::simulation {

namespace {

/// The patches of cfm-yee and cfm4 assume that they hold no current.
bool has_current_in_a_patch(const schemes::Model& model) {
  constexpr double patch_reach = 5.5;
  return std::ranges::any_of(model.excitation.currents, [&](const schemes::Current& current) {
    return std::ranges::any_of(current.elements, [&](const schemes::Current::Element& element) {
      return model.geometry.nearest(element.at, patch_reach).has_value();
    });
  });
}

/// At a rough place the error jumps about with its place in a cell, so three grids can show any order.
/// Three quarters of the scheme's allows for grids that are too coarse to show all of that.
double highest_order(const Study& study, const schemes::Model& base, int scheme_order) {
  const Settings& settings = study.base().scene.settings;
  const std::optional<Certificate>& certificate = study.grids.back().results.certificate;
  if (certificate && !certificate->rough_points.empty()) return 1;
  if (settings.staircase && !base.geometry.interfaces().empty()) return 1;
  if (settings.scheme != Scheme::conservative && has_current_in_a_patch(base)) return 1;
  const double smooth = 0.75 * scheme_order;
  // What is left of a corner's error is small, but falls more slowly than the rest.
  const auto is_inside = [&](const geometry::Corner& corner) {
    return geometry::contains(base.layers.interior(), corner.at);
  };
  return std::ranges::any_of(base.geometry.corners(), is_inside) ? std::min(smooth, 2.0) : smooth;
}

}  // namespace

ErrorCause Expectations::box_cause(const BoxGaps& gaps) const {
  if (!can_tell_margin || !gaps.wider_to_thicker) return likely_box_cause;
  // Moving the layers away leaves their reflection as large as it was, and removes most of a near field's.
  return *gaps.wider_to_thicker > 0.4 * gaps.own_to_thicker.value_or(0) ? ErrorCause::layers
                                                                        : ErrorCause::margin;
}

Expectations expectations_of(const Study& study) {
  const Scene& scene = study.base().scene;
  const schemes::Model model = model_of(scene);
  const Domain& domain = scene.problem.domain;
  const bool reflects = domain.boundary_x == Boundary::absorber || domain.boundary_y == Boundary::absorber ||
                        overstates_reflection(scene);
  Expectations expectations{.scheme_order = scene.settings.scheme == Scheme::cfm_yee ? 2 : 4,
                            .highest_index = highest_index(model),
                            .can_tell_margin = !has_plane_wave(scene.problem),
                            .likely_box_cause = reflects ? ErrorCause::layers : ErrorCause::margin};
  for (std::size_t k = 0; k < 3; ++k)
    expectations.grids.resolutions[k] = study.grids[study.grids.size() - 3 + k].results.resolution;
  expectations.grids.highest_order = highest_order(study, model, expectations.scheme_order);
  return expectations;
}

}  // namespace seamwave::simulation
