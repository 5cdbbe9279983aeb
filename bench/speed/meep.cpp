#include "speed/meep.hpp"

#include <unistd.h>

#include <nlohmann/json.hpp>

#include "seamwave/errors.hpp"

namespace seamwave::bench {

namespace {

/// Debian's Python, which has Debian's Meep, may not be the first on the path.
constexpr const char* python = "/usr/bin/python3";

}  // namespace

Meep::Meep(const ScratchFolder& scratch)
    : script_(scratch.write("meep_peer.py", source_file("bench/speed/meep_peer.py"))) {
  const Command look{python, "-c", "import importlib.util as u; print(u.find_spec('meep'), end='')"};
  if (run_program(look).output == "None") throw RunError(std::string(python) + " has no module meep");
  const auto description = nlohmann::json::parse(run({"describe"}).output);
  if (!description.at("double").get<bool>()) throw RunError("this Meep was built in single precision");
  version_ = description.at("version");
  has_mpi_ = description.at("mpi");
}

Timing Meep::cylinder(int side, int ranks, const Effort& effort,
                      const std::function<void()>& take_turn) const {
  using std::to_string;
  Command arguments{"cylinder", to_string(side), to_string(effort.turn_seconds), to_string(effort.repeats)};
  if (take_turn) arguments.emplace_back("--turns");
  return timing_from(run(arguments, ranks, take_turn).output);
}

Finished Meep::scene(const std::string& path, int resolution, const std::function<void()>& take_turn) const {
  Command arguments{"scene", path, std::to_string(resolution)};
  if (take_turn) arguments.emplace_back("--turns");
  Finished finished = run(arguments, 1, take_turn);
  finished.seconds = nlohmann::json::parse(finished.output).value("seconds", finished.seconds);
  return finished;
}

Finished Meep::run(const Command& arguments, int ranks, const std::function<void()>& take_turn) const {
  // One thread a rank. Ranks talk through shared memory, and their launcher on the loopback interface only.
  Command command{"env",
                  "OMP_NUM_THREADS=1",
                  "OPENBLAS_NUM_THREADS=1",
                  "OMPI_MCA_pml=ob1",
                  "OMPI_MCA_btl=self,vader",
                  "OMPI_MCA_oob_tcp_if_include=lo",
                  "OMPI_MCA_ess_singleton_isolated=1"};
  const auto append = [&](const Command& words) {
    command.insert(command.end(), words.begin(), words.end());
  };
  if (ranks > 1) {
    const std::string folder = std::filesystem::path(script_).parent_path();
    const std::string count = std::to_string(ranks);
    // mpirun is not to be run by root, who therefore hands it to the user "nobody".
    if (geteuid() == 0) {
      constexpr uid_t nobody = 65534;
      const std::string home = folder + "/home";
      std::filesystem::create_directory(home);
      if (chown(home.c_str(), nobody, nobody) != 0)
        throw RunError("run this as another user than root, for mpirun");
      const std::string id = std::to_string(nobody);
      append({"HOME=" + home, "setpriv", "--reuid", id, "--regid", id, "--clear-groups"});
    }
    append({"mpirun.openmpi", "--host", "localhost:" + count, "-n", count, "--bind-to", "none", "--wdir",
            folder});
  }
  append({python, script_});
  append(arguments);
  Finished finished = run_program(command, take_turn);

  // Meep prints lines of its own around the script's one.
  std::string& output = finished.output;
  const std::size_t start = output.find("{\"");
  if (start == std::string::npos) throw RunError("Meep's script printed no result, only: " + output);
  output = output.substr(start, output.find('\n', start) - start);
  return finished;
}

}  // namespace seamwave::bench
