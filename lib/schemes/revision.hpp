#pragma once

namespace seamwave::schemes {

/// Which release's discrete equations a run steps. A new run takes the current ones. A run that continues
/// from a checkpoint keeps those that it began with, since its stored fields solve no others. The numbers are
/// stored.
enum class Revision {
  release_1 = 1,
  current = 2,
};

}  // namespace seamwave::schemes
