#pragma once

#include <sys/wait.h>

#include <string>

#include "support/scratch_folder.hpp"

namespace seamwave::testing {

struct Outcome {
  int code = 0;
  std::string output;
  std::string errors;
};

/// Runs one of the built programs, with its arguments, in the folder.
inline Outcome run_program(const std::string& command, const ScratchFolder& folder) {
  const std::string line =
      "cd '" + folder.path().string() + "' && '" SEAMWAVE_BIN_FOLDER "'/" + command + " >stdout 2>stderr";
  const int status = std::system(line.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, contents_of(folder.path() / "stdout"),
          contents_of(folder.path() / "stderr")};
}

}  // namespace seamwave::testing
