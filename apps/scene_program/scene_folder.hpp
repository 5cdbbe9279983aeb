#pragma once

#include "io/output_folder.hpp"
#include "scene_program/request.hpp"
#include "scene_program/run_history.hpp"

namespace seamwave::apps {

/// The folder that --out names, or else the scene's own among out/<name>, out/<name>-2, ...: the one that it
/// had before, or the first that is free. A resumed run also takes back the folder of a scene that has been
/// moved. Throws InputError.
io::OutputFolder folder_for(const Request& request, const RunHistory& history);

}  // namespace seamwave::apps
