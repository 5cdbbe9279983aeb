#pragma once

#include <functional>

namespace seamwave::apps {

/// Does the work on the threads of --threads, even if they outnumber the cores, or on as many as the machine
/// has room for. The error norms need this, since they run outside a solver's own limit.
void run_on_threads(int threads, const std::function<void()>& work);

}  // namespace seamwave::apps
