// What scripts rely on: flags, JSON keys, exit codes, and which stream carries what.
#include <nlohmann/json.hpp>

#include "apps/programs.hpp"
#include "support/catch.hpp"

using nlohmann::json;
using seamwave::testing::contents_of;
using seamwave::testing::Outcome;
using seamwave::testing::ScratchFolder;

namespace {

/// Runs seamwave-<command> in the folder.
Outcome run(const std::string& command, const ScratchFolder& folder = {}) {
  return run_program("seamwave-" + command, folder);
}

json run_json(const std::string& command) {
  const Outcome outcome = run(command + " --json");
  INFO(outcome.errors);
  REQUIRE(outcome.code == 0);
  return json::parse(outcome.output);
}

json first_run(const std::string& command) { return run_json(command).at("runs").at(0); }

}  // namespace

TEST_CASE("every program has help and a version") {
  const std::string name = GENERATE("cylinder", "manufactured", "jumps", "longtime");
  const Outcome help = run(name + " --help");
  CHECK(help.code == 0);
  for (const char* flag : {"--threads", "--out", "--quiet", "--json", "--scheme", "--resolution", "--time",
                           "--paper", "--degree", "--beta", "--cf", "--cp"}) {
    CHECK_THAT(help.output, Contains(flag));
  }
  const Outcome version = run(name + " --version");
  CHECK(version.code == 0);
  CHECK_THAT(version.output, Catch::Matches("seamwave-" + name + " \\d+\\.\\d+\\.\\d+\n"));
}

TEST_CASE("every program runs with cfm4 unless told otherwise") {
  const std::string name = GENERATE("cylinder", "manufactured", "jumps", "longtime");
  CHECK(run_json(name + " --resolution 20 --time 0.05").at("scheme") == "cfm4");
}

TEST_CASE("the JSON has the documented keys in the order of the grids given") {
  const json document = run_json("cylinder --scheme cfm-yee --paper --resolution 28,20 --mu 2");
  CHECK(document.at("scheme") == "cfm-yee");
  CHECK_THAT(document.at("order").get<double>(), WithinAbs(2, 0.5));
  CHECK(document.at("format") == 1);
  REQUIRE(document.at("runs").size() == 2);
  const json& coarse = document.at("runs").at(1);
  CHECK(coarse.at("resolution") == 20);
  CHECK(coarse.at("cells") == 1600);
  CHECK(coarse.at("steps") == 40);
  CHECK(coarse.at("setup_seconds") > 0);
  CHECK(coarse.at("step_seconds") > 0);
  CHECK_THAT(coarse.at("error").get<double>(), WithinRel(coarse.at("paper_error").get<double>(), 0.5));
}

TEST_CASE("one grid has no order and another time has no value from the paper") {
  const json document = run_json("manufactured --shape star3 --resolution 28 --time 0.25");
  CHECK(document.at("order").is_null());
  CHECK(document.at("runs").at(0).at("paper_error").is_null());
  CHECK(document.at("runs").at(0).at("steps") == 14);
}

TEST_CASE("the paper flag equals its parameters given singly") {
  const std::string command = "manufactured --resolution 20 --time 0.25 ";
  const json paper = first_run(command + "--paper").at("error");
  CHECK(first_run(command + "--degree 3 --beta 7 --cf 0.25 --cp 1 --damping 0 --threads 1").at("error") ==
        paper);
  CHECK(first_run(command + "--paper --cf 1").at("error") != paper);
}

TEST_CASE("jumps go to third order or to first for a magnetic cylinder") {
  CHECK(first_run("jumps --paper --resolution 20 --time 0.1").at("jumps").size() == 4);
  CHECK(first_run("jumps --paper --resolution 20 --time 0.1 --mu 2").at("jumps").size() == 2);
  CHECK(first_run("jumps --paper --resolution 20 --time 0.1 --scheme cfm-yee").at("jumps").size() == 3);
}

TEST_CASE("a history passes through time 1 and ends with the run's error") {
  const std::string flags = " --scheme cfm-yee --resolution 20";
  const json result = first_run("longtime --case star3 --mu 1 --time 1.5" + flags);
  const json& history = result.at("history");
  REQUIRE(history.size() == 12);
  CHECK_THAT(history.at(7).at("time").get<double>(), WithinAbs(1, 1e-12));
  CHECK(history.at(7).at("error") == first_run("manufactured --shape star3" + flags).at("error"));
  CHECK(history.back().at("error") == result.at("error"));
}

TEST_CASE("a quiet run prints the table and writes its figures") {
  const ScratchFolder folder;
  const Outcome outcome = run("cylinder --scheme cfm-yee --resolution 20 --quiet --out figures", folder);
  CHECK(outcome.code == 0);
  CHECK(outcome.errors.empty());
  CHECK_THAT(outcome.output, Contains("ratio") && Contains("5.974e-02"));
  CHECK_THAT(contents_of(folder.path() / "figures/cylinder-fields.svg"), Contains("image/png"));
  CHECK_THAT(contents_of(folder.path() / "figures/cylinder-convergence.svg"), Contains("Law and Nave"));
  CHECK(json::parse(contents_of(folder.path() / "figures/cylinder.json")).at("scheme") == "cfm-yee");
}

TEST_CASE("bad input exits with 2 and names the key and value and remedy") {
  const std::vector<std::vector<std::string>> refusals{
      {"cylinder --scheme yee2", "--scheme", "yee2", "cfm4"},
      {"cylinder --resolution 20,0", "--resolution", "\"0\"", "from 4"},
      {"cylinder --resolution 20,,40", "--resolution", "\"\"", "whole number"},
      {"cylinder --resolution 99999999999", "--resolution", "99999999999", "to 4096"},
      {"cylinder --eps -2", "--eps", "-2", "give a number"},
      {"cylinder --time nan", "--time", "nan", "give a number"},
      {"cylinder --frobnicate", "--frobnicate", "--help"},
      {"cylinder --out stdout/below", "--out", "stdout/below", "write to"},
      {"jumps --degree 9", "--degree", "9", "from 2 to 5"},
      {"manufactured --shape square", "--shape", "square", "star5"},
      {"longtime --case star3 --mu 2", "--mu 2", "leave it out"}};
  for (const auto& refusal : refusals) {
    INFO(refusal.front());
    const Outcome outcome = run(refusal.front() + " --json");
    CHECK(outcome.code == 2);
    CHECK(outcome.output.empty());
    for (std::size_t k = 1; k < refusal.size(); ++k) CHECK_THAT(outcome.errors, Contains(refusal[k]));
  }
}

TEST_CASE("a run that cannot write its results exits with 1") {
  const ScratchFolder folder;
  std::filesystem::create_directory(folder.path() / "manufactured.json");
  const Outcome outcome = run("manufactured --scheme cfm-yee --resolution 20 --time 0.1 --out .", folder);
  CHECK(outcome.code == 1);
  CHECK_THAT(outcome.errors, Contains("manufactured.json"));
}
