#include "io/report/page.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/picture/svg.hpp"
#include "io/scene/text.hpp"

namespace seamwave::io {
namespace {

constexpr std::string_view style = R"(
body { margin: 0; background: #f3f5f8; color: #1c2430; font: 16px/1.5 system-ui, Helvetica, Arial, sans-serif; }
main { max-width: 1200px; margin: 0 auto; padding: 28px 16px 48px; overflow-wrap: anywhere; }
section { display: flex; flex-wrap: wrap; align-items: center; gap: 0 24px; margin-top: 18px; padding: 18px 24px;
  background: #fff; border: 1px solid #dde2ea; border-radius: 8px; }
section > * { max-width: 100%; }
section > svg { height: auto; }
h1, h2, p, dl, ul, details { flex-basis: 100%; }
h1 { margin: 0; font-size: 30px; }
h2 { margin: 0 0 10px; font-size: 20px; }
h2 small { margin-left: 8px; font-size: 15px; font-weight: 400; }
p { margin: 8px 0; }
small, p, dt, summary { color: #525d6d; }
dl { display: flex; flex-wrap: wrap; gap: 10px 34px; margin: 12px 0; }
dt { font-size: 13px; }
dd { margin: 0; font-size: 18px; font-weight: 600; }
ul { margin: 14px 0 4px; padding: 10px 16px 10px 34px; background: #fff6e0; border-left: 4px solid #e69f00; }
.table { overflow-x: auto; overflow-wrap: normal; }
table { margin: 8px 0; border-collapse: collapse; font-size: 15px; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 12px; text-align: right; border-bottom: 1px solid #e6e9ef; }
td { white-space: nowrap; }
th { border-bottom: 2px solid #b9c2cf; vertical-align: bottom; }
summary { cursor: pointer; }
@media print { body { background: #fff; } section { break-inside: avoid; } }
)";

}  // namespace

Page::Page(std::string_view title, std::string_view subtitle)
    : html_(fmt::format("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                        "<title>{0} - Seamwave</title>\n<style>{2}</style>\n</head>\n<body>\n<main>\n"
                        "<section>\n<h1>{0}</h1>\n<p>{1}</p>\n",
                        escape_markup(title), escape_markup(subtitle), style)) {}

void Page::section(std::string_view heading, std::string_view label) {
  html_ += fmt::format("</section>\n<section>\n<h2>{} <small>{}</small></h2>\n", escape_markup(heading),
                       escape_markup(label));
}

void Page::paragraph(std::string_view text) { html_ += fmt::format("<p>{}</p>\n", escape_markup(text)); }

void Page::facts(const std::vector<Fact>& facts) {
  html_ += "<dl>\n";
  for (const Fact& fact : facts) {
    html_ += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>\n", escape_markup(fact.name),
                         escape_markup(fact.value));
  }
  html_ += "</dl>\n";
}

void Page::warnings(const std::vector<std::string>& warnings) {
  if (warnings.empty()) return paragraph("No warnings.");
  html_ += "<ul>\n";
  for (const std::string& warning : warnings)
    html_ += fmt::format("<li><b>Warning.</b> {}</li>\n", escape_markup(warning));
  html_ += "</ul>\n";
}

void Page::figures(const std::vector<std::string>& svgs) {
  for (const std::string& svg : svgs) html_ += svg;
}

void Page::table(const Table& table) {
  constexpr std::size_t most_unfolded = 16;
  const std::size_t rows = std::min<std::size_t>(table.rows(), 500);
  const bool is_folded = rows > most_unfolded;
  if (is_folded) {
    html_ += fmt::format("<details><summary>Show {} {} rows</summary>\n",
                         rows < table.rows() ? "the first" : "all", rows);
  }
  html_ += "<div class=\"table\"><table>\n<tr>";
  for (const Column& column : table.columns)
    html_ += fmt::format("<th>{}</th>", replaced(column.name, "_", " "));
  for (std::size_t row = 0; row < rows; ++row) {
    html_ += "</tr>\n<tr>";
    for (std::size_t k = 0; k < table.columns.size(); ++k)
      html_ += fmt::format("<td>{}</td>", table.cell(row, k));
  }
  html_ += is_folded ? "</tr>\n</table></div></details>\n" : "</tr>\n</table></div>\n";
}

std::string Page::document() const { return html_ + "</section>\n</main>\n</body>\n</html>\n"; }

}  // namespace seamwave::io
