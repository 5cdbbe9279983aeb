#include "common/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <utility>

#include "common/console.hpp"

namespace seamwave::apps {
namespace {

constexpr const char* erase_line = "\r\033[K";

std::string in_words(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", std::ceil(seconds));
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

Progress::Progress(bool quiet) : quiet_(quiet), has_bar_(!quiet && isatty(STDERR_FILENO) != 0) {}

Progress::~Progress() {
  if (has_bar_) std::fputs(erase_line, stderr);
}

void Progress::begin_stage(std::string name) {
  stage_ = std::move(name);
  if (has_bar_) {
    draw();
  } else {
    note(stage_);
  }
}

void Progress::update(double fraction) {
  fraction_ = std::clamp(fraction, 0.0, 1.0);
  if (has_bar_ && since_drawn_.seconds() > 0.1) draw();
}

void Progress::start_from(double fraction) {
  first_fraction_ = fraction;
  since_start_ = {};
}

void Progress::note(std::string_view message) const {
  if (!quiet_) alert(message);
}

void Progress::alert(std::string_view message) const {
  print_message(fmt::format("{}{}", has_bar_ ? erase_line : "", message));
}

void Progress::draw() {
  constexpr int width = 24;
  const double elapsed = since_start_.seconds();
  // Fixed costs spoil an estimate made from the first moments.
  const double gained = fraction_ - first_fraction_;
  const bool can_estimate = gained > 0.02 || (gained > 0 && elapsed > 5);
  const std::string estimate =
      can_estimate ? fmt::format(", about {} left", in_words(elapsed * (1 - fraction_) / gained)) : "";
  const std::string bar =
      fmt::format("{}[{:<{}}] {:3.0f}%  {}{}", erase_line, std::string(std::lround(width * fraction_), '#'),
                  width, 100 * fraction_, stage_, estimate);
  std::fputs(bar.c_str(), stderr);  // fmt::print would throw once the terminal has gone
  since_drawn_ = {};
}

}  // namespace seamwave::apps
