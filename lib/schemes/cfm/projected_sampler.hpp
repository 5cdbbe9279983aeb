#pragma once

#include "schemes/cfm/sampling.hpp"

namespace seamwave::schemes::cfm {

/// A Sampler that keeps the projection of each patch that its requests need. It reads `fields` and
/// `steps_taken` whenever it is used, so they must outlive it.
std::unique_ptr<Sampler> make_sampler(const Model& model, const Method& method, const Closure& closure,
                                      std::span<const Request> requests, const grid::FieldStore& fields,
                                      const std::int64_t& steps_taken, const schedule::Workers& workers);

}  // namespace seamwave::schemes::cfm
