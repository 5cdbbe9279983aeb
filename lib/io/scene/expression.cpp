#include "io/scene/expression.hpp"

#include <fmt/format.h>
#include <muParser.h>
#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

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
    // Its own rint rounds halves up, not to even as in C and NumPy. Its own log2 misses whole numbers, and
    // its asinh and atanh lose their digits to cancellation.
    parser_.DefineFun(
        "rint", +[](double a) { return std::rint(a); });
    parser_.DefineFun(
        "log2", +[](double a) { return std::log2(a); });
    parser_.DefineFun(
        "asinh", +[](double a) { return std::asinh(a); });
    parser_.DefineFun(
        "atanh", +[](double a) { return std::atanh(a); });
    // Its optimizer truncates the constants on either side of && and ||, and so takes 0.5 for false.
    parser_.EnableOptimizer(formula.find_first_of("&|") == std::string::npos);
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

/// Sums and products, with a comparison between each two.
class Comparisons {
 public:
  void append(std::string_view text) { operands_.back() += text; }
  void compare(std::string_view sign) {
    signs_.push_back(sign);
    operands_.emplace_back();
  }

  /// a < b < c becomes (a < b && b < c). The parser would compare the truth of a < b, 0 or 1, with c.
  [[nodiscard]] std::string spelled_out() const {
    if (signs_.empty()) return operands_[0];
    const auto all_start_with = [&](char c) {
      return std::ranges::all_of(signs_, [&](std::string_view sign) { return sign.front() == c; });
    };
    // Python and C disagree on the rest, such as a < b == c < d.
    if (signs_.size() > 1 && !all_start_with('<') && !all_start_with('>')) {
      throw InputError(
          "chains comparisons that do not all point one way; join them with &&, as in a < b && b != c, or "
          "put each in brackets");
    }
    std::string text;
    for (std::size_t k = 0; k < signs_.size(); ++k)
      text += fmt::format("{}{}{}{}", k > 0 ? "&&" : "", operands_[k], signs_[k], operands_[k + 1]);
    // Each chain doubles the chains within it. This leaves room for any formula that does not nest them.
    if (text.size() > 4 * limits::expression_length)
      throw InputError("has too many chains of comparisons within each other; simplify it");
    return signs_.size() > 1 ? "(" + text + ")" : text;
  }

 private:
  std::vector<std::string> operands_{1};
  std::vector<std::string_view> signs_;
};

/// Takes a well-formed formula from the front of `rest`, up to and with the bracket that closes it, if any.
std::string without_chains(std::string_view& rest) {
  const auto take = [&](std::size_t count) {
    const std::string_view taken = rest.substr(0, count);
    rest.remove_prefix(taken.size());
    return taken;
  };
  const auto is_next = [&](std::string_view signs) {
    return signs.find(rest.front()) != std::string_view::npos;
  };
  std::string done;
  Comparisons open;
  while (!rest.empty() && rest.front() != ')') {
    if (rest.front() == '(') {
      open.append(take(1));
      open.append(without_chains(rest));
    } else if (is_next("<>=!")) {
      open.compare(take(rest.substr(1).starts_with('=') ? 2 : 1));
    } else if (is_next(",?:&|")) {
      // These bind less tightly than a comparison.
      done += std::exchange(open, {}).spelled_out();
      done += take(1);
    } else {
      open.append(take(std::min(rest.find_first_of("()<>=!,?:&|"), rest.size())));
    }
  }
  return (done + open.spelled_out()).append(take(1));
}

/// For a formula that the parser has refused.
std::string_view remedy_for(std::string_view formula) {
  const std::vector<std::string> names = names_in(formula);
  const auto has = [&](std::string_view name) { return std::ranges::find(names, name) != names.end(); };
  const std::string signs = replaced(replaced(formula, "&&", ""), "||", "");
  if (has("if") || has("where")) return "write a choice as condition ? a : b";
  if (has("and") || has("or") || has("not") || signs.find_first_of("&|") != std::string::npos)
    return "write && for and, || for or, (a) == 0 for not, and abs(a) for |a|";
  if (has("np") || has("numpy") || has("math")) return "name functions and pi without their module";
  if (has("e")) return "write a power of e as exp(a), and a power of ten as in 1e-3";
  return "write every product with *, powers with ^, and a function's bracket straight after its name";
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
  std::string text = replaced(lower_case(formula), "**", "^");
  try {
    Evaluator trial(text, variables);
    trial(0, 0);
    if (trial.parser().GetNumResults() != 1) {
      throw InputError("has a comma outside a function's brackets; write decimal points");
    }
    is_constant_ = trial.parser().GetUsedVar().empty();
    std::string_view rest = text;
    if (std::string spelled_out = without_chains(rest); spelled_out != text) {
      text = std::move(spelled_out);
      // The parser has a limit of its own on the length.
      Evaluator(text, variables)(0, 0);
    }
  } catch (const mu::ParserError& error) {
    throw InputError(fmt::format("is not a formula in {} ({}); {}", fmt::join(variables, " and "),
                                 trimmed(error.GetMsg(), " ."), remedy_for(formula)));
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
