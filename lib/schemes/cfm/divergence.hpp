#pragma once

#include <string>
#include <vector>

#include "schemes/model.hpp"

namespace seamwave::schemes::cfm {

/// The patches take the in-plane flux to be free of divergence. Gives one warning, with the worst place, for
/// each of the initial fields, the history and the volume source that breaks this, in a region or across an
/// interface. A general source is probed at a few times only.
std::vector<std::string> divergence_warnings(const Model& model, const schedule::Workers& workers);

}  // namespace seamwave::schemes::cfm
