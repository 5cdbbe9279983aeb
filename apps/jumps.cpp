// seamwave-jumps: how well the fields obey the jump conditions that no scheme imposes.
#include <algorithm>

#include "common/cases.hpp"
#include "common/program.hpp"
#include "verify/jump_conditions.hpp"

int main(int argc, char** argv) {
  using namespace seamwave;
  apps::Program program("jumps",
                        "Measures the jump conditions on the cylinder: to third order where the in-plane "
                        "field is continuous, and otherwise to first.");
  apps::CylinderFlags flags(program.command_line());
  return program.run(argc, argv, [&](const apps::Options& options) {
    apps::Study study = flags.study(options);
    study.measure_jumps = [cylinder = flags.cylinder(options)](const Solver& solver,
                                                               const PatchSettings& patch, int resolution) {
      // Without --beta the arcs are as long as the paper's, so that the values compare.
      auto errors = verify::jump_errors(solver, cylinder, patch.beta.value_or(7) / resolution);
      // Derivatives past the patches' degree are zero on both sides, which proves nothing.
      if (patch.degree) errors.resize(std::min<std::size_t>(errors.size(), *patch.degree + 1));
      return errors;
    };
    return study;
  });
}
