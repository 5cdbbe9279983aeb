#pragma once

#include "io/output_folder.hpp"
#include "scene_program/request.hpp"

namespace seamwave::apps {

/// The folder that --out names, or else out/<scene's name>. Where another scene of the same name has that
/// one, it is the first free one of out/<name>-2, out/<name>-3, ... Throws InputError.
io::OutputFolder folder_for(const Request& request);

}  // namespace seamwave::apps
