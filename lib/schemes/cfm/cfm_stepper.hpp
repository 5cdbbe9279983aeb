#pragma once

#include <memory>

#include "schemes/stepper.hpp"

namespace seamwave::schemes::cfm {

/// `cfm-yee` or `cfm4`, set up and at time 0. The model and the workers must outlive it.
std::unique_ptr<Stepper> make_stepper(const Model& model, const Settings& settings,
                                      const schedule::Workers& workers);

}  // namespace seamwave::schemes::cfm
