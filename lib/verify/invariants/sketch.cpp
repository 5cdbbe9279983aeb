#include "verify/invariants/sketch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "keys/words.hpp"
#include "schemes/open/waveform.hpp"

namespace seamwave::verify::invariants {

namespace {

std::string text_of(Point at) { return fmt::format("[{}, {}]", at.x, at.y); }
std::string text_of(const std::vector<double>& list) { return fmt::format("[{}]", fmt::join(list, ", ")); }

std::string keys_of(const Domain& domain) {
  return fmt::format(
             "size = {}\ncenter = {}\nresolution = {}\npolarization = \"{}\"\nboundary = [\"{}\", \"{}\"]\n"
             "bloch = {}\nepsilon = {}\nmu = {}\n",
             text_of(domain.size), text_of(domain.center), domain.resolution,
             domain.polarization == Polarization::ez ? "Ez" : "Hz", keys::word_for(domain.boundary_x),
             keys::word_for(domain.boundary_y), text_of(domain.bloch), domain.background.epsilon({}),
             domain.background.mu({})) +
         (domain.pml > 0 ? fmt::format("pml = {}\n", domain.pml) : "");
}

std::string keys_of(const Figure& figure) {
  const std::string center = fmt::format("center = {}\n", text_of(figure.center));
  const std::string place = center + fmt::format("angle = {}\n", figure.angle);
  std::vector<std::string> list;
  list.reserve(figure.points.size());
  for (const Point point : figure.points) list.push_back(text_of(point));
  const std::string points = fmt::format("points = [{}]\n", fmt::join(list, ", "));
  const std::string round = figure.round > 0 ? fmt::format("round = {}\n", figure.round) : "";
  switch (figure.kind) {
    case Figure::Kind::circle:
      return fmt::format("kind = \"circle\"\nradius = {}\n", figure.size.x) + center;
    case Figure::Kind::ellipse:
      return fmt::format("kind = \"ellipse\"\nradii = {}\n", text_of(figure.size)) + place;
    case Figure::Kind::rectangle:
      return fmt::format("kind = \"rectangle\"\nsize = {}\n", text_of(figure.size)) + place + round;
    case Figure::Kind::polygon:
      return "kind = \"polygon\"\n" + points + round;
    case Figure::Kind::spline:
      return "kind = \"spline\"\n" + points;
  }
  return {};
}

std::string keys_of(const Waveform& waveform) {
  return fmt::format("frequency = {}\namplitude = {}\n", waveform.frequency, waveform.amplitude) +
         (waveform.bandwidth ? fmt::format("bandwidth = {}\n", *waveform.bandwidth) : "");
}

std::string keys_of(const Source& source) {
  return std::visit(
      Cases{[](const PointSource& point) {
              return fmt::format("kind = \"point\"\nposition = {}\n", text_of(point.position));
            },
            [](const LineSource& line) {
              std::string keys =
                  fmt::format("kind = \"line\"\nfrom = {}\nto = {}\n", text_of(line.from), text_of(line.to));
              if (const auto* ramp = line.profile.target<Ramp>()) {
                keys += fmt::format("profile = \"1 + ({}) * (x - ({})) + ({}) * (y - ({}))\"\n",
                                    ramp->slope.x, ramp->origin.x, ramp->slope.y, ramp->origin.y);
              }
              return keys;
            },
            [](const PlaneWave& wave) { return fmt::format("kind = \"plane\"\nangle = {}\n", wave.angle); }},
      source);
}

std::string keys_of(const Monitor& monitor) {
  return std::visit(
      Cases{
          [](const ProbeMonitor& probe) {
            return fmt::format("kind = \"probe\"\nposition = {}\n", text_of(probe.position));
          },
          [](const EnergyMonitor&) { return std::string("kind = \"energy\"\n"); },
          [](const FieldMonitor& field) {
            return fmt::format("kind = \"field\"\nfrequencies = {}\ntimes = {}\n", text_of(field.frequencies),
                               text_of(field.times));
          },
          [](const FluxMonitor& flux) {
            return fmt::format("kind = \"flux\"\nfrequencies = {}\n", text_of(flux.frequencies)) +
                   (flux.is_box ? fmt::format("box = [{}, {}]\n", text_of(flux.from), text_of(flux.to))
                                : fmt::format("from = {}\nto = {}\n", text_of(flux.from), text_of(flux.to)));
          },
          [](const ScatteringMonitor& scattering) {
            return fmt::format("kind = \"scattering\"\nfrequencies = {}\n", text_of(scattering.frequencies));
          },
          [](const ResonanceMonitor& resonances) {
            return fmt::format("kind = \"resonances\"\nposition = {}\nband = [{}, {}]\n",
                               text_of(resonances.position), resonances.low_frequency,
                               resonances.high_frequency);
          }},
      monitor.kind);
}

Curve outline_of(const Figure& figure) {
  switch (figure.kind) {
    case Figure::Kind::circle:
      return Curve::circle(figure.center, figure.size.x);
    case Figure::Kind::ellipse:
      return Curve::ellipse(figure.center, figure.size, figure.angle);
    case Figure::Kind::rectangle:
      return Curve::rounded_rectangle(figure.center, figure.size, figure.round, figure.angle);
    case Figure::Kind::polygon:
      return Curve::rounded_polygon(figure.points, figure.round);
    case Figure::Kind::spline:
      break;
  }
  return Curve::spline(figure.points);
}

}  // namespace

Shape Figure::shape() const { return {outline_of(*this), {epsilon, mu}}; }

Scene Sketch::scene() const {
  Scene whole = frame;
  for (const Figure& figure : figures) whole.problem.shapes.push_back(figure.shape());
  return whole;
}

const Waveform& Sketch::waveform() const {
  return std::visit([](const auto& source) -> const Waveform& { return source.waveform; },
                    frame.problem.sources.front());
}

double Sketch::greatest_index() const {
  double square = domain().background.epsilon({}) * domain().background.mu({});
  for (const Figure& figure : figures) square = std::max(square, figure.epsilon * figure.mu);
  return std::sqrt(square);
}

bool Sketch::is_closed() const { return domain().pml == 0; }

bool Sketch::has_near_field_at(double time) const {
  return !current_points.empty() &&
         std::abs(schemes::value_of(waveform(), time) / waveform().amplitude) >= 0.2;
}

bool Sketch::is_near_current(Point at) const {
  const auto gap = [](double offset, Boundary boundary, double period) {
    return std::abs(boundary == Boundary::periodic ? std::remainder(offset, period) : offset);
  };
  return std::ranges::any_of(current_points, [&](Point point) {
    return std::max(gap(at.x - point.x, domain().boundary_x, domain().size.x),
                    gap(at.y - point.y, domain().boundary_y, domain().size.y)) <
           source_clearance / domain().resolution;
  });
}

std::string toml_of(const Sketch& sketch) {
  const Scene& scene = sketch.frame;
  std::string text = fmt::format("# {}\nformat = 1\n\n[domain]\n{}", fmt::join(sketch.features, "; "),
                                 keys_of(sketch.domain()));
  for (const Figure& figure : sketch.figures)
    text += fmt::format("\n[[shape]]\n{}epsilon = {}\nmu = {}\n", keys_of(figure), figure.epsilon, figure.mu);
  text += "\n[[source]]\n" + keys_of(scene.problem.sources.front()) + keys_of(sketch.waveform());
  for (const Monitor& monitor : scene.monitors)
    text += fmt::format("\n[[monitor]]\nname = \"{}\"\n{}", monitor.name, keys_of(monitor));
  text += fmt::format("\n[run]\nscheme = \"{}\"\ntime = {}\n", name_of(scene.settings.scheme),
                      scene.stop.time.value_or(0));
  return scene.settings.courant ? text + fmt::format("courant = {}\n", *scene.settings.courant) : text;
}

}  // namespace seamwave::verify::invariants
