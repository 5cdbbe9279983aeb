#include "verify/interface_error.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace seamwave::verify {

double interface_error(const Solver& solver, const Case& known, int points) {
  const Star& star = known.interface;
  std::vector<Query> queries;
  for (int k = 0; k < points; ++k) {
    const double angle = 2 * std::numbers::pi * k / points;
    const double radius = star.radius + star.amplitude * std::sin(star.lobes * angle);
    for (const int region : {0, 1})
      queries.push_back({star.center + radius * Point{std::cos(angle), std::sin(angle)}, region});
  }
  const std::vector<Fields> answers = solver.sample(queries);
  double largest = 0;
  for (std::size_t k = 0; k < queries.size(); ++k) {
    const Fields exact = evaluate(known.exact, {queries[k].at, static_cast<int>(k % 2)}, solver.time());
    largest = std::max({largest, std::abs(answers[k].x - exact.x), std::abs(answers[k].y - exact.y),
                        std::abs(answers[k].z - exact.z)});
  }
  return largest;
}

}  // namespace seamwave::verify
