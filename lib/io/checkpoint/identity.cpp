#include "io/checkpoint/identity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/checkpoint/measures.hpp"
#include "io/scene/text.hpp"
#include "simulation/scene/scene_model.hpp"
#include "simulation/scene/validate.hpp"

namespace seamwave::io {
namespace {

using Fact = Identity::Fact;

constexpr std::string_view before_text = " = ";

std::string name_of(Boundary boundary) {
  switch (boundary) {
    case Boundary::periodic:
      return "periodic";
    case Boundary::pec:
      return "pec";
    case Boundary::dirichlet:
      return "dirichlet";
    case Boundary::pml:
      return "pml";
    case Boundary::absorber:
      return "absorber";
  }
  return {};
}

class FactList {
 public:
  FactList(const Scene& scene, std::vector<Fact>& facts) : scene_(scene), facts_(facts) {}

  void add_settings() {
    const Settings& settings = scene_.settings;
    section_ = "run.";
    add_text("scheme", std::string(seamwave::name_of(settings.scheme)));
    add_if("time", scene_.stop.time);
    add_if("decay", scene_.stop.decay);
    add_if("courant", settings.courant);
    if (settings.staircase) add("staircase", {1});
    add_if("degree", settings.patch.degree);
    add_if("beta", settings.patch.beta);
    add_if("cf", settings.patch.cf);
    add_if("cp", settings.patch.cp);
  }

  void add_domain() {
    const Domain& domain = scene_.problem.domain;
    section_ = "domain.";
    add("resolution", {domain.resolution});
    add("size", {domain.size.x, domain.size.y});
    add("center", {domain.center.x, domain.center.y});
    add_text("polarization", domain.polarization == Polarization::ez ? "Ez" : "Hz");
    add_text("boundary", name_of(domain.boundary_x) + ", " + name_of(domain.boundary_y));
    add("pml", {domain.pml});
    add("bloch", {domain.bloch.x, domain.bloch.y});
    add_material(domain.background, 0);
  }

  void add_lists() {
    const Problem& problem = scene_.problem;
    section_ = "the number of ";
    add("shapes", {static_cast<double>(problem.shapes.size())});
    add("sources", {static_cast<double>(problem.sources.size())});
    add("monitors", {static_cast<double>(scene_.monitors.size())});
    for (int k = 0; k < std::ssize(problem.shapes); ++k) {
      section_ = fmt::format("shapes[{}].", k);
      const auto [along_x, along_y] = measures_of(problem.shapes[k].outline);
      add_measures("outline along x", along_x);
      add_measures("outline along y", along_y);
      add_material(problem.shapes[k].material, k + 1);
    }
    for (std::size_t k = 0; k < problem.sources.size(); ++k) {
      section_ = fmt::format("sources[{}].", k);
      std::visit([this](const auto& source) { add_source(source); }, problem.sources[k]);
    }
    for (std::size_t k = 0; k < scene_.monitors.size(); ++k) {
      section_ = fmt::format("monitors[{}].", k);
      add_text("name", scene_.monitors[k].name);
      std::visit([this](const auto& monitor) { add_kind(monitor); }, scene_.monitors[k].kind);
    }
  }

  /// What only a program can give. A function of time may not be called ahead of the run, so only its form
  /// counts.
  void add_data() {
    const Problem& problem = scene_.problem;
    section_.clear();
    if (problem.initial_fields) {
      const auto mixed = [&](const Site& site) {
        const Fields fields = problem.initial_fields(site);
        return 0.61 * fields.x + 0.37 * fields.y + fields.z;
      };
      add_measures("initial_fields", measures_of(mixed, model()));
    }
    if (const auto& box = problem.embedded_boundary)
      add("embedded_boundary", {box->low.x, box->low.y, box->high.x, box->high.y});
    const auto add_form = [&](std::string_view key, const auto& function) {
      if (!function.empty())
        add_measures(key, {static_cast<double>(function.terms.size()), function.general ? 1.0 : 0});
    };
    add_form("history", problem.history);
    add_form("boundary_values", problem.boundary_values);
    add_form("volume_source", problem.volume_source);
    add_form("jumps", problem.jumps);
  }

 private:
  Fact& add(std::string_view key, std::vector<double> numbers) {
    return facts_.emplace_back(Fact{section_ + std::string(key), std::move(numbers)});
  }
  void add_text(std::string_view key, std::string text) { add(key, {}).text = std::move(text); }
  void add_measures(std::string_view key, std::vector<double> numbers) {
    add(key, std::move(numbers)).is_measured = true;
  }
  void add_if(std::string_view key, std::optional<double> number) {
    if (number) add(key, {*number});
  }

  const schemes::Model& model() {
    if (!model_) model_.emplace(simulation::model_of(scene_));
    return *model_;
  }

  void add_material(const Material& material, int region) {
    const auto add_one = [&](std::string_view key, const Coefficient& coefficient) {
      if (coefficient.is_constant()) {
        add(key, {coefficient({})});
      } else {
        add_measures(key,
                     measures_of([&](const Site& site) { return coefficient(site.at); }, model(), region));
      }
    };
    add_one("epsilon", material.epsilon);
    add_one("mu", material.mu);
  }

  template <class Kind>
  void add_source(const Kind& source) {
    add_kind(source);
    add("frequency", {source.waveform.frequency});
    add_if("bandwidth", source.waveform.bandwidth);
    add("amplitude", {source.waveform.amplitude});
  }
  void add_position(const char* kind, Point position) {
    add_text("kind", kind);
    add("position", {position.x, position.y});
  }
  void add_ends(const char* kind, Point from, Point to) {
    add_text("kind", kind);
    add("ends", {from.x, from.y, to.x, to.y});
  }

  void add_kind(const PointSource& point) { add_position("point", point.position); }
  void add_kind(const LineSource& line) {
    add_ends("line", line.from, line.to);
    if (line.profile) add_measures("profile", measures_of(line.profile, line.from, line.to));
  }
  void add_kind(const PlaneWave& wave) {
    add_text("kind", "plane");
    add("angle", {wave.angle});
  }
  void add_kind(const ProbeMonitor& probe) { add_position("probe", probe.position); }
  void add_kind(const EnergyMonitor& /*energy*/) { add_text("kind", "energy"); }
  void add_kind(const FieldMonitor& field) {
    add_text("kind", "field");
    add("frequencies", field.frequencies);
    add("times", field.times);
  }
  void add_kind(const FluxMonitor& flux) {
    add_ends(flux.is_box ? "flux out of a box" : "flux", flux.from, flux.to);
    add("frequencies", flux.frequencies);
  }
  void add_kind(const ScatteringMonitor& scattering) {
    add_text("kind", "scattering");
    add("frequencies", scattering.frequencies);
  }
  void add_kind(const ResonanceMonitor& resonances) {
    add_position("resonances", resonances.position);
    add("band", {resonances.low_frequency, resonances.high_frequency});
  }

  const Scene& scene_;
  std::vector<Fact>& facts_;
  std::string section_;
  std::optional<schemes::Model> model_;
};

bool agree(const Fact& own, const Fact& stored) {
  // A formula's last bit varies with the machine, and a measure is a long sum of such.
  const double tolerance = own.is_measured ? 1e-11 : 1e-14;
  double scale = 0;
  for (const double number : own.numbers) {
    if (std::isfinite(number)) scale = std::max(scale, std::abs(number));
  }
  return own.text == stored.text && std::ranges::equal(own.numbers, stored.numbers, [&](double a, double b) {
           return std::abs(a - b) <= tolerance * scale || (!std::isfinite(a) && !std::isfinite(b));
         });
}

std::string in_words(const Fact& fact) {
  if (!fact.text.empty()) return excerpt(fact.text);
  if (fact.numbers.empty()) return "not given";
  return fmt::format(fmt::runtime(fact.numbers.size() == 1 ? "{}" : "[{}]"), fmt::join(fact.numbers, ", "));
}

std::string contrast(const Fact& own, const Fact& stored) {
  if (own.is_measured || std::max(own.numbers.size(), stored.numbers.size()) > 4)
    return fmt::format("{} differs", own.key);
  return fmt::format("{} was {}, and is now {}", own.key, in_words(stored), in_words(own));
}

}  // namespace

Identity::Identity(const Scene& scene, int grids, bool final_fields) {
  simulation::validate(scene);
  facts_.push_back({"the number of grids", {static_cast<double>(grids)}});
  if (!final_fields) facts_.push_back({"final_fields", {0}});
  FactList list(scene, facts_);
  list.add_settings();
  list.add_domain();
  list.add_lists();
  list.add_data();
}

void Identity::write(const Archive& archive) const {
  for (Fact fact : facts_) {
    if (!fact.text.empty()) fact.key.append(before_text).append(fact.text);
    archive.within("scene").array(fact.key, fact.numbers);
  }
}

std::optional<std::string> Identity::difference_from(RecordReader& file) const {
  std::map<std::string, Fact> stored;
  for (const std::string& name : file.names_within("scene/")) {
    const std::size_t end = name.find(before_text);
    Fact& fact = stored[name.substr(0, end)];
    if (end != std::string::npos) fact.text = name.substr(end + before_text.size());
    Archive(file).within("scene").list(name, fact.numbers);
  }
  for (const Fact& own : facts_) {
    const Fact& earlier = stored[own.key];
    if (!agree(own, earlier)) return contrast(own, earlier);
    stored.erase(own.key);
  }
  if (stored.empty()) return {};
  return fmt::format("{} was given, and is not now", stored.begin()->first);
}

}  // namespace seamwave::io
