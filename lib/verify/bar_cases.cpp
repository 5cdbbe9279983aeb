#include "verify/bar_cases.hpp"

#include <cmath>
#include <numbers>
#include <random>

#include "schemes/open/waveform.hpp"
#include "seamwave/errors.hpp"
#include "verify/device_scenes.hpp"
#include "verify/layered.hpp"

namespace seamwave::verify {

namespace {

using std::numbers::pi;

/// What the cases of one kind differ in, besides what is drawn.
struct Setup {
  std::string name;
  double resolution = 0;
  double side = 0;  ///< of the domain, along the axes that have layers
  double pml = 0;
  Stop stop;
  Boundary boundary = Boundary::pml;
  Settings settings;
};

double power_of(const Waveform& pulse, double frequency) {
  return std::norm(schemes::spectrum_of(pulse, frequency));
}

Resonance nearest_root(const Ring& ring, const Mode& mode) {
  const auto distance = [&](const Resonance& root) {
    return std::hypot(root.frequency / mode.frequency - 1, (1 / root.q - (mode.q ? 1 / *mode.q : 0)) / 2);
  };
  Resonance nearest{0, 1};
  for (int m = 0; m < 2 * pi * mode.frequency * ring.index * ring.outer_radius; ++m) {
    try {
      const Resonance root = ring_resonance(ring, m, mode.frequency);
      if (distance(root) < distance(nearest)) nearest = root;
    } catch (const RunError&) {
      continue;
    }
  }
  return nearest;
}

class CaseMaker {
 public:
  explicit CaseMaker(unsigned seed) : random_(seed) {}

  std::vector<BarCase> cases;

  /// `size` is the ring's optical radius in wavelengths, which sets Q.
  void ring(const Setup& setup, double size) {
    Scene& scene = add(setup);
    const Ring ring{draw(0.45, 0.6), draw(0.95, 1.05), draw(2.9, 3.5), scene.problem.domain.polarization};
    const Point center = offset();
    const double frequency = size / (ring.index * ring.outer_radius);
    const Point place = center + Point{0.8, draw(0, 0.2)};
    scene.problem.shapes = {{Curve::circle(center, ring.outer_radius), {.epsilon = ring.index * ring.index}},
                            {Curve::circle(center, ring.inner_radius), {}}};
    scene.problem.sources = {PointSource{place, {frequency, 0.3}}};
    scene.monitors = {{"modes", ResonanceMonitor{place, frequency - 0.07, frequency + 0.07}}};
    cases.back().mode_near = [ring](const Mode& mode) { return nearest_root(ring, mode); };
  }

  void cylinder(const Setup& setup, double epsilon) {
    Scene& scene = add(setup);
    const MieCylinder cylinder{draw(0.4, 0.5), epsilon * draw(0.9, 1.1), scene.problem.domain.polarization};
    const double top = 1.7 / std::sqrt(epsilon);
    scene.problem.shapes = {{Curve::circle(offset(), cylinder.radius), {.epsilon = cylinder.epsilon}}};
    scene.problem.sources = {PlaneWave{draw(0, 360), {0.7 * top, 1.3 * top}}};
    scene.monitors = {{"width", ScatteringMonitor{evenly(0.4 * top, top, 9)}}};
    cases.back().value_at = [cylinder](double frequency) { return cylinder.width(frequency); };
  }

  /// A substrate ends at the domain's edge.
  void stack(const Setup& setup, std::vector<Film> films, double substrate,
             const std::vector<double>& frequencies) {
    Scene& scene = add_strip(setup, 8 / setup.resolution);
    double x = draw(-0.05, 0.05);
    for (const Film& film : films) x -= film.thickness / 2;
    const auto add_film = [&](const Film& film) {
      scene.problem.shapes.push_back({Curve::rectangle({x + film.thickness / 2, 0}, {film.thickness, 2}),
                                      {.epsilon = film.index * film.index}});
      x += film.thickness;
    };
    for (Film& film : films) {
      film.thickness *= draw(0.99, 1.01);
      add_film(film);
    }
    if (substrate != 1) add_film({setup.side / 2 - x, substrate});
    const auto incident = light_strip(scene, substrate != 1, frequencies);
    cases.back().value_at = [=](double f) { return incident(f) * stack_transmittance(films, substrate, f); };
  }

  void grating(const Setup& setup, double epsilon, double top) {
    Scene& scene = add_strip(setup, 0.8);
    const Grating grating{0.8, draw(0.25, 0.55), draw(0.2, 0.5), epsilon * draw(0.9, 1.1),
                          scene.problem.domain.polarization};
    scene.problem.shapes = {
        {Curve::rectangle(offset(), {grating.thickness, grating.width}), {.epsilon = grating.epsilon}}};
    const auto incident = light_strip(scene, false, evenly(0.65 * top, top, 9));
    cases.back().value_at = [=](double f) { return incident(f) * grating.transmittance(f); };
  }

  /// A pulse that has passed into a half-space.
  void probe(const Setup& setup) {
    Scene& scene = add_strip(setup, 8 / setup.resolution);
    const double index = draw(1.4, 2.2);
    const double face = draw(-0.05, 0.05);
    const Waveform pulse{draw(0.5, 0.7), 1};
    const double half = scene.problem.domain.size.y / 2;
    scene.problem.shapes = {{Curve::rectangle({face + 5, 0}, {10, 2}), {.epsilon = index * index}}};
    scene.problem.sources = {LineSource{{-0.6, -half}, {-0.6, half}, pulse}};
    scene.monitors = {{"probe", ProbeMonitor{{0.5, 0}}}};
    const double passed = (scene.problem.domain.polarization == Polarization::ez ? 1 : index) / (1 + index);
    cases.back().value_at = [=](double time) {
      return passed * schemes::value_of(pulse, time - (face + 0.6) - index * (0.5 - face));
    };
  }

  /// The power of a point current in vacuum.
  void antenna(const Setup& setup) {
    Scene& scene = add(setup);
    const Waveform pulse{draw(0.5, 0.7), 1};
    scene.problem.sources = {PointSource{offset(), pulse}};
    scene.monitors = {{"power", FluxMonitor{{-0.5, -0.45}, {0.47, 0.52}, evenly(0.3, 0.9, 7), true}}};
    cases.back().value_at = [pulse](double f) { return pi * f / 2 * power_of(pulse, f); };
  }

  /// The fundamental mode of a slab, in a cell along it. Its tail reaches the layers.
  void guided_mode(const Setup& setup, double thickness) {
    Scene& scene = add_strip(setup, 8 / setup.resolution);
    const SlabGuide guide{{thickness * draw(0.9, 1.1), draw(2.5, 3.5)}, scene.problem.domain.polarization};
    const double wavenumber = draw(0.6, 0.8);
    const double frequency = guide.frequency_at(wavenumber);
    const Point center = offset();
    scene.problem.domain.bloch.y = wavenumber;
    scene.problem.shapes = {
        {Curve::rectangle(center, {guide.core.thickness, 2}), {.epsilon = std::pow(guide.core.index, 2)}}};
    scene.problem.sources = {PointSource{center, {frequency, 0.4}}};
    scene.monitors = {{"modes", ResonanceMonitor{center, 0.9 * frequency, 1.05 * frequency}}};
    cases.back().mode_near = [frequency](const Mode&) { return Resonance{frequency, HUGE_VAL}; };
  }

  /// A guide through the layers, lit by a current in the shape of its Ez mode, which launches nothing else.
  void launched_mode(const Setup& setup) {
    Scene& scene = add(setup);
    scene.problem.domain.polarization = Polarization::ez;
    const SlabGuide guide{{draw(0.4, 0.6), draw(1.8, 2.4)}};
    const double wavenumber = draw(0.8, 1);
    const double f = guide.frequency_at(wavenumber);
    const double across = 2 * pi * std::sqrt(std::pow(guide.core.index * f, 2) - wavenumber * wavenumber);
    const double decay = 2 * pi * std::sqrt(wavenumber * wavenumber - f * f);
    const double half = guide.core.thickness / 2;
    const double middle = draw(-0.05, 0.05);
    const auto shape = [=](Point at) {
      const double y = std::abs(at.y - middle);
      return y < half ? std::cos(across * y) : std::cos(across * half) * std::exp(-decay * (y - half));
    };
    const Waveform pulse{f, 0.5};
    constexpr double reach = 0.8;
    scene.problem.shapes = {
        {Curve::rectangle({0, middle}, {setup.side, 2 * half}), {.epsilon = std::pow(guide.core.index, 2)}}};
    scene.problem.sources = {LineSource{{-0.5, -setup.side / 2}, {-0.5, setup.side / 2}, pulse, shape}};
    scene.monitors = {{"power", FluxMonitor{{0.5, middle - reach}, {0.5, middle + reach}, {f}}}};
    const double square =
        half + std::sin(2 * across * half) / (2 * across) +
        (std::pow(std::cos(across * half), 2) - std::pow(shape({0, middle + reach}), 2)) / decay;
    cases.back().value_at = [=](double) { return power_of(pulse, f) * f / (4 * wavenumber) * square; };
  }

  /// The two lowest bands of a lattice of rectangular rods, from graded finite elements.
  void rods(const Setup& setup) {
    Scene& scene = add(setup);
    scene.problem.domain.bloch = {0.3, 0.1};
    const Point center = offset();
    const bool is_ez = scene.problem.domain.polarization == Polarization::ez;
    const std::array bands = is_ez ? std::array{0.158830228, 0.34035425} : std::array{0.2573695, 0.4519774};
    const Point place = center + Point{0.137, 0.091};
    scene.problem.shapes = {{Curve::rectangle(center, {0.62, 0.37}), {.epsilon = 12}}};
    scene.problem.sources = {PointSource{place, {0.33, 0.5}}};
    scene.monitors = {{"bands", ResonanceMonitor{place, 0.08, 1.02 * bands[1]}}};
    cases.back().mode_near = [bands](const Mode& mode) {
      return Resonance{bands[2 * mode.frequency < bands[0] + bands[1] ? 0 : 1], HUGE_VAL};
    };
  }

 private:
  /// The standard fixes the generator's numbers, but not those of its distributions.
  double draw(double low, double high) {
    return std::lerp(low, high, static_cast<double>(random_()) / 0x1p32);
  }
  Point offset() { return {draw(-0.05, 0.05), draw(-0.05, 0.05)}; }

  /// The name gives the polarization.
  Scene& add(const Setup& setup) {
    const Domain domain{
        .size = {setup.side, setup.side},
        .resolution = setup.resolution,
        .polarization = setup.name.find("Hz") == std::string::npos ? Polarization::ez : Polarization::hz,
        .boundary_x = setup.boundary,
        .boundary_y = setup.boundary,
        .pml = setup.pml};
    cases.push_back(
        {setup.name, {.problem = {.domain = domain}, .stop = setup.stop, .settings = setup.settings}});
    return cases.back().scene;
  }

  Scene& add_strip(const Setup& setup, double period) {
    Scene& scene = add(setup);
    scene.problem.domain.size.y = period;
    scene.problem.domain.boundary_y = Boundary::periodic;
    return scene;
  }

  /// Adds a wave from the left and a flux on the right, and gives the incident power.
  static std::function<double(double)> light_strip(Scene& scene, bool by_current,
                                                   const std::vector<double>& frequencies) {
    const Domain& domain = scene.problem.domain;
    const double half = domain.size.y / 2;
    const double x = domain.size.x / 2 - domain.pml - 11 / domain.resolution;
    const Waveform pulse{(frequencies.front() + frequencies.back()) / 2, 0.8};
    scene.problem.sources = {by_current ? Source(LineSource{{-x, -half}, {-x, half}, pulse})
                                        : PlaneWave{0, pulse}};
    scene.monitors = {{"passed", FluxMonitor{{x, -half}, {x, half}, frequencies}}};
    return [=](double frequency) { return power_of(pulse, frequency) * 2 * half / (by_current ? 4 : 1); };
  }

  std::mt19937 random_;
};

/// A half-wave cavity for the frequency 0.5, between mirrors of so many quarter-wave films of index 3.
std::vector<Film> cavity(int films_a_mirror) {
  std::vector<Film> films;
  for (int k = 0; k < 2 * films_a_mirror; ++k) {
    if (k > 0) films.push_back({k == films_a_mirror ? 1 : 0.5, 1});
    films.push_back({0.5 / 3, 3});
  }
  return films;
}

}  // namespace

std::vector<BarCase> bar_cases(unsigned seed) {
  constexpr Boundary pml = Boundary::pml;
  constexpr Boundary absorber = Boundary::absorber;
  const Settings yee{.scheme = Scheme::cfm_yee};
  const Settings cfm4{.scheme = Scheme::cfm4};
  CaseMaker make(seed);

  make.ring({"ring Ez", 12, 7, 1.5, {120}}, 1.2);
  make.ring({"ring Hz", 12, 7, 1.5, {120}}, 1.5);
  make.ring({"ring Ez, high Q in a tight box", 16, 4, 0.75, {140}}, 1.9);
  make.ring({"ring Hz, high Q in a tight box", 16, 4, 0.75, {140}}, 2.1);
  make.ring({"ring Ez, thin PML", 12, 5, 0.4, {120}}, 1.3);
  make.ring({"ring Hz, absorber", 12, 7, 1.5, {120}, absorber}, 1.5);
  make.ring({"ring Ez, short record", 12, 5, 1, {62}}, 1.4);

  make.cylinder({"cylinder Ez", 16, 4, 0.75, {40}}, 2.25);
  make.cylinder({"cylinder Hz", 16, 4, 0.75, {60}}, 4);
  make.cylinder({"cylinder Ez, ringing at the end", 16, 4, 0.75, {50}}, 12);
  make.cylinder({"cylinder Hz, stopped by decay", 16, 4, 0.75, {.decay = 1e-5}}, 9);
  make.cylinder({"cylinder Hz, thin PML", 16, 3, 0.3, {40}}, 3);
  make.cylinder({"cylinder Ez, absorber", 16, 4, 0.75, {40}, absorber}, 3);
  make.cylinder({"cylinder Ez, cfm-yee", 16, 4, 0.75, {30}, pml, yee}, 2.25);
  make.cylinder({"cylinder Hz, averaged", 16, 4, 0.75, {40}, pml, {.staircase = true}}, 3);

  const std::vector<double> wide = evenly(0.3, 0.8, 9);
  make.stack({"slab Ez", 20, 5, 1, {80}}, {{0.53, 2}}, 1, wide);
  make.stack({"film Ez, thinner than a cell", 20, 5, 1, {40}}, {{0.017, 3.5}}, 1, wide);
  make.stack({"films Hz, a thin gap", 20, 5, 1, {80}}, {{0.3, 2.5}, {0.03, 1}, {0.2, 1.8}}, 1, wide);
  make.stack({"coating Hz, on a substrate", 20, 5, 0.6, {60}}, {{0.21, 2.3}}, 1.5, wide);
  make.stack({"coating Ez, absorber", 20, 6, 1.5, {60}, absorber}, {{0.33, 1.4}}, 2, wide);
  make.stack({"slab Hz, cfm4", 20, 5, 1, {50}, pml, cfm4}, {{0.9, 1.6}}, 1, wide);
  make.stack({"cavity Ez, ringing at the end", 20, 7, 1, {60}}, cavity(2), 1, evenly(0.48, 0.52, 9));
  make.stack({"cavity Hz, high Q", 20, 8, 1, {80}}, cavity(3), 1, evenly(0.492, 0.508, 9));
  make.stack({"cavity Ez, stopped by decay", 20, 7, 1, {.decay = 1e-3}}, cavity(2), 1, wide);

  make.grating({"grating Ez", 20, 5, 0.8, {150}}, 4, 0.8);
  make.grating({"grating Hz", 20, 5, 0.8, {150}}, 4, 0.9);
  make.grating({"grating Ez, silicon", 25, 4.8, 0.6, {200}}, 12, 0.6);
  make.grating({"grating Hz, silicon", 25, 4.8, 0.6, {200}}, 12, 0.8);
  make.grating({"grating Hz, silicon at low frequency", 20, 5, 0.8, {80}}, 12, 0.5);
  make.grating({"grating Hz, glass", 30, 4, 0.5, {80}}, 2.2, 1);
  make.grating({"grating Ez, near an order's cut-off", 25, 3.2, 0.48, {150}}, 2.2, 1.22);
  make.rods({"rods Ez", 16, 1, 0, {120}, Boundary::periodic});
  make.rods({"rods Hz", 16, 1, 0, {120}, Boundary::periodic});

  make.probe({"probe Ez", 20, 4, 1, {12}});
  make.probe({"probe Hz, thin PML", 20, 2.4, 0.25, {14}});
  make.antenna({"antenna Ez, thin PML", 12, 2, 1.0 / 3, {30}});
  make.antenna({"antenna Hz, cfm-yee", 12, 4, 1, {30}, pml, yee});
  make.guided_mode({"guided mode Ez, tight box", 20, 2, 0.6, {100}}, 0.3);
  make.guided_mode({"guided mode Hz", 20, 6, 1, {100}}, 0.4);
  make.launched_mode({"launched mode Ez", 12, 5, 1.25, {60}});
  return make.cases;
}

}  // namespace seamwave::verify
