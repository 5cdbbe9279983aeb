#include "common/cases.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "seamwave/errors.hpp"
#include "verify/manufactured.hpp"
#include "verify/paper.hpp"

namespace seamwave::apps {

using verify::CylinderBoundary;

CylinderFlags::CylinderFlags(CommandLine& line) {
  line.option("--eps", "EPS", fmt::format("The cylinder's permittivity [{}]", cylinder_.epsilon),
              [this](const std::string& text) { cylinder_.epsilon = read_number("--eps", text, 1e-4, 1e4); });
  line.option("--mu", "MU", fmt::format("The cylinder's permeability [{}]", cylinder_.mu),
              [this](const std::string& text) { cylinder_.mu = read_number("--mu", text, 1e-4, 1e4); });
  line.choice("--boundary", {"dirichlet", "embedded"}, boundary_,
              "Exact values on the walls, or on a box inside them [embedded for cfm4 without --staircase]");
}

verify::Cylinder CylinderFlags::cylinder(const Options& options) const {
  verify::Cylinder result = cylinder_;
  result.polarization = options.polarization();
  if (!boundary_.empty()) {
    result.boundary = boundary_ == "embedded" ? CylinderBoundary::embedded : CylinderBoundary::dirichlet;
  } else if (!options.staircase()) {
    // An embedded boundary needs the corrections that a staircase run leaves out.
    result.boundary = verify::paper_boundary(options.scheme());
  }
  return result;
}

Study CylinderFlags::study(const Options& options) const {
  return {.subject = fmt::format("Cylinder, ε = {}, μ = {}", cylinder_.epsilon, cylinder_.mu),
          .make_case = [chosen = cylinder(options)](int resolution) {
            return verify::cylinder_case(chosen, resolution);
          }};
}

void CylinderFlags::require_defaults(const std::string& other_case) const {
  const auto refuse = [&](std::string_view flag, const auto& value) {
    throw InputError(
        fmt::format("{} {} describes the cylinder; leave it out with {}", flag, value, other_case));
  };
  const verify::Cylinder usual;
  if (cylinder_.epsilon != usual.epsilon) refuse("--eps", cylinder_.epsilon);
  if (cylinder_.mu != usual.mu) refuse("--mu", cylinder_.mu);
  if (!boundary_.empty()) refuse("--boundary", boundary_);
}

// In the order of verify::Manufactured.
std::vector<std::string> manufactured_names() { return {"circle", "star5", "star3", "graded"}; }

Study manufactured_study(const std::string& name, const Options& options) {
  const std::vector<std::string> names = manufactured_names();
  const auto which = static_cast<verify::Manufactured>(std::ranges::find(names, name) - names.begin());
  return {.subject = "Manufactured solution, " + name,
          .make_case = [which, polarization = options.polarization()](int resolution) {
            const verify::Case ez = verify::manufactured_case(which, resolution);
            return polarization == Polarization::ez ? ez : verify::dual(ez);
          }};
}

}  // namespace seamwave::apps
