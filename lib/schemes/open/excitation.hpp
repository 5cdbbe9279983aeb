// The sources of a problem, in cells.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "seamwave/sources.hpp"

namespace seamwave::schemes {

/// A point or a line source, as the sum of weight * waveform(t) * delta(x - at) over its points.
struct Current {
  struct Element {
    Point at;
    int region = 0;
    double weight = 0;
  };

  std::string key;  ///< names it in messages
  Waveform waveform;
  std::vector<Element> elements;
};

/// Its z field is waveform(t - n direction . (x - entry)), where n is the background's index.
struct IncidentWave {
  std::string key;
  Waveform waveform;
  Point direction;
  Point entry;
};

struct Excitation {
  std::vector<Current> currents;
  std::vector<IncidentWave> waves;
  /// Present with a wave. Its sides lie on cell faces in the background; along an axis without layers it
  /// reaches past the ghost nodes.
  std::optional<Box> total_field;

  [[nodiscard]] bool empty() const { return currents.empty() && waves.empty(); }
  /// 1 where the fields include the incident waves, and otherwise 0.
  [[nodiscard]] int incident_share(Point at) const {
    constexpr double slack = 1e-6;
    return total_field && at.x > total_field->low.x - slack && at.x < total_field->high.x + slack &&
                   at.y > total_field->low.y - slack && at.y < total_field->high.y + slack
               ? 1
               : 0;
  }
  /// Whether a side of the box passes within `reach` of a point, along either axis.
  [[nodiscard]] bool is_near_side(Point at, double reach) const {
    int shares = 0;
    for (const double dx : {-reach, 0.0, reach}) {
      for (const double dy : {-reach, 0.0, reach}) shares += incident_share(at + Point{dx, dy});
    }
    return shares % 9 != 0;
  }
};

}  // namespace seamwave::schemes
