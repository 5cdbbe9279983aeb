#include "common/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/scene/text.hpp"
#include "seamwave/errors.hpp"
#include "verify/paper.hpp"

namespace seamwave::apps {

using Text = const std::string&;

Options::Options(CommandLine& line, Defaults defaults)
    : defaults_(std::move(defaults)), time_(defaults_.time) {
  add_run_flags(line);
  add_patch_flags(line);
  add_output_flags(line);
}

void Options::add_run_flags(CommandLine& line) {
  line.option("--scheme", "S", fmt::format("The scheme, such as cfm-yee [{}]", name_of(scheme())),
              [this](Text text) {
                try {
                  settings_.scheme = scheme_named(io::lower_case(text));
                } catch (const InputError& error) {
                  throw InputError(fmt::format("--scheme: {}", error.what()));
                }
              });
  line.option("--resolution", "R,R,...",
              fmt::format("Cells per unit length, or `paper` for all of its grids [{}]",
                          fmt::join(defaults_.resolutions, ",")),
              [this](Text text) { read_resolutions(text); });
  line.option("--time", "T", fmt::format("When to stop; the period is 1 [{}]", time_),
              [this](Text text) { time_ = read_number("--time", text, 1e-6, 1e6); });
  line.choice("--polarization", {"Ez", "Hz"}, polarization_, "The field that points out of the plane");
  line.flag("--staircase", settings_.staircase, "Ignore where the interface cuts the cells, as a control");
  line.option("--threads", "N", "0 uses every core; the results do not depend on it [0]",
              [this](Text text) { settings_.threads = read_integer("--threads", text, 0, 1024); });
}

void Options::add_patch_flags(CommandLine& line) {
  line.flag("--paper", paper_, "The paper's parameters and grids, except where a flag sets one");
  line.option("--degree", "K", "The degree of the patch polynomials",
              [this](Text text) { settings_.patch.degree = read_integer("--degree", text, 2, 5); });
  line.option("--beta", "B", "The side of a patch, in cells",
              [this](Text text) { settings_.patch.beta = read_number("--beta", text, 3, 12); });
  line.option("--cf", "A", "The weight of the fictitious interfaces: c_f = A dt, with dt = h/2",
              [this](Text text) { cf_in_time_steps_ = read_number("--cf", text, 1e-9, 1e9); });
  line.option("--cp", "C", "The weight of the interface conditions",
              [this](Text text) { settings_.patch.cp = read_number("--cp", text, 1e-6, 1e6); });
  line.option("--damping", "D", "Scales the damping at interfaces; 0 is none, as in the paper [1]",
              [this](Text text) { settings_.patch.damping = read_number("--damping", text, 0, 2); });
}

void Options::add_output_flags(CommandLine& line) {
  line.option("--out", "DIR", "Write the figures (SVG) and the JSON in this folder",
              [this](Text text) { out_ = text; });
  line.flag("--json", json_, "Print one JSON document in place of the table");
  line.flag("--quiet", quiet_, "Print no progress or warnings on standard error");
}

void Options::read_resolutions(std::string_view list) {
  paper_grids_ = list == "paper";
  if (paper_grids_) return;
  for (const std::string_view item : io::split(list, ',')) {
    resolutions_.push_back(read_integer("--resolution", io::trimmed(item), 4, 4096));
  }
}

Polarization Options::polarization() const {
  return polarization_ == "Ez" ? Polarization::ez : Polarization::hz;
}

std::vector<int> Options::resolutions(std::string_view paper_name) const {
  if (!resolutions_.empty()) return resolutions_;
  if (!(paper_ || paper_grids_) || !defaults_.has_convergence_grids) return defaults_.resolutions;
  // A case that the paper lacks borrows the cylinder's grids.
  return verify::paper_resolutions(paper_name.empty() ? "cylinder-mu1" : paper_name);
}

Settings Options::settings(std::string_view paper_name, int resolution) const {
  Settings result = settings_;
  PatchSettings& patch = result.patch;
  if (cf_in_time_steps_) patch.cf = *cf_in_time_steps_ * verify::paper_courant / resolution;
  if (paper_) {
    const Settings paper = verify::paper_settings(scheme(), paper_name, resolution);
    result.courant = paper.courant;
    if (!patch.degree) patch.degree = paper.patch.degree;
    if (!patch.beta) patch.beta = paper.patch.beta;
    if (!patch.cf) patch.cf = paper.patch.cf;
    if (!patch.cp) patch.cp = paper.patch.cp;
    if (!patch.damping) patch.damping = paper.patch.damping;
  }
  return result;
}

}  // namespace seamwave::apps
