// The seamwave program: its files, streams, flags and exit codes.
#include <nlohmann/json.hpp>
#include <set>

#include "apps/programs.hpp"
#include "support/catch.hpp"

using nlohmann::json;
using namespace seamwave::testing;
namespace fs = std::filesystem;

namespace {

const std::string scene = R"(format = 1
[domain]
size = [4, 3]
resolution = 10
boundary = "pml"
pml = 1
[run]
time = 6
[[source]]
kind = "point"
position = [0.1, 0.2]
frequency = 0.5
bandwidth = 2
[[monitor]]
kind = "probe"
name = "tip"
position = [0.5, 0]
)";

class Project : public ScratchFolder {
 public:
  explicit Project(const std::string& text = scene) { std::ofstream(path() / "s.toml") << text; }

  [[nodiscard]] Outcome run(const std::string& arguments) const {
    return run_program("seamwave " + arguments, *this);
  }

  [[nodiscard]] json run_json(const std::string& arguments) const {
    const Outcome outcome = run(arguments + " --json --threads 1");
    INFO(outcome.errors);
    REQUIRE(outcome.code == 0);
    return json::parse(outcome.output);
  }

  [[nodiscard]] std::string read(const std::string& file) const { return contents_of(path() / file); }

  [[nodiscard]] std::set<std::string> files_in(const std::string& folder) const {
    std::set<std::string> names;
    for (const fs::path& file : fs::directory_iterator(path() / folder)) names.insert(file.filename());
    return names;
  }
};

}  // namespace

TEST_CASE("a run writes its files, and --json prints results.json") {
  const Project project;
  const json results = project.run_json("run s.toml --out r");
  CHECK(project.files_in("r") ==
        std::set<std::string>{"fields.h5", "fields.xdmf", "report.html", "results.json", "tip-probe.csv"});
  CHECK(json::parse(project.read("r/results.json")) == results);
  CHECK((results.at("format") == 1 && results.at("scheme") == "conservative"));
  CHECK((results.at("cells") == 1200 && results.at("steps") == 96));
  CHECK((results.at("setup_seconds") > 0 && results.at("step_seconds") > 0 &&
         results.at("warnings").is_array()));

  const json& tip = results.at("monitors").at("tip");
  const std::string csv = project.read("r/tip-probe.csv");
  CHECK(csv.starts_with("time,value\n"));
  CHECK(std::ranges::count(csv, '\n') == 1 + std::ssize(tip.at("times")));
  CHECK(std::stod(csv.substr(csv.rfind(',') + 1)) == tip.at("values").back().get<double>());

  const json finer = project.run_json("run s.toml --resolution 12 --scheme cfm4");
  CHECK((finer.at("cells") == 1728 && finer.at("scheme") == "cfm4"));
  const Outcome quiet = project.run("run s.toml --quiet");
  CHECK((quiet.code == 0 && quiet.errors.empty()));
  CHECK_THAT(quiet.output, Contains("tip-probe.csv"));
}

TEST_CASE("the flag --converge adds error bars that cover a much finer run") {
  const Project project(scene +
                        "[[monitor]]\nkind='flux'\nbox=[[-0.6, -0.3], [0.7, 0.4]]\nfrequencies=[0.5]\n");
  const json results = project.run_json("run s.toml --converge");
  CHECK(results.at("convergence").at("resolutions").size() == 3);
  const json& flux = results.at("convergence").at("monitors").at("flux").at("flux").at(0);
  CHECK(flux.at("value") == results.at("monitors").at("flux").at("flux").at(0));
  CHECK(project.read("out/s/flux-flux.csv").starts_with("frequency,flux,flux_error,flux_order\n"));
  const double fine =
      project.run_json("run s.toml --resolution 50").at("monitors").at("flux").at("flux").at(0);
  CHECK_THAT(flux.at("value").get<double>(), WithinAbs(fine, flux.at("error").get<double>()));
}

TEST_CASE("names stay text in every output") {
  const std::vector<std::string> names{
      "../../up", "<script>alert(1)</script>", "=1+1,\"x\"", "TIP", "tip ", "..",
      "共振",     std::string(400, 'a')};
  std::string text = scene;
  for (const std::string& name : names)
    text += "[[monitor]]\nkind='probe'\nposition=[0, 0]\nname='" + name + "'\n";
  const Project project(text);
  const json results = project.run_json("run s.toml --out a/b/r");
  CHECK(project.files_in("a") == std::set<std::string>{"b"});
  CHECK(project.files_in("a/b/r").size() == 5 + names.size());
  std::set<std::string> stems{"tip"};
  for (const std::string& name : names) {
    std::string stem = results.at("monitors").at(name).at("stored_as");
    CHECK_THAT(stem, Catch::Matches("\\w[-\\w]{0,70}"));
    CHECK(project.read("a/b/r/" + stem + "-probe.csv").starts_with("time,value\n"));
    for (char& c : stem) c = static_cast<char>(std::tolower(c));
    CHECK(stems.insert(stem).second);
  }
  const std::string page = project.read("a/b/r/report.html");
  CHECK((page.find("<script") == std::string::npos && page.find("&lt;script&gt;") != std::string::npos));
}

TEST_CASE("scenes of the same name keep their own results") {
  const Project project;
  fs::create_directory(project.path() / "other");
  fs::copy(project.path() / "s.toml", project.path() / "other");
  for (const std::string file : {"s.toml", "other/s.toml", "./s.toml"})
    CHECK(project.run("check " + file).code == 0);
  CHECK(project.files_in("out") == std::set<std::string>{"s", "s-2"});
}

TEST_CASE("check draws, estimates and warns, and runs nothing") {
  const Project project(scene +
                        "[[shape]]\nkind='circle'\ncenter=[9, 9]\nradius=1\nindex=2\n"
                        "[[shape]]\nkind='rectangle'\nsize=[0.8, 0.6]\nindex=2\n");
  const json forecast = project.run_json("check s.toml --out r");
  CHECK(project.files_in("r") == std::set<std::string>{"check.html", "geometry.svg"});
  CHECK((forecast.at("cells") == 1200 && forecast.at("steps") == 96));
  CHECK((forecast.at("memory_bytes") > 1200 * 16 && forecast.at("seconds") > 0 &&
         forecast.at("marks").size() >= 4));
  CHECK_THAT(forecast.at("warnings").dump(), Contains("s.toml, line 18: shape 1"));
}

TEST_CASE("bad input to seamwave exits with 2 and leaves nothing behind") {
  const auto [more, arguments, words] = GENERATE(table<std::string, std::string, std::string>({
      {"", "", "give a command and a scene"},
      {"", "walk s.toml", "choose from run, check"},
      {"", "run absent.toml", "cannot read \"absent.toml\""},
      {"", "run s.toml s.toml", "not expected"},
      {"", "run s.toml --resolution -1", "--resolution"},
      {"", "run s.toml --resolution 1e7", "limit"},
      {"", "run s.toml --scheme yee", "cfm4"},
      {"", "run s.toml --out s.toml/r", "cannot write in the folder"},
      {"", "check s.toml --converge", "need `seamwave run`"},
      {"colour = 1", "check s.toml", "s.toml, line 18: unknown key"},
      {"[[source]]\nkind='point'\nfrequency=1\nposition=[7, 0]", "run s.toml",
       "s.toml, line 21: position of source 2"},
      {"[[monitor]]\nkind='probe'\nposition=[7, 0]", "run s.toml",
       "s.toml, line 18: monitor \"probe\" has position"},
  }));
  INFO(arguments << ' ' << more);
  const Project project(scene + more);
  const Outcome outcome = project.run(arguments + " --json");
  CHECK((outcome.code == 2 && outcome.output.empty()));
  CHECK_THAT(outcome.errors, Contains(words));
  CHECK(!fs::exists(project.path() / "out"));
}

TEST_CASE("a result that cannot be saved exits with 1 and leaves no partial file") {
  const Project project;
  fs::create_directories(project.path() / "r" / "report.html");
  const Outcome outcome = project.run("run s.toml --out r");
  CHECK(outcome.code == 1);
  CHECK_THAT(outcome.errors, Contains("cannot write"));
  CHECK(project.files_in("r") == std::set<std::string>{"report.html", "results.json", "tip-probe.csv"});
}
