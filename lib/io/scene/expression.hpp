#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace seamwave::io {

/// A formula in one or two variables. Cheap to copy, and safe to call from several threads at once.
/// A chain of comparisons, such as a < x <= b, holds where each of them does.
class Expression {
 public:
  /// Throws InputError, whose message continues a sentence such as `x is "...", which`.
  Expression(std::string_view formula, const std::vector<std::string>& variables);

  double operator()(double first, double second = 0) const;
  [[nodiscard]] bool is_constant() const { return is_constant_; }

 private:
  struct Parsers;
  std::shared_ptr<Parsers> parsers_;
  bool is_constant_ = false;
};

/// The names that a formula mentions, in lower case. That of "0.1i" is "i".
std::vector<std::string> names_in(std::string_view formula);

}  // namespace seamwave::io
