#pragma once

#include <memory>

#include "schemes/stepper.hpp"

namespace seamwave::schemes::conservative {

/// The conservative scheme, certified and at time 0. The model and the workers must outlive it.
std::unique_ptr<Stepper> make_stepper(const Model& model, const Settings& settings,
                                      const schedule::Workers& workers);

/// Throws InputError for what this scheme does not take. make_stepper calls it.
void check_supported(const Model& model, const Settings& settings);

}  // namespace seamwave::schemes::conservative
