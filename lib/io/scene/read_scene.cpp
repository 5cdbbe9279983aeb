#include "io/scene/read_scene.hpp"

#include <fmt/core.h>

#include "io/scene/file_terms.hpp"
#include "io/scene/limits.hpp"
#include "io/scene/read_keys.hpp"
#include "io/scene/sections.hpp"
#include "io/scene/text.hpp"
#include "io/scene/whole_cells.hpp"
#include "seamwave/errors.hpp"
#include "solver/make_model.hpp"

namespace seamwave {
namespace {

using io::Entry;

constexpr int scene_format = 1;

/// Comes before any other check, since a later format may have other keys.
void require_known_format(const Entry& document) {
  const std::optional<Entry> format = document.find("format");
  if (!format || format->number() == scene_format) return;
  format->refuse(
      fmt::format(", and this release reads format {}; write that, or use a later Seamwave", scene_format));
}

void allow_sections(const Entry& document) {
  io::Words sections = io::file_keys<Problem>();
  sections.insert(sections.begin(), "format");
  sections.insert(sections.end(), {"monitor", "run"});
  document.allow(sections);
}

void read_run(const Entry& table, Stop& stop, Settings& settings) {
  table.allow(io::file_keys<Stop, Settings>());
  io::read_keys(table, stop);
  io::read_keys(table, settings);
  if (const auto decay = table.find("decay"); decay && stop.decay >= 1)
    decay->refuse("; give the share of the peak energy at which to stop, such as 1e-8");
}

/// A thickness alone means a PML on both axes, and it counts only where there are layers.
void finish_layers(const Entry& table, Domain& domain, std::vector<std::string>& warnings) {
  if (!table.find("boundary")) domain.boundary_x = domain.boundary_y = Boundary::pml;
  if (solver::is_absorbing(domain.boundary_x) || solver::is_absorbing(domain.boundary_y)) {
    domain.pml = table.need("pml", "the thickness of the absorbing layers, about one wavelength").positive();
    return;
  }
  if (const auto pml = table.find("pml"); pml && domain.pml != 0) {
    warnings.push_back(pml->located(fmt::format(
        R"(domain.pml = {} is not used, since no boundary is "pml" or "absorber")", pml->positive())));
  }
  domain.pml = 0;
}

Domain read_domain(const Entry& table, Scheme scheme, std::vector<std::string>& warnings) {
  table.allow(io::file_keys<Domain>());
  Domain domain;
  io::read_keys(table, domain);
  io::finish_material(table, scheme, domain.background);
  finish_layers(table, domain, warnings);
  return domain;
}

void fit_grid(SceneFile& file) {
  try {
    for (const std::string& change : io::fit_whole_cells(file.scene.problem.domain)) {
      file.warnings.push_back(file.in_file_terms(change));
    }
  } catch (const InputError& error) {
    throw InputError(file.in_file_terms(error.what()));
  }
}

void warn_of_guessed_names(const std::vector<Entry>& monitors, std::vector<std::string>& warnings) {
  for (const Entry& monitor : monitors) {
    const std::optional<Entry> name = monitor.find("name");
    if (!name || io::is_ascii(name->text())) continue;
    warnings.push_back(name->located(fmt::format(
        "the file is not all UTF-8, so the code page Windows-1252 was assumed, and this name is {}; if that "
        "is wrong, save the file as UTF-8",
        io::excerpt(name->text()))));
  }
}

}  // namespace

SceneFile io::parse_scene(std::string_view bytes, const std::filesystem::path& file,
                          const SceneOverrides& overrides) {
  const std::string name = file.string();
  const io::DecodedText decoded = io::decode_text(bytes, name, io::limits::scene_bytes);
  const io::Value tree = io::parse_toml(decoded.text, name);
  const Entry document(tree, "", name);
  require_known_format(document);
  allow_sections(document);

  SceneFile result;
  // The sections depend on each other, so they are read one by one. Unpacked, so that none is forgotten.
  auto& [problem, monitors, stop, settings] = result.scene;
  auto& [domain, shapes, sources, initial_fields, history, boundary_values, embedded_boundary, volume_source,
         jumps] = problem;
  const Entry domain_table = document.need("domain", keys::Declaration<Problem>::domain);
  read_run(document.need("run", "a [run] table with a time or a decay"), stop, settings);
  settings.scheme = overrides.scheme.value_or(settings.scheme);
  domain = read_domain(domain_table, settings.scheme, result.warnings);
  domain.resolution = overrides.resolution.value_or(domain.resolution);
  domain.bloch = overrides.bloch.value_or(domain.bloch);

  for (const Entry& table : document.tables("source", io::limits::sources))
    io::read_kind(table, {}, sources.emplace_back());
  const std::vector<Entry> monitor_tables = document.tables("monitor", io::limits::monitors);
  monitors = io::read_monitors(monitor_tables);
  if (decoded.guessed_code_page) warn_of_guessed_names(monitor_tables, result.warnings);
  io::Shapes copies =
      io::read_shapes(document.tables("shape", io::limits::shapes), file.parent_path(), settings.scheme);
  shapes = std::move(copies.shapes);

  result.in_file_terms = io::FileTerms(name, tree, std::move(copies.tables), monitors);
  if (domain.resolution > 0) fit_grid(result);
  return result;
}

SceneFile read_scene(const std::filesystem::path& file, const SceneOverrides& overrides) {
  return io::parse_scene(io::read_bytes(file, io::limits::scene_bytes), file, overrides);
}

}  // namespace seamwave
