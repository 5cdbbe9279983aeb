#pragma once

#include <filesystem>
#include <string_view>

#include "seamwave/files.hpp"

namespace seamwave::io {

/// `read_scene` on a file's bytes. `file` names it in messages, and outline files are sought beside it.
SceneFile parse_scene(std::string_view bytes, const std::filesystem::path& file,
                      const SceneOverrides& overrides = {});

}  // namespace seamwave::io
