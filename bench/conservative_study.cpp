// The conservative scheme's accuracy, invariants and cost of set-up.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "timing.hpp"
#include "verify/closed_box.hpp"
#include "verify/cylinder.hpp"
#include "verify/interface_error.hpp"
#include "verify/norm.hpp"
#include "verify/order.hpp"
#include "verify/paper.hpp"
#include "verify/random_geometry.hpp"

namespace seamwave::bench {

namespace {

constexpr std::array polarizations{Polarization::ez, Polarization::hz};

std::string name_of(Polarization polarization) { return polarization == Polarization::ez ? "Ez" : "Hz"; }

Settings settings_of(const Context& context) {
  return {.scheme = Scheme::conservative, .threads = context.threads};
}

std::shared_ptr<int> count_flag(apps::CommandLine& line, const std::string& flag, const std::string& what,
                                int fallback) {
  auto count = std::make_shared<int>(fallback);
  line.option(flag, "N", fmt::format("{} [{}]", what, fallback),
              [=](const std::string& text) { *count = apps::read_integer(flag, text, 1, 1000000000); });
  return count;
}

double lattice_error(const Context& context, Polarization polarization, int resolution, Point hole) {
  Solver solver(verify::hole_lattice(polarization, resolution, hole), settings_of(context));
  const double converged = verify::hole_lattice_frequency(polarization);
  return verify::frequency_near(solver, {0.27, 0.41}, converged, 0.06) / converged - 1;
}

}  // namespace

Measurement contrast(apps::CommandLine& /*line*/) {
  return [](const Context& context) {
    Table runs{"runs", {"eps", "mu", "resolution", "error", "over_paper_cfm4", "interface_error"}};
    Table orders{"orders", {"eps", "mu", "order", "interface_order"}};
    for (const verify::Cylinder cylinder : {verify::Cylinder{2.25, 1}, {2.25, 2}, {12, 1}, {1, 12}}) {
      std::array<std::vector<verify::GridError>, 2> errors;
      for (const int resolution : context.resolutions_or({40, 52, 72, 96, 132, 180, 244, 336})) {
        context.announce(
            fmt::format("eps {}, mu {} at resolution {}", cylinder.epsilon, cylinder.mu, resolution));
        const verify::Case known = verify::cylinder_case(cylinder, resolution);
        Solver solver(known.problem, settings_of(context));
        solver.run_until(1);
        const double error = verify::measure_error(solver, known.exact).error;
        const double on_interface = verify::interface_error(solver, known);
        errors[0].push_back({static_cast<double>(resolution), error});
        errors[1].push_back({static_cast<double>(resolution), on_interface});
        std::optional<double> ratio = verify::paper_error(known.paper_name, Scheme::cfm4, resolution);
        if (ratio) ratio = error / *ratio;
        runs.rows.push_back({cylinder.epsilon, cylinder.mu, resolution, error, ratio, on_interface});
      }
      orders.rows.push_back(
          {cylinder.epsilon, cylinder.mu, verify::fitted_order(errors[0]), verify::fitted_order(errors[1])});
    }
    return std::vector{runs, orders};
  };
}

Measurement drift(apps::CommandLine& line) {
  return [steps = count_flag(line, "--steps", "Steps of each run", 1000000)](const Context& context) {
    const auto shapes_at = [](double contrast) -> std::vector<std::pair<std::string, std::vector<Shape>>> {
      const Material material{contrast, 1};
      return {{"cylinder", {{Curve::circle({}, 0.3), material}}},
              {"5-star", {{verify::Star{{}, 0.25, 0.05, 5}.curve(), material}}},
              {"square", {{Curve::rectangle({0.01, 0}, {0.5, 0.5}, 10), material}}},
              {"touching discs",
               {{Curve::circle({-0.2, 0}, 0.2), material}, {Curve::circle({0.15, 0}, 0.15), {3, 2}}}}};
    };
    Table table{"drift", {"shape", "eps", "polarization", "energy_drift", "field_growth", "repairs"}};
    for (const double contrast : {12.0, 80.0}) {
      for (const auto& [name, shapes] : shapes_at(contrast)) {
        for (const Polarization polarization : polarizations) {
          context.announce(fmt::format("{}, eps {}, {}", name, contrast, name_of(polarization)));
          const double resolution = context.resolutions_or({40}).front();
          Solver solver({.domain = {.size = {1, 1}, .resolution = resolution, .polarization = polarization},
                         .shapes = shapes,
                         .initial_fields = verify::white_noise(1)},
                        settings_of(context));
          const verify::LongRun run = verify::measure_long_run(solver, *steps);
          table.rows.push_back({name, contrast, name_of(polarization), run.energy_drift, run.field_growth,
                                solver.certificate().value().repairs});
        }
      }
    }
    return std::vector{table};
  };
}

Measurement certify(apps::CommandLine& line) {
  return [count = count_flag(line, "--count", "How many geometries", 500)](const Context& context) {
    int repaired = 0;
    double least_share = 1;
    double worst_drift = 0;
    double slowest = 0;
    for (int seed = 0; seed < *count; ++seed) {
      if (seed % 50 == 0) context.announce(fmt::format("seed {}", seed));
      Problem problem = verify::random_problem(seed);
      problem.initial_fields = verify::white_noise(seed);
      Settings settings = settings_of(context);
      settings.courant = 0.9 * std::sqrt(0.5) / verify::top_speed_of(problem);
      std::optional<Solver> solver;
      slowest = std::max(slowest, seconds_for([&] { solver.emplace(problem, settings); }));
      const Certificate certificate = solver->certificate().value();
      repaired += certificate.repairs > 0 ? 1 : 0;
      least_share = std::min(least_share, certificate.step_limit / certificate.bulk_step_limit);
      const double energy = solver->energy();
      solver->step(4000);
      worst_drift = std::max(worst_drift, std::abs(solver->energy() / energy - 1));
    }
    return std::vector{Table{
        "certify",
        {"certified", "repaired", "least_share_of_bulk_limit", "worst_energy_drift", "slowest_setup_seconds"},
        {{*count, repaired, least_share, worst_drift, slowest}}}};
  };
}

Measurement lattice(apps::CommandLine& /*line*/) {
  return [](const Context& context) {
    constexpr int places = 20;
    Table table{"lattice",
                {"polarization", "resolution", "relative_error", "largest_error_sliding", "range_sliding",
                 "largest_jump"}};
    for (const Polarization polarization : polarizations) {
      for (const int resolution : context.resolutions_or({20, 40})) {
        context.announce(fmt::format("{} at resolution {}", name_of(polarization), resolution));
        std::vector<double> errors;
        double jump = 0;
        for (int k = 0; k <= places; ++k) {
          errors.push_back(lattice_error(context, polarization, resolution,
                                         {static_cast<double>(k) / places / resolution, 0}));
          if (k > 0) jump = std::max(jump, std::abs(errors[k] - errors[k - 1]));
        }
        const auto [low, high] = std::ranges::minmax(errors);
        table.rows.push_back(
            {name_of(polarization), resolution, errors[0], std::max(-low, high), high - low, jump});
      }
    }
    return std::vector{table};
  };
}

}  // namespace seamwave::bench
