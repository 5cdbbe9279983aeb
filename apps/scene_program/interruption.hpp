// SIGINT and SIGTERM during `seamwave run`.
#pragma once

namespace seamwave::apps {

/// From here on, either signal ends the process with 1 and a message, as there is nothing yet to save.
void watch_for_interruptions();

/// From here on they only make `is_interrupted` true. A second SIGINT, a second or more later, ends the
/// process.
void defer_interruptions();

bool is_interrupted();

}  // namespace seamwave::apps
