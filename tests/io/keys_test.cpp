// The declarations of keys: a forgotten field does not compile, and a checkpoint's identity follows from
// them.
#include <map>

#include "io/checkpoint/identity.hpp"
#include "io/scene/read_keys.hpp"
#include "io/scene/read_scene.hpp"
#include "support/catch.hpp"

using namespace seamwave;

namespace {

/// A struct that has gained a field since it was declared.
template <class Added>
struct Grown {
  double length = 0;
  Point position;
  Added added;
};

struct Pair {
  double first = 0;
  double second = 0;
};

template <class Struct>
concept CanBeWalked = requires(Struct object) {
  keys::for_each_key(object, [](const keys::Key&, auto&) {});
};

}  // namespace

template <class Added>
struct keys::Declaration<Grown<Added>> {
  static constexpr std::tuple rows{in_file(&Grown<Added>::length, "length", "a length"),
                                   in_file(&Grown<Added>::position, "position", "[x, y]")};
};

namespace {

template <class Added>
constexpr bool is_missed_until_declared() {
  constexpr auto rows = keys::Declaration<Grown<Added>>::rows;
  constexpr std::tuple new_row{keys::in_code(&Grown<Added>::added, "added", "a value")};
  return !CanBeWalked<Grown<Added>> && keys::covers<Grown<Added>>(std::tuple_cat(rows, new_row));
}

using Records = std::map<std::string, std::vector<double>>;

class Recorder final : public io::Archive::Store {
 public:
  explicit Recorder(Records& records) : records_(records) {}

  [[nodiscard]] bool is_restoring() const override { return false; }
  std::size_t open(const std::string& name, std::size_t length) override {
    numbers_ = &records_[name.substr(name.find('/') + 1)];
    return length;
  }
  void pass(std::span<double> values) override { numbers_->assign(values.begin(), values.end()); }
  [[noreturn]] void refuse(const std::string& name) const override { throw std::logic_error(name); }

 private:
  Records& records_;
  std::vector<double>* numbers_ = nullptr;
};

Records records_of(const Scene& scene) {
  Records records;
  Recorder recorder(records);
  io::Identity(scene, 1, true).write(io::Archive(recorder));
  return records;
}

/// Every kind of source and monitor, with all that may be at its default left there.
Scene plain_scene() {
  return {.problem = {.domain = {.size = {4, 2}, .resolution = 10},
                      .sources = {PointSource{{}, {1}}, LineSource{{}, {1, 0}, {2}}, PlaneWave{0, {3}}}},
          .monitors = {{"a", ProbeMonitor{}},
                       {"b", EnergyMonitor{}},
                       {"c", FieldMonitor{.times = {1}}},
                       {"d", FluxMonitor{{}, {1, 0}, {2}}},
                       {"e", FluxMonitor{{-1, -1}, {}, {3}, true}},
                       {"f", ResonanceMonitor{{}, 0, 4}}},
          .stop = {.time = 5}};
}

}  // namespace

TEST_CASE("a struct with a forgotten field is detected at compile time") {
  STATIC_REQUIRE(CanBeWalked<Waveform>);
  STATIC_REQUIRE(is_missed_until_declared<double>());
  STATIC_REQUIRE(is_missed_until_declared<bool>());
  STATIC_REQUIRE(is_missed_until_declared<Boundary>());
  STATIC_REQUIRE(is_missed_until_declared<std::string>());
  STATIC_REQUIRE(is_missed_until_declared<std::optional<double>>());
  STATIC_REQUIRE(is_missed_until_declared<std::optional<Box>>());
  STATIC_REQUIRE(is_missed_until_declared<std::vector<Point>>());
  STATIC_REQUIRE(is_missed_until_declared<std::function<double(double)>>());
  STATIC_REQUIRE(is_missed_until_declared<Coefficient>());
  STATIC_REQUIRE(is_missed_until_declared<Waveform>());
  STATIC_REQUIRE(is_missed_until_declared<Source>());
  STATIC_REQUIRE(is_missed_until_declared<Curve>());
}

TEST_CASE("a row that was copied does not count for the field that it was meant for") {
  constexpr auto first = keys::in_file(&Pair::first, "first", "a number");
  STATIC_REQUIRE(keys::covers<Pair>(std::tuple{first, keys::in_file(&Pair::second, "second", "a number")}));
  STATIC_REQUIRE(!keys::covers<Pair>(std::tuple{first, keys::in_file(&Pair::first, "second", "a number")}));
}

TEST_CASE("a file takes the keys of a struct and of its groups, but not what only a program can set") {
  CHECK(io::file_keys<Domain>() == io::Words{"resolution", "size", "center", "polarization", "boundary",
                                             "pml", "bloch", "epsilon", "mu", "index"});
  CHECK(io::file_keys<Stop, Settings>() == io::Words{"time", "decay", "scheme", "courant"});
  CHECK(io::file_keys<FluxMonitor>() == io::Words{"from", "to", "frequencies", "box"});
  CHECK_THROWS_WITH(io::parse_scene("domain = {size = [1, 1], resolution = 9, boundary = 'dirichlet'}\n"
                                    "run = {time = 1}",
                                    "s.toml"),
                    Contains(R"(choose from "periodic", "pec", "pml", "absorber")"));
}

TEST_CASE("an identity has the records of format 1, and no others at the defaults") {
  const Records format_1{{"the number of grids", {1}},
                         {"run.scheme = conservative", {}},
                         {"run.time", {5}},
                         {"domain.resolution", {10}},
                         {"domain.size", {4, 2}},
                         {"domain.center", {0, 0}},
                         {"domain.polarization = Ez", {}},
                         {"domain.boundary = pec, pec", {}},
                         {"domain.pml", {0}},
                         {"domain.bloch", {0, 0}},
                         {"domain.epsilon", {1}},
                         {"domain.mu", {1}},
                         {"the number of shapes", {0}},
                         {"the number of sources", {3}},
                         {"the number of monitors", {6}},
                         {"sources[0].kind = point", {}},
                         {"sources[0].position", {0, 0}},
                         {"sources[0].frequency", {1}},
                         {"sources[0].amplitude", {1}},
                         {"sources[1].kind = line", {}},
                         {"sources[1].ends", {0, 0, 1, 0}},
                         {"sources[1].frequency", {2}},
                         {"sources[1].amplitude", {1}},
                         {"sources[2].kind = plane", {}},
                         {"sources[2].angle", {0}},
                         {"sources[2].frequency", {3}},
                         {"sources[2].amplitude", {1}},
                         {"monitors[0].name = a", {}},
                         {"monitors[0].kind = probe", {}},
                         {"monitors[0].position", {0, 0}},
                         {"monitors[1].name = b", {}},
                         {"monitors[1].kind = energy", {}},
                         {"monitors[2].name = c", {}},
                         {"monitors[2].kind = field", {}},
                         {"monitors[2].frequencies", {}},
                         {"monitors[2].times", {1}},
                         {"monitors[3].name = d", {}},
                         {"monitors[3].kind = flux", {}},
                         {"monitors[3].ends", {0, 0, 1, 0}},
                         {"monitors[3].frequencies", {2}},
                         {"monitors[4].name = e", {}},
                         {"monitors[4].kind = flux out of a box", {}},
                         {"monitors[4].ends", {-1, -1, 0, 0}},
                         {"monitors[4].frequencies", {3}},
                         {"monitors[5].name = f", {}},
                         {"monitors[5].kind = resonances", {}},
                         {"monitors[5].position", {0, 0}},
                         {"monitors[5].band", {0, 4}}};
  CHECK(records_of(plain_scene()) == format_1);
}

TEST_CASE("an identity records a setting that is not at its default, but never the threads") {
  Scene scene = plain_scene();
  Records expected = records_of(scene);
  scene.settings = {.courant = 0.25, .threads = 3, .staircase = true, .patch = {3, 7, 0.5, 2, 0}};
  scene.problem.embedded_boundary = Box{{-1, -0.5}, {1, 0.5}};
  scene.problem.jumps.general = [](const SurfaceSite&, double) { return Jumps{}; };
  expected.insert({{"run.courant", {0.25}},
                   {"run.staircase", {1}},
                   {"run.degree", {3}},
                   {"run.beta", {7}},
                   {"run.cf", {0.5}},
                   {"run.cp", {2}},
                   {"run.damping", {0}},
                   {"embedded_boundary", {-1, -0.5, 1, 0.5}},
                   {"jumps", {0, 1}}});
  CHECK(records_of(scene) == expected);
}
