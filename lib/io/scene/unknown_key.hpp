#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace seamwave::io {

/// The message for a key that `table` does not take: the physics that it asks for, or the nearest known key.
/// `table` is empty for the top of the file.
std::string explain_unknown_key(std::string_view key, std::string_view table,
                                const std::vector<std::string_view>& known);

}  // namespace seamwave::io
