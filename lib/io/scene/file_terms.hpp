#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "io/scene/toml_tree.hpp"
#include "seamwave/monitors.hpp"

namespace seamwave::io {

/// Rewrites the library's messages, which name parts of a Scene, with the keys and lines of its file:
/// "shapes[7].material.mu is ..." becomes "lens.toml, line 12: mu of shape 2 is ...".
class FileTerms {
 public:
  /// shape_tables[k] is the index of the [[shape]] that shapes[k] is a copy from.
  FileTerms(std::string file, const Value& document, std::vector<std::size_t> shape_tables,
            const std::vector<Monitor>& monitors);

  std::string operator()(std::string_view message) const;

 private:
  /// A table, as in "run" or "shape 2", and perhaps one of its keys.
  struct Term {
    std::size_t length = 0;  ///< of what it replaces; 0 if there is nothing to replace
    std::string table;
    std::string key;
    std::string label;  ///< how the text names the table
  };

  void record(const std::string& table, const Value& value);
  [[nodiscard]] Term table_at(std::string_view text) const;
  [[nodiscard]] Term term_at(std::string_view text) const;
  [[nodiscard]] Term shape_term(std::size_t length, std::size_t shape) const;
  [[nodiscard]] int line_of(const Term& term) const;

  std::string file_;
  std::vector<std::size_t> shape_tables_;
  std::vector<std::string> monitor_labels_;
  std::map<std::pair<std::string, std::string>, int>
      lines_;  ///< by table and key; "" is the table's own line
};

}  // namespace seamwave::io
