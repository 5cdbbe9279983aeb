// A formula means what it does in mathematics and in Python, or is refused with a remedy.
#include "io/scene/expression.hpp"

#include <array>
#include <cmath>
#include <random>

#include "support/catch.hpp"

using namespace seamwave;

namespace {

io::Expression formula(const std::string& text) { return {text, {"x", "y"}}; }

/// A formula, and its value at one point.
struct Term {
  std::string text;
  double value;
};

/// Of small binary fractions, so that every value is exact however the parser orders its sums.
Term random_term(std::mt19937& random, int depth, double x, double y) {
  if (depth == 0) {
    const std::array<Term, 6> leaves{{{"x", x}, {"y", y}, {"0.5", 0.5}, {"2", 2}, {"0", 0}, {"(-1)", -1}}};
    return leaves[random() % leaves.size()];
  }
  const auto next = [&] { return random_term(random, static_cast<int>(random() % depth), x, y); };
  const auto [a, p] = next();
  const auto [b, q] = next();
  const auto [c, r] = next();
  const auto truth = [](bool holds) { return holds ? 1.0 : 0.0; };
  const std::array<Term, 10> terms{{
      {a + "+" + b + "*" + c, p + q * r},
      {a + "-" + b + "/2-" + c, p - q / 2 - r},
      {"-" + a + "**2", -p * p},
      {a + "<" + b + "<=" + c, truth(p < q && q <= r)},
      {a + ">=" + b + "+1>" + c, truth(p >= q + 1 && q + 1 > r)},
      {a + "&&" + b + "||" + c, truth((p != 0 && q != 0) || r != 0)},
      {a + "<" + b + "&&" + b + "!=" + c, truth(p < q && q != r)},
      {a + "?" + b + ":" + c, p != 0 ? q : r},
      {"0<" + a + "<2?" + b + ":" + c, 0 < p && p < 2 ? q : r},
      {"max(" + a + "<" + b + "," + b + "<" + c + ")", truth(p < q || q < r)},
  }};
  const Term& term = terms[random() % terms.size()];
  return {"(" + term.text + ")", term.value};
}

}  // namespace

TEST_CASE("a chain of comparisons holds where each of them does") {
  const std::string text =
      GENERATE("-0.5 < x < 0.5 ? 1 : 0", "0.5 > x >= -0.4", "-1 < -0.5 <= x < 0.5 < 1",
               "y > 1 || -0.5 < x < 0.5", "y < 0 ? 7 : -1 < 2 * x < 1", "min(3, -0.5 < x < 0.5)");
  CAPTURE(text);
  for (const double x : {-2.0, -0.6, -0.3, 0.0, 0.49, 0.5, 2.0})
    CHECK(formula(text)(x, 0) == (std::abs(x) < 0.5 ? 1 : 0));
  // Brackets ask for the truth of the first comparison.
  CHECK(formula("(-0.5 < x) < 0.5")(-2) == 1);
}

TEST_CASE("operators and functions have their usual meanings") {
  const auto [text, value] = GENERATE(table<std::string, double>({
      {"-x^2", -9},
      {"2**x**2", 512},
      {"2^-x*2", 0.25},
      {"1/2*x", 1.5},
      {"0.5 && 1", 1},
      {"0 || 0.5", 1},
      {"rint(x - 0.5)", 2},
      {"rint(-1.5)", -2},
      {"log2(2^29) == 29", 1},
      {"asinh(-1e9)", -std::log(2e9)},
      {"asinh(1e-12)", 1e-12},
      {"atanh(1e-12)", 1e-12},
  }));
  CAPTURE(text);
  CHECK_THAT(formula(text)(3), WithinRel(value, 1e-15));
}

TEST_CASE("random formulas have the values of their parts") {
  std::mt19937 random(1);
  for (int trial = 0; trial < 1000; ++trial) {
    const double x = 0.5 * (trial % 7 - 3);
    const double y = 0.5 * (trial % 5 - 1);
    const Term term = random_term(random, 3, x, y);
    CAPTURE(term.text, x, y);
    REQUIRE(formula(term.text)(x, y) == term.value);
  }
}

TEST_CASE("a formula that is ambiguous, or in another language, is refused with a remedy") {
  const auto [text, remedy] = GENERATE(table<std::string, std::string>({
      {"0 < x > y", "join them with &&"},
      {"x < 0 == y < 0", "join them with &&"},
      {"x == y == 1", "join them with &&"},
      {"x > 0 and y > 0", "&& for and"},
      {"(x > 0) & (y > 0)", "&& for and"},
      {"1 if x > 0 else 0", "condition ? a : b"},
      {"np.sin(x)", "without their module"},
      {"e^x", "exp(a)"},
      {"2x", "every product with *"},
      {"0 < x <", "not a formula"},
  }));
  CHECK_THROWS_WITH(formula(text), Contains(remedy));

  std::string nested = "x";
  for (int depth = 0; depth < 60; ++depth) nested.insert(0, "0<(").append(")<2");
  CHECK_THROWS_WITH(formula(nested), Contains("too many chains"));
}
