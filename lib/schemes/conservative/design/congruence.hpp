#pragma once

#include <vector>

#include "schemes/conservative/design/pieces.hpp"

namespace seamwave::schemes::conservative {

/// For each piece of the band, the first piece that is the same but for a shift by whole cells. Its design
/// serves for both, so a lattice of equal shapes is designed once. Every copy is still certified.
std::vector<int> find_originals(const Model& model, const Band& band, const SubpixelAveraging& averaged,
                                const Unknowns& unknowns, const Pieces& pieces,
                                const schedule::Workers& workers);

}  // namespace seamwave::schemes::conservative
