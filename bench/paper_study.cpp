// The numerical study of Law and Nave's paper, on its five cases.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <memory>

#include "benchmark.hpp"
#include "seamwave/errors.hpp"
#include "verify/jump_conditions.hpp"
#include "verify/manufactured.hpp"
#include "verify/norm.hpp"
#include "verify/order.hpp"
#include "verify/paper.hpp"

namespace seamwave::bench {

namespace {

struct PaperCase {
  std::string_view name;
  double cylinder_mu = 0;  ///< 0 for a manufactured case
  verify::Manufactured shape{};

  [[nodiscard]] verify::Case make(Scheme scheme, int resolution) const {
    if (cylinder_mu == 0) return verify::manufactured_case(shape, resolution);
    return verify::cylinder_case({.mu = cylinder_mu, .boundary = verify::paper_boundary(scheme)}, resolution);
  }
};

constexpr std::array paper_cases{PaperCase{"cylinder-mu1", 1}, PaperCase{"cylinder-mu2", 2},
                                 PaperCase{"circle", 0, verify::Manufactured::circle},
                                 PaperCase{"star5", 0, verify::Manufactured::star5},
                                 PaperCase{"star3", 0, verify::Manufactured::star3}};

struct Choice {
  std::string only = "all";
  bool paper = false;
  double time = 25;

  [[nodiscard]] Settings settings(const Context& context, Scheme scheme, const PaperCase& test,
                                  int resolution) const {
    context.announce(fmt::format("{}, {} at resolution {}", name_of(scheme), test.name, resolution));
    Settings result =
        paper ? verify::paper_settings(scheme, test.name, resolution) : Settings{.scheme = scheme};
    result.threads = context.threads;
    return result;
  }
  void for_each(const Context& context, const std::function<void(Scheme, const PaperCase&)>& visit) const {
    for (const Scheme scheme : context.schemes()) {
      for (const PaperCase& test : paper_cases) {
        if (only == "all" || only == test.name) visit(scheme, test);
      }
    }
  }
};

std::shared_ptr<Choice> choice_flags(apps::CommandLine& line) {
  auto choice = std::make_shared<Choice>();
  std::vector<std::string> names{"all"};
  for (const PaperCase& test : paper_cases) names.emplace_back(test.name);
  line.choice("--case", names, choice->only, "Only this case");
  line.flag("--paper", choice->paper, "The paper's parameters, in place of the defaults");
  return choice;
}

/// One quantity over the grids.
struct Series {
  std::vector<verify::GridError> errors;
  std::vector<double> over_paper;
};

/// Grids coarser than h = 1/40 do not resolve the stars. They are run and listed, but left out of the fits.
constexpr int coarsest_fitted = 40;

void add_convergence(const Context& context, const Choice& choice, Scheme scheme, const PaperCase& test,
                     Table& runs, Table& orders) {
  const auto heading = [&](std::size_t quantity) {
    return std::vector<Cell>{std::string(name_of(scheme)), std::string(test.name),
                             quantity == 0 ? std::string("fields") : fmt::format("jump {}", quantity - 1)};
  };
  std::vector<int> resolutions = context.resolutions_or(verify::paper_resolutions(test.name));
  std::ranges::sort(resolutions);
  std::vector<Series> quantities;
  for (const int resolution : resolutions) {
    const verify::Case problem = test.make(scheme, resolution);
    const Settings settings = choice.settings(context, scheme, test, resolution);
    Solver solver(problem.problem, settings);
    solver.run_until(problem.period);
    std::vector errors{verify::measure_error(solver, problem.exact).error};
    if (test.cylinder_mu > 0) {
      const double arc = *verify::paper_settings(scheme, test.name, resolution).patch.beta / resolution;
      std::ranges::copy(verify::jump_errors(solver, {.mu = test.cylinder_mu}, arc),
                        std::back_inserter(errors));
      // Derivatives past the patches' degree are zero on both sides.
      if (settings.patch.degree)
        errors.resize(std::min<std::size_t>(errors.size(), *settings.patch.degree + 2));
    }
    quantities.resize(errors.size());
    for (std::size_t k = 0; k < errors.size(); ++k) {
      const auto paper =
          k == 0 ? verify::paper_error(test.name, scheme, resolution)
                 : verify::paper_jump_error(test.name, scheme, resolution, static_cast<int>(k) - 1);
      const auto ratio = paper ? std::optional(errors[k] / *paper) : std::nullopt;
      auto& row = runs.rows.emplace_back(heading(k));
      row.insert(row.end(), {resolution, errors[k], ratio});
      if (resolution < coarsest_fitted) continue;
      quantities[k].errors.push_back({static_cast<double>(resolution), errors[k]});
      if (ratio) quantities[k].over_paper.push_back(*ratio);
    }
  }
  for (std::size_t k = 0; k < quantities.size(); ++k) {
    const auto& [errors, ratios] = quantities[k];
    auto& row = orders.rows.emplace_back(heading(k));
    row.insert(row.end(),
               {verify::fitted_order(errors),
                verify::fitted_order(std::span(errors).last(std::min<std::size_t>(3, errors.size()))),
                ratios.empty() ? std::nullopt : std::optional(std::ranges::min(ratios)),
                ratios.empty() ? std::nullopt : std::optional(std::ranges::max(ratios))});
  }
}

/// Follows the error twice a period, to the end or until it passes 20 times its value after one period.
std::vector<Cell> follow_error(Solver& solver, const verify::Case& test, double end) {
  constexpr double allowance = 20;
  solver.run_until(test.period);
  const verify::ErrorNorm norm(test.exact, verify::snapshots_of(solver));
  const double first = norm(verify::snapshots_of(solver)).error;
  double greatest = 1;
  while (solver.time() < end - solver.time_step() / 2 && greatest <= allowance) {
    solver.run_until(std::min(end, solver.time() + test.period / 2));
    greatest = std::max(greatest, norm(verify::snapshots_of(solver)).error / first);
  }
  return {first, greatest, solver.time()};
}

}  // namespace

Measurement convergence(apps::CommandLine& line) {
  return [choice = choice_flags(line)](const Context& context) {
    Table runs{"runs", {"scheme", "case", "quantity", "resolution", "error", "over_paper"}};
    Table orders{"orders",
                 {"scheme", "case", "quantity", "order", "order_of_finest_three", "least_over_paper",
                  "most_over_paper"}};
    choice->for_each(context, [&](Scheme scheme, const PaperCase& test) {
      add_convergence(context, *choice, scheme, test, runs, orders);
    });
    return std::vector{runs, orders};
  };
}

Measurement longtime(apps::CommandLine& line) {
  const auto choice = choice_flags(line);
  line.option(
      "--time", "T", "When to stop, unless the error has grown 20-fold before [25]",
      [choice](const std::string& text) { choice->time = apps::read_number("--time", text, 1, 1e6); });
  return [choice](const Context& context) {
    Table table{"longtime",
                {"scheme", "case", "resolution", "first_error", "greatest_over_first", "time_reached"}};
    choice->for_each(context, [&](Scheme scheme, const PaperCase& test) {
      for (const int resolution : context.resolutions_or({20, 40, 80})) {
        const verify::Case problem = test.make(scheme, resolution);
        Solver solver(problem.problem, choice->settings(context, scheme, test, resolution));
        auto& row = table.rows.emplace_back(follow_error(solver, problem, choice->time));
        row.insert(row.begin(), {std::string(name_of(scheme)), std::string(test.name), resolution});
      }
    });
    return std::vector{table};
  };
}

}  // namespace seamwave::bench
