#include "io/scene/sections.hpp"

namespace seamwave::io {

Source read_source(const Entry& table) {
  const std::string_view kind =
      table.kind({{"point", {"position"}}, {"line", {"from", "to", "profile"}}, {"plane", {"angle"}}},
                 {"frequency", "bandwidth", "amplitude"});
  Waveform waveform{.frequency = table.need("frequency", "1 / wavelength").positive(),
                    .amplitude = table.number_or("amplitude", 1)};
  if (const auto bandwidth = table.find("bandwidth")) waveform.bandwidth = bandwidth->positive();

  if (kind == "point") return PointSource{table.need("position", "[x, y]").point(), waveform};
  if (kind == "plane") return PlaneWave{table.number_or("angle", 0), waveform};
  LineSource line{table.need("from", "[x, y]").point(), table.need("to", "[x, y]").point(), waveform};
  if (const auto profile = table.find("profile")) {
    line.profile = [formula = profile->expression({"x", "y"})](Point at) { return formula(at.x, at.y); };
  }
  return line;
}

}  // namespace seamwave::io
