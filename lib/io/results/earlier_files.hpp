#pragma once

#include <set>
#include <string>
#include <vector>

#include "io/output_folder.hpp"

namespace seamwave::io {

inline constexpr const char* earlier_folder = "earlier";

/// Files that go with the folder's present results.json, and are not about to be replaced, would pass for new
/// results. This moves them into `earlier_folder` within it, and returns their names. It touches no other
/// file.
std::vector<std::string> move_earlier_files(const OutputFolder& folder,
                                            const std::set<std::string>& replaced);

}  // namespace seamwave::io
