#include "scene_program/interruption.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>
#include <initializer_list>
#include <string_view>

namespace seamwave::apps {
namespace {

std::atomic<bool> is_deferred = false;
std::atomic<std::int64_t> first_signal_at = 0;  // in milliseconds; 0 until there has been one
static_assert(std::atomic<std::int64_t>::is_always_lock_free, "a handler may use no other kind");

[[noreturn]] void quit(std::string_view message) {
  [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  _exit(1);
}

void handle(int signal) {
  if (!is_deferred) {
    quit(
        "seamwave: interrupted before any step, so there is nothing new to save; to continue, repeat the "
        "command with --resume\n");
  }
  timespec clock{};
  clock_gettime(CLOCK_MONOTONIC, &clock);
  const std::int64_t now = 1 + std::int64_t{clock.tv_sec} * 1000 + clock.tv_nsec / 1000000;
  // `timeout` and batch systems send one request twice: to the process, and to its group.
  if (std::int64_t first = 0;
      !first_signal_at.compare_exchange_strong(first, now) && signal == SIGINT && now - first >= 1000) {
    quit(
        "\nseamwave: interrupted again; to continue from the last whole checkpoint, repeat the command with "
        "--resume\n");
  }
}

}  // namespace

void watch_for_interruptions() {
  struct sigaction action {};
  action.sa_handler = handle;
  action.sa_flags = SA_RESTART;
  sigemptyset(&action.sa_mask);
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
  // A lost terminal, and the notices that batch systems give. nohup ignores the first, and that must hold.
  for (const int signal : {SIGHUP, SIGXCPU, SIGUSR1, SIGUSR2}) {
    struct sigaction inherited {};
    sigaction(signal, nullptr, &inherited);
    if (inherited.sa_handler != SIG_IGN) sigaction(signal, &action, nullptr);
  }
}

void defer_interruptions() { is_deferred = true; }

bool is_interrupted() { return first_signal_at != 0; }

}  // namespace seamwave::apps
