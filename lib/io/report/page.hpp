#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/results/tables.hpp"

namespace seamwave::io {

struct Fact {
  std::string name;
  std::string value;
};

/// An HTML page that needs no other file and runs no script. Every argument is text, except a figure's SVG.
class Page {
 public:
  Page(std::string_view title, std::string_view subtitle);

  /// Starts a section, which lasts until the next one.
  void section(std::string_view heading, std::string_view label = {});
  void paragraph(std::string_view text);
  void facts(const std::vector<Fact>& facts);
  void warnings(const std::vector<std::string>& warnings);
  /// Figures and short tables stand side by side, as far as they fit.
  void figures(const std::vector<std::string>& svgs);
  /// A long table starts folded, and a very long one is cut short.
  void table(const Table& table);

  [[nodiscard]] std::string document() const;

 private:
  std::string html_;
};

}  // namespace seamwave::io
