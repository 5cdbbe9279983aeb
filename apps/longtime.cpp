// seamwave-longtime: the error against time, over many periods.
#include "common/cases.hpp"
#include "common/program.hpp"

int main(int argc, char** argv) {
  using namespace seamwave::apps;
  Program program("longtime", "Follows the error over many periods.",
                  {.resolutions = {20, 40, 80}, .time = 25, .has_convergence_grids = false});
  std::string name = "cylinder";
  std::vector<std::string> names = manufactured_names();
  names.insert(names.begin(), name);
  program.command_line().choice("--case", names, name, "The cylinder, or a manufactured solution");
  CylinderFlags cylinder(program.command_line());

  return program.run(argc, argv, [&](const Options& options) {
    if (name != "cylinder") cylinder.require_defaults("--case " + name);
    Study study = name == "cylinder" ? cylinder.study(options) : manufactured_study(name, options);
    study.records_history = true;
    return study;
  });
}
