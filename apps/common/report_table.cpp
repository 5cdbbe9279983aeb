#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "common/report.hpp"
#include "verify/order.hpp"

namespace seamwave::apps {
namespace {

std::string fixed(std::optional<double> value) { return value ? fmt::format("{:.2f}", *value) : "-"; }
std::string scientific(std::optional<double> value) { return value ? fmt::format("{:.3e}", *value) : "-"; }

/// Measurement 0 is the error, and carries the cost of each run.
std::string convergence_table(const Results& results, std::size_t measurement) {
  const bool is_error = measurement == 0;
  std::string text =
      fmt::format("\n{:>6}{:>12}{:>7}{:>12}{:>8}", "1/h",
                  is_error ? "error" : fmt::format("jump E{}", measurement - 1), "order", "paper", "ratio");
  if (is_error) text += fmt::format("{:>10}{:>8}{:>10}{:>10}", "cells", "steps", "set-up s", "steps s");
  text += '\n';

  std::optional<verify::GridError> previous;
  for (const Run& run : results.runs) {
    const auto& [value, paper] = run.measurements[measurement];
    const verify::GridError current{static_cast<double>(run.resolution), value};
    text += fmt::format("{:>6}{:>12}{:>7}{:>12}{:>8}", run.resolution, scientific(value),
                        fixed(previous ? verify::pairwise_order(*previous, current) : std::nullopt),
                        scientific(paper), fixed(paper ? std::optional(value / *paper) : std::nullopt));
    if (is_error) {
      text += fmt::format("{:>10}{:>8}{:>10.3f}{:>10.3f}", run.cells, run.steps, run.setup_seconds,
                          run.step_seconds);
    }
    text += '\n';
    previous = current;
  }
  if (const auto order = results.order(measurement))
    text += fmt::format("{:<18}{:>7.2f}\n", "  fitted", *order);
  return text;
}

/// Compares the worst error with the one after a single period.
std::string growth_table(const Results& results) {
  std::string text = fmt::format("\n{:>6}{:>14}{:>12}{:>10}{:>11}\n", "1/h", "error at t=1", "greatest",
                                 "at time", "growth");
  for (const Run& run : results.runs) {
    const auto first = std::ranges::find_if(run.history, [](TimedError at) { return at.time > 1 - 1e-9; });
    const TimedError worst = std::ranges::max(run.history, {}, &TimedError::error);
    const bool reached = first != run.history.end();
    text += fmt::format("{:>6}{:>14}{:>12}{:>10.6g}{:>11}\n", run.resolution,
                        reached ? scientific(first->error) : "-", scientific(worst.error), worst.time,
                        reached ? fmt::format("{:.3g}", worst.error / first->error) : "-");
  }
  return text;
}

}  // namespace

std::string table_of(const Results& results) {
  const Run& run = results.runs.back();
  std::string text = fmt::format("{}, t = {:g}\n", results.title, run.time);
  for (std::size_t k = 0; k < run.measurements.size(); ++k) text += convergence_table(results, k);
  if (!run.history.empty()) text += growth_table(results);
  return text;
}

}  // namespace seamwave::apps
