#pragma once

#include <string>
#include <string_view>

#include "simulation/run/stopwatch.hpp"

namespace seamwave::apps {

/// Progress on standard error: a bar with an estimate on a terminal, and elsewhere a line for each stage.
class Progress {
 public:
  explicit Progress(bool quiet);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  /// Erases the bar.
  ~Progress();

  void begin_stage(std::string name);
  /// `fraction` is of the whole job. Cheap to call often.
  void update(double fraction);
  /// This much was done by an earlier process, so it says nothing of the speed.
  void start_from(double fraction);
  /// A line that stays.
  void note(std::string_view message) const;
  /// The same, even when quiet.
  void alert(std::string_view message) const;

 private:
  void draw();

  bool quiet_;
  bool has_bar_;
  std::string stage_;
  double fraction_ = 0;
  double first_fraction_ = 0;
  simulation::Stopwatch since_start_;
  simulation::Stopwatch since_drawn_;
};

}  // namespace seamwave::apps
