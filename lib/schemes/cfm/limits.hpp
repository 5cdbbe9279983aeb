#pragma once

#include "schemes/model.hpp"

namespace seamwave::schemes::cfm {

/// Throws InputError, saying where and what to change, unless every interface is smooth, resolved by the grid
/// and clear of the others: the paper's patches hold one smooth curve between two materials.
void check_geometry(const Model& model);

/// For a stencil that meets more of the geometry than one patch describes.
[[noreturn]] void refuse_fine_detail(const Model& model, Point at, std::string_view what);

}  // namespace seamwave::schemes::cfm
