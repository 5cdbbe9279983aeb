#pragma once

#include <string>
#include <string_view>

namespace seamwave::io {

/// The same TOML document on the same lines, in ASCII and without comments. toml++ 3.3 needs this: it has
/// undefined behaviour on letters such as the micro sign wherever it looks for a space, and it recurses once
/// for each part of a dotted key, without limit. `text` is UTF-8. Throws InputError, naming `file` and the
/// line.
std::string screened_toml(std::string_view text, std::string_view file);

}  // namespace seamwave::io
