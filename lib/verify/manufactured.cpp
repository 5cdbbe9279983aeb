#include "verify/manufactured.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace seamwave::verify {
namespace {

using std::cos;
using std::exp;
using std::sin;

constexpr double pi = std::numbers::pi;
constexpr double omega = 2 * pi;

/// One region's solution. H and the source of Ez are their profiles times sin(omega t); Ez and the source of
/// H are theirs times cos(omega t).
struct StandingWave {
  Material material;
  std::function<Fields(Point)> fields;
  std::function<Fields(Point)> source;
};

StandingWave paper_outside() {
  return {.material = {.epsilon = 1, .mu = 2},
          .fields =
              [](Point p) {
                const double x = omega * p.x;
                const double y = omega * p.y;
                return Fields{0.5 * sin(x) * sin(y), 0.5 * cos(x) * cos(y), sin(x) * cos(y)};
              },
          .source = [](Point) { return Fields{}; }};
}

StandingWave paper_inside() {
  const auto epsilon = [](Point p) { return 2 * exp(p.x * p.y); };
  const auto mu = [](Point p) { return sin(5 * pi * p.x * p.y) + 2; };
  const auto fields = [](Point p) {
    const double decay = exp(-p.x * p.y);
    return Fields{-p.x * decay, p.y * decay, sin(omega * p.x * p.y)};
  };
  const auto source = [=](Point p) {
    const double decay = exp(-p.x * p.y);
    const double faraday = omega * (cos(omega * p.x * p.y) - mu(p) * decay);
    const double ampere = (p.x * p.x + p.y * p.y) * decay - omega * epsilon(p) * sin(omega * p.x * p.y);
    return Fields{p.x * faraday, -p.y * faraday, ampere};
  };
  return {{epsilon, mu}, fields, source};
}

/// mean + amplitude sin(k . p + phase).
struct Ripple {
  double mean = 0;
  double amplitude = 0;
  Point k;
  double phase = 0;

  [[nodiscard]] double angle(Point p) const { return k.x * p.x + k.y * p.y + phase; }
  double operator()(Point p) const { return mean + amplitude * sin(angle(p)); }
  [[nodiscard]] Point gradient(Point p) const { return amplitude * cos(angle(p)) * k; }
  [[nodiscard]] double laplacian(Point p) const {
    return -amplitude * (k.x * k.x + k.y * k.y) * sin(angle(p));
  }
};

/// For any Ez, H = (-Ez_y, Ez_x) / (omega mu) obeys Faraday's law and makes mu H divergence-free.
/// Ampere's law then needs the source -omega eps Ez - div(grad Ez / mu) / omega.
StandingWave graded_wave(const Ripple& ez, const Ripple& epsilon, const Ripple& mu) {
  const auto fields = [=](Point p) {
    const Point slope = 1 / (omega * mu(p)) * ez.gradient(p);
    return Fields{-slope.y, slope.x, ez(p)};
  };
  const auto source = [=](Point p) {
    const Point slope = ez.gradient(p);
    const Point grading = 1 / mu(p) * mu.gradient(p);
    const double divergence = (ez.laplacian(p) - slope.x * grading.x - slope.y * grading.y) / mu(p);
    return Fields{.z = -omega * epsilon(p) * ez(p) - divergence / omega};
  };
  return {{epsilon, mu}, fields, source};
}

double sine(double time) { return sin(omega * time); }
double cosine(double time) { return cos(omega * time); }

FieldFunction piecewise(const std::function<Fields(Point)>& outside,
                        const std::function<Fields(Point)>& inside, double (*in_plane_signal)(double),
                        double (*z_signal)(double)) {
  const auto profile = [=](const Site& site) { return site.region > 0 ? inside(site.at) : outside(site.at); };
  const auto in_plane = [profile](const Site& site) {
    const Fields all = profile(site);
    return Fields{all.x, all.y, 0};
  };
  const auto along_z = [profile](const Site& site) { return Fields{.z = profile(site).z}; };
  return {.terms = {{in_plane, in_plane_signal}, {along_z, z_signal}}};
}

JumpFunction jumps_between(const StandingWave& outside, const StandingWave& inside) {
  const auto electric = [=](const SurfaceSite& site) {
    return Jumps{.a = outside.fields(site.at).z - inside.fields(site.at).z};
  };
  const auto magnetic = [=](const SurfaceSite& site) {
    const Fields out = outside.fields(site.at);
    const Fields in = inside.fields(site.at);
    const Point n = site.normal;
    return Jumps{.b = n.x * (out.y - in.y) - n.y * (out.x - in.x),
                 .d = outside.material.mu(site.at) * (n.x * out.x + n.y * out.y) -
                      inside.material.mu(site.at) * (n.x * in.x + n.y * in.y)};
  };
  return {.terms = {{electric, cosine}, {magnetic, sine}}};
}

Case assemble(std::string paper_name, const Star& interface, const StandingWave& outside,
              const StandingWave& inside, double resolution) {
  Case result{.paper_name = std::move(paper_name),
              .interface = interface,
              .exact = piecewise(outside.fields, inside.fields, sine, cosine)};
  Problem& problem = result.problem;
  problem.domain = {.size = {1, 1},
                    .center = {0.5, 0.5},
                    .resolution = resolution,
                    .boundary_x = Boundary::periodic,
                    .boundary_y = Boundary::periodic,
                    .background = outside.material};
  problem.shapes.push_back({interface.curve(), inside.material});
  problem.history = result.exact;
  problem.volume_source = piecewise(outside.source, inside.source, cosine, sine);
  problem.jumps = jumps_between(outside, inside);
  return result;
}

}  // namespace

Case manufactured_case(Manufactured which, double resolution) {
  const auto from_paper = [resolution](const char* name, const Star& interface) {
    return assemble(name, interface, paper_outside(), paper_inside(), resolution);
  };
  if (which == Manufactured::circle) return from_paper("circle", {{0.5, 0.5}, 0.25});
  if (which == Manufactured::star5) return from_paper("star5", {{0.5, 0.5}, 0.25, 0.05, 5});
  if (which == Manufactured::star3) return from_paper("star3", {{0.5, 0.55}, 0.25, 0.1, 3});

  // The outer wave vectors are multiples of 2 pi, for the periodic box.
  const StandingWave outside =
      graded_wave({0, 1, {omega, omega}, 0.3}, {1.5, 0.3, {0, omega}, 1.1}, {1.6, 0.4, {omega, 0}, 0.7});
  const StandingWave inside = graded_wave({0.2, 1, {7, -4}, 1}, {2.5, 0.8, {-3, 4}, 0.4}, {3, 1, {3, 5}, 2});
  return assemble("", {{0.49, 0.52}, 0.26, 0.04, 2}, outside, inside, resolution);
}

}  // namespace seamwave::verify
