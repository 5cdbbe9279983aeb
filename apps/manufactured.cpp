// seamwave-manufactured: convergence with graded materials, volume sources and prescribed jumps.
#include "common/cases.hpp"
#include "common/program.hpp"

int main(int argc, char** argv) {
  using namespace seamwave::apps;
  Program program("manufactured",
                  "Solves for manufactured fields in graded materials, and measures the error.");
  std::string shape = "circle";
  program.command_line().choice("--shape", manufactured_names(), shape,
                                "The paper's three, or `graded`, whose H is not perpendicular to grad mu");
  return program.run(argc, argv, [&](const Options& options) { return manufactured_study(shape, options); });
}
