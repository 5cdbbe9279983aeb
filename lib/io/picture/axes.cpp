#include "io/picture/axes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace seamwave::io {
namespace {

/// Keeps a tick that rounding has put just outside the range.
constexpr double slack = 1e-9;

/// With a true minus sign.
std::string numeral(double value) { return fmt::format("{}{:.10g}", value < 0 ? "−" : "", std::abs(value)); }

std::vector<Tick> linear_ticks(double low, double high) {
  const double least_step = (high - low) / 6;
  const double decade = std::pow(10.0, std::floor(std::log10(least_step)));
  double step = 10 * decade;
  for (const double multiple : {5, 2, 1}) {
    if (multiple * decade >= least_step) step = multiple * decade;
  }
  std::vector<Tick> ticks;
  for (auto k = std::llround(std::ceil(low / step - slack)); k * step <= high + slack * step; ++k) {
    ticks.push_back({k * step, {numeral(k * step)}});
  }
  return ticks;
}

/// A short range labels 1, 2 and 5 in each decade; a long one labels some decades only.
std::vector<Tick> logarithmic_ticks(double low, double high) {
  const double decades = std::log10(high) - std::log10(low);
  const int stride = static_cast<int>(decades / 10) + 1;
  std::vector<Tick> ticks;
  for (int power = static_cast<int>(std::floor(std::log10(low))); power <= std::log10(high) + slack;
       ++power) {
    for (int digit = 1; digit < (stride == 1 ? 10 : 2); ++digit) {
      Tick tick{digit * std::pow(10.0, power)};
      if (tick.value < low * (1 - slack) || tick.value > high * (1 + slack)) continue;
      const bool is_short = decades < 2;
      const bool labelled = is_short ? decades < 0.8 || 10 % digit == 0 : digit == 1 && power % stride == 0;
      if (labelled && is_short && low > 1e-3 && high < 1e4) {
        tick.label = {numeral(tick.value)};
      } else if (labelled) {
        tick.label = {.text = digit == 1 ? "10" : fmt::format("{}×10", digit), .superscript = numeral(power)};
      }
      if (labelled || stride == 1) ticks.push_back(tick);
    }
  }
  return ticks;
}

double length_of(const Tick& tick) { return tick.label.text.empty() ? 2.5 : 5; }

}  // namespace

double Scale::fraction(double value) const {
  if (!logarithmic) return (value - low) / (high - low);
  return (std::log(value) - std::log(low)) / (std::log(high) - std::log(low));
}

std::vector<Tick> Scale::ticks() const {
  if (!(low < high) || !std::isfinite(high - low) || (logarithmic && low <= 0)) return {};
  return logarithmic ? logarithmic_ticks(low, high) : linear_ticks(low, high);
}

Point Axes::to_picture(Point data) const {
  return {std::lerp(frame.low.x, frame.high.x, x.fraction(data.x)),
          std::lerp(frame.high.y, frame.low.y, y.fraction(data.y))};
}

void Axes::draw_grid(Svg& svg) const {
  const Pen faint{"#e4e4e4", 0.8};
  for (const Tick& tick : x.ticks()) {
    if (tick.label.text.empty()) continue;
    svg.line(to_picture({tick.value, y.low}), to_picture({tick.value, y.high}), faint);
  }
  for (const Tick& tick : y.ticks()) {
    if (tick.label.text.empty()) continue;
    svg.line(to_picture({x.low, tick.value}), to_picture({x.high, tick.value}), faint);
  }
}

void Axes::draw_frame(Svg& svg) const {
  svg.rectangle(frame);
  for (const Tick& tick : x.ticks()) {
    const Point at = to_picture({tick.value, y.low});
    svg.line(at, at + Point{0, length_of(tick)});
    if (!tick.label.text.empty()) svg.text(at + Point{0, 20}, tick.label, {.size = 12});
  }
  for (const Tick& tick : y.ticks()) {
    const Point at = to_picture({x.low, tick.value});
    svg.line(at, at - Point{length_of(tick), 0});
    if (!tick.label.text.empty()) svg.text(at + Point{-8, 4}, tick.label, {Anchor::end, 12});
  }
}

}  // namespace seamwave::io
