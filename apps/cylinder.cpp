// seamwave-cylinder: convergence on a plane wave scattered by a dielectric or magnetic cylinder.
#include "common/cases.hpp"
#include "common/program.hpp"

int main(int argc, char** argv) {
  using namespace seamwave::apps;
  Program program("cylinder", "Scatters a plane wave off a cylinder, and compares with the exact series.");
  CylinderFlags cylinder(program.command_line());
  return program.run(argc, argv, [&](const Options& options) { return cylinder.study(options); });
}
