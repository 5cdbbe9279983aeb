// The signals that ask `seamwave run` to end: SIGINT, SIGTERM, SIGHUP, SIGXCPU, SIGUSR1 and SIGUSR2.
#pragma once

namespace seamwave::apps {

/// From here on, such a signal ends the process with 1 and a message, as there is nothing yet to save.
void watch_for_interruptions();

/// From here on they only make `is_interrupted` true. A second SIGINT, a second or more later, ends the
/// process.
void defer_interruptions();

bool is_interrupted();

}  // namespace seamwave::apps
