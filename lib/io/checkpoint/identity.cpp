#include "io/checkpoint/identity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/checkpoint/measures.hpp"
#include "io/scene/text.hpp"
#include "keys/scene_keys.hpp"
#include "keys/words.hpp"
#include "seamwave/errors.hpp"
#include "simulation/scene/scene_model.hpp"
#include "simulation/scene/validate.hpp"

namespace seamwave::io {
namespace {

using Fact = Identity::Fact;

constexpr std::string_view before_text = " = ";

template <class Kind>
std::string_view kind_of(const Kind& /*kind*/) {
  return keys::Declaration<Kind>::kind;
}
std::string_view kind_of(const FluxMonitor& flux) {
  return flux.is_box ? "flux out of a box" : keys::Declaration<FluxMonitor>::kind;
}

class FactList {
 public:
  FactList(const Scene& scene, std::vector<Fact>& facts) : scene_(scene), facts_(facts) {}

  void add_scene() {
    const auto& [problem, monitors, stop, settings] = scene_;
    add_keys("run.", settings);
    add_keys("run.", stop);
    keys::for_each_key(problem, [this](const keys::Key& key, const auto& part) { add_part(key.name, part); });
    add_list("monitors", monitors);
  }

 private:
  // The parts of a problem.

  void add_part(std::string_view name, const Domain& domain) {
    region_ = 0;
    add_keys(fmt::format("{}.", name), domain);
  }
  void add_part(std::string_view /*name*/, const std::vector<Shape>& shapes) { add_list("shapes", shapes); }
  void add_part(std::string_view /*name*/, const std::vector<Source>& sources) {
    add_list("sources", sources);
  }
  void add_part(std::string_view name, const std::optional<Box>& box) {
    if (box) facts_.push_back({std::string(name), {box->low.x, box->low.y, box->high.x, box->high.y}});
  }
  void add_part(std::string_view name, const std::function<Fields(const Site&)>& function) {
    if (!function) return;
    const auto mixed = [&](const Site& site) {
      const auto [x, y, z] = function(site);
      return 0.61 * x + 0.37 * y + z;
    };
    add_measures(std::string(name), measures_of(mixed, model()));
  }
  /// A function of time may not be called ahead of the run, so only its form counts.
  template <class Where, class Value>
  void add_part(std::string_view name, const SpaceTimeFunction<Where, Value>& function) {
    const auto& [terms, general] = function;
    if (!function.empty())
      add_measures(std::string(name), {static_cast<double>(terms.size()), general ? 1.0 : 0});
  }

  // The items of the lists.

  template <class Item>
  void add_list(std::string_view name, const std::vector<Item>& items) {
    facts_.push_back({fmt::format("the number of {}", name), {static_cast<double>(items.size())}});
    for (int k = 0; k < std::ssize(items); ++k) add_item(fmt::format("{}[{}].", name, k), items[k], k);
  }
  void add_item(const std::string& section, const Shape& shape, int index) {
    const auto& [outline, material] = shape;
    const auto [along_x, along_y] = measures_of(outline);
    add_measures(section + "outline along x", along_x);
    add_measures(section + "outline along y", along_y);
    region_ = index + 1;
    add_keys(section, material);
  }
  void add_item(const std::string& section, const Source& source, int /*index*/) {
    line_ = std::get_if<LineSource>(&source);
    add_kind(section, source);
  }
  void add_item(const std::string& section, const Monitor& monitor, int /*index*/) {
    const auto& [name, kind] = monitor;
    facts_.push_back({.key = section + "name", .text = name});
    add_kind(section, kind);
  }

  template <class... Kinds>
  void add_kind(const std::string& section, const std::variant<Kinds...>& kinds) {
    std::visit(
        [&](const auto& kind) {
          facts_.push_back({.key = section + "kind", .text = std::string(kind_of(kind))});
          add_keys(section, kind);
        },
        kinds);
  }

  void add_measures(std::string key, std::vector<double> numbers) {
    facts_.push_back({.key = std::move(key), .numbers = std::move(numbers), .is_measured = true});
  }

  // The fields of a declared struct.

  struct Field {
    Fact fact;
    keys::Stored stored;
  };

  template <keys::Declared Struct>
  void add_keys(const std::string& section, const Struct& object) {
    std::vector<Field> fields = fields_of(object);
    const std::vector<Field> defaults = fields_of(Struct{});
    for (std::size_t k = 0; k < fields.size(); ++k) {
      auto& [fact, stored] = fields[k];
      if (stored == keys::Stored::never) continue;
      if (stored == keys::Stored::unless_default && fact == defaults[k].fact) continue;
      fact.key.insert(0, section);
      facts_.push_back(std::move(fact));
    }
  }

  /// Neighbours that are stored under one name make one fact.
  template <keys::Declared Struct>
  std::vector<Field> fields_of(const Struct& object) {
    std::vector<Field> fields;
    keys::for_each_key(object, [&](const keys::Key& key, const auto& value) {
      const std::string name(key.stored_as.empty() ? key.name : key.stored_as);
      if (fields.empty() || fields.back().fact.key != name) fields.push_back({{name}, key.stored});
      append(value, fields.back().fact);
    });
    return fields;
  }

  template <class Number>
  requires std::is_arithmetic_v<Number>
  void append(Number number, Fact& fact) { fact.numbers.push_back(static_cast<double>(number)); }
  void append(keys::Worded auto value, Fact& fact) {
    fact.text.append(fact.text.empty() ? "" : ", ").append(keys::word_for(value));
  }
  void append(Point point, Fact& fact) { fact.numbers.insert(fact.numbers.end(), {point.x, point.y}); }
  void append(const std::vector<double>& list, Fact& fact) {
    fact.numbers.insert(fact.numbers.end(), list.begin(), list.end());
  }
  template <class Value>
  void append(const std::optional<Value>& value, Fact& fact) {
    if (value) append(*value, fact);
  }
  void append(const Coefficient& coefficient, Fact& fact) {
    if (coefficient.is_constant()) return append(coefficient({}), fact);
    append(measures_of([&](const Site& site) { return coefficient(site.at); }, model(), region_), fact);
    fact.is_measured = true;
  }
  void append(const std::function<double(Point)>& profile, Fact& fact) {
    if (!profile) return;
    if (line_ == nullptr)
      throw Error(fmt::format("a checkpoint has no line on which to measure {}", fact.key));
    append(measures_of(profile, line_->from, line_->to), fact);
    fact.is_measured = true;
  }

  const schemes::Model& model() {
    if (!model_) model_.emplace(simulation::model_of(scene_));
    return *model_;
  }

  const Scene& scene_;
  std::vector<Fact>& facts_;
  std::optional<schemes::Model> model_;
  // Where the functions of the present struct are measured.
  int region_ = 0;
  const LineSource* line_ = nullptr;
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
  FactList(scene, facts_).add_scene();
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
