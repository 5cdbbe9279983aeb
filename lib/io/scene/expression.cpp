#include "io/scene/expression.hpp"

#include <fmt/format.h>
#include <muParser.h>
#include <tbb/enumerable_thread_specific.h>

#include <array>
#include <cmath>
#include <numbers>

#include "io/scene/limits.hpp"
#include "io/scene/text.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

/// A parser reads its variables through pointers and writes to its own stack, so each thread needs one.
class Evaluator {
 public:
  Evaluator(const std::string& formula, const std::vector<std::string>& variables) {
    // The parser's own _pi has only 13 digits.
    parser_.ClearConst();
    parser_.DefineConst("pi", std::numbers::pi);
    parser_.DefineConst("_pi", std::numbers::pi);
    parser_.DefineFun(
        "hypot", +[](double a, double b) { return std::hypot(a, b); });
    for (std::size_t k = 0; k < variables.size(); ++k) parser_.DefineVar(variables[k], &values_.at(k));
    parser_.SetExpr(formula);
  }
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;

  double operator()(double first, double second) {
    values_ = {first, second};
    return parser_.Eval();
  }
  [[nodiscard]] const mu::Parser& parser() const { return parser_; }

 private:
  std::array<double, 2> values_{};
  mu::Parser parser_;
};

void require_plain(std::string_view formula) {
  if (formula.size() > limits::expression_length) {
    throw InputError(
        fmt::format("is longer than the limit of {} characters; shorten it", limits::expression_length));
  }
  if (!is_ascii(formula)) throw InputError("has a character that is not ASCII; write pi, -, * and ^ plainly");
  int depth = 0;
  for (std::size_t k = 0; k < formula.size(); ++k) {
    if (formula[k] == ')') --depth;
    if (formula[k] == '(' && ++depth > limits::expression_depth) {
      throw InputError(
          fmt::format("nests deeper than the limit of {} brackets; simplify it", limits::expression_depth));
    }
    if (formula[k] == '"') throw InputError("has a quotation mark; remove it");
    if (formula[k] == '=') throw InputError("has an equals sign; give only the right-hand side");
    if (std::string_view("<>!").find(formula[k]) != std::string_view::npos &&
        formula.substr(k + 1).starts_with('='))
      ++k;
  }
}

}  // namespace

struct Expression::Parsers {
  Parsers(const std::string& formula, const std::vector<std::string>& variables)
      : of_thread(formula, variables) {}
  tbb::enumerable_thread_specific<Evaluator> of_thread;
};

Expression::Expression(std::string_view formula, const std::vector<std::string>& variables) {
  // The parser would take == for a comparison, and = for an assignment to a variable.
  require_plain(replaced(formula, "==", "<="));
  const std::string text = replaced(lower_case(formula), "**", "^");
  try {
    Evaluator trial(text, variables);
    trial(0, 0);
    if (trial.parser().GetNumResults() != 1) {
      throw InputError("has a comma outside a function's brackets; write decimal points");
    }
    is_constant_ = trial.parser().GetUsedVar().empty();
  } catch (const mu::ParserError& error) {
    throw InputError(fmt::format("is not a formula in {} ({}); write every product with *, and powers with ^",
                                 fmt::join(variables, " and "), trimmed(error.GetMsg(), " .")));
  }
  parsers_ = std::make_shared<Parsers>(text, variables);
}

double Expression::operator()(double first, double second) const {
  try {
    return parsers_->of_thread.local()(first, second);
  } catch (const mu::ParserError&) {
    return std::nan("");
  }
}

std::vector<std::string> names_in(std::string_view formula) {
  std::vector<std::string> names(1);
  for (const char c : lower_case(formula)) {
    if (is_word_character(c) && !is_digit(c)) {
      names.back() += c;
    } else if (!names.back().empty()) {
      names.emplace_back();
    }
  }
  if (names.back().empty()) names.pop_back();
  return names;
}

}  // namespace seamwave::io
