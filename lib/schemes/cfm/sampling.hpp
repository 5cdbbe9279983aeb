#pragma once

#include <memory>
#include <span>
#include <vector>

#include "schemes/cfm/closure.hpp"
#include "schemes/stepper.hpp"

namespace seamwave::schemes::cfm {

/// Requests that one patch answers. Near an interface it has the layout of one of the scheme's own. Elsewhere
/// it is a one-sided patch about the cell: the same minimization, which brings E and H to one time and gives
/// any derivative.
struct RequestGroup {
  const patch::Patch* patch = nullptr;
  std::shared_ptr<const patch::Patch> owned;
  Point shift;  ///< from the patch's position to where it is used; cells of one plain medium share a patch
  std::vector<std::size_t> requests;
  std::vector<patch::Output> outputs;  ///< x, y and z for each request

  /// Adds the values of the outputs to the answers of their requests.
  void add_to(std::span<Fields> answers, std::span<const double> values) const;
};

/// A request outside the embedded boundary is in no group: its fields are zero. One that several patches
/// serve equally, as on the face of a cell, is in the group of each, and its outputs sum to their mean.
std::vector<RequestGroup> group_requests(const Model& model, const Method& method, const Closure& closure,
                                         std::span<const Request> requests, const schedule::Workers& workers);

/// The outputs of a group, from the fields as they stand at `time`.
std::vector<double> evaluate_group(const Model& model, const Closure& closure, const RequestGroup& group,
                                   const grid::FieldStore& fields, double time);

}  // namespace seamwave::schemes::cfm
