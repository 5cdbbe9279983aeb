#include "io/scene/file_terms.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "io/scene/text.hpp"

namespace seamwave::io {
namespace {

struct Numbered {
  std::size_t number = 0;
  std::size_t length = 0;
};

/// The number between `before` and `after`, if the text starts so.
std::optional<Numbered> numbered(std::string_view text, std::string_view before, std::string_view after) {
  if (!text.starts_with(before)) return {};
  std::size_t number = 0;
  const auto [end, failure] = std::from_chars(text.data() + before.size(), text.data() + text.size(), number);
  const std::size_t length = end - text.data();
  if (failure != std::errc() || !text.substr(length).starts_with(after)) return {};
  return Numbered{number, length + after.size()};
}

std::string_view first_word(std::string_view text) {
  return text.substr(0, std::ranges::find_if_not(text, is_word_character) - text.begin());
}

/// Empty for the members that only group others.
std::string_view key_for(std::string_view member) {
  if (member == "material" || member == "background" || member == "waveform" || member == "outline")
    return "";
  if (member == "low_frequency" || member == "high_frequency") return "band";
  return member == "boundary_x" || member == "boundary_y" ? "boundary" : member;
}

}  // namespace

FileTerms::FileTerms(std::string file, const Value& document, std::vector<std::size_t> shape_tables,
                     const std::vector<Monitor>& monitors)
    : file_(std::move(file)), shape_tables_(std::move(shape_tables)) {
  for (const Monitor& monitor : monitors)
    monitor_labels_.push_back(fmt::format("monitor \"{}\" ", monitor.name));
  for (const Value& section : document.items) {
    if (section.key == "domain" || section.key == "run") {
      record(section.key, section);
    } else if (section.type == Value::Type::table) {
      record(section.key + " 1", section);
    } else {
      for (std::size_t k = 0; k < section.items.size(); ++k) {
        record(fmt::format("{} {}", section.key, k + 1), section.items[k]);
      }
    }
  }
}

void FileTerms::record(const std::string& table, const Value& value) {
  lines_[{table, ""}] = value.line;
  for (const Value& member : value.items) lines_[{table, member.key}] = member.line;
}

FileTerms::Term FileTerms::shape_term(std::size_t length, std::size_t shape) const {
  if (shape >= shape_tables_.size()) return {};
  const auto [first, last] =
      std::equal_range(shape_tables_.begin(), shape_tables_.end(), shape_tables_[shape]);
  const std::size_t copy = shape + 1 - (first - shape_tables_.begin());
  const std::string table = fmt::format("shape {}", shape_tables_[shape] + 1);
  return {length, table, "", last - first > 1 ? fmt::format("{} (copy {})", table, copy) : table};
}

FileTerms::Term FileTerms::table_at(std::string_view text) const {
  if (const auto shape = numbered(text, "shapes[", "]")) return shape_term(shape->length, shape->number);
  if (const auto shape = numbered(text, "shape ", "")) return shape_term(shape->length, shape->number - 1);
  for (const std::string table : {"source", "monitor"}) {
    if (const auto item = numbered(text, table + "s[", "]")) {
      const std::string label = fmt::format("{} {}", table, item->number + 1);
      return {item->length, label, "", label};
    }
  }
  for (std::size_t k = 0; k < monitor_labels_.size(); ++k) {
    const std::string& label = monitor_labels_[k];
    if (text.starts_with(label)) return {label.size(), fmt::format("monitor {}", k + 1), "", label};
  }
  const std::string_view word = first_word(text);
  if (word == "courant") return {word.size(), "run", "courant"};
  const bool has_member =
      text.substr(word.size()).starts_with('.') && !first_word(text.substr(word.size() + 1)).empty();
  if (has_member && word == "domain") return {word.size(), "domain", "", "domain"};
  if (has_member && word == "run") return {word.size(), "run", "", "run"};
  return {};
}

FileTerms::Term FileTerms::term_at(std::string_view text) const {
  Term term = table_at(text);
  while (term.length > 0 && text.substr(term.length).starts_with('.')) {
    const std::string_view member = first_word(text.substr(term.length + 1));
    if (member.empty()) break;
    term.key = key_for(member);
    term.length += 1 + member.size();
  }
  const auto has = [&](const char* key) { return lines_.contains({term.table, key}); };
  if (term.key == "epsilon" && has("index")) term.key = "index squared";
  if ((term.key == "from" || term.key == "to") && has("box")) term.key = "box";
  return term;
}

int FileTerms::line_of(const Term& term) const {
  auto found = lines_.find({term.table, std::string(first_word(term.key))});
  if (found == lines_.end()) found = lines_.find({term.table, ""});
  return found == lines_.end() ? 0 : found->second;
}

std::string FileTerms::operator()(std::string_view message) const {
  std::string text;
  int line = 0;
  bool in_quotes = false;  // where a name that the user typed stands
  while (!message.empty()) {
    const Term term = in_quotes ? Term{} : term_at(message);
    if (term.length == 0) {
      const std::size_t length = std::max<std::size_t>(1, first_word(message).size());
      if (message.front() == '"') in_quotes = !in_quotes;
      text += message.substr(0, length);
      message.remove_prefix(length);
      continue;
    }
    if (line == 0) line = line_of(term);
    if (term.key.empty()) {
      text += term.label;
    } else if (term.table == "domain" || term.table == "run") {
      text += fmt::format("{}.{}", term.table, term.key);
    } else {
      text += fmt::format("{} of {}", term.key, term.label);
    }
    message.remove_prefix(term.length);
  }
  return at_line(file_, line, text);
}

}  // namespace seamwave::io
