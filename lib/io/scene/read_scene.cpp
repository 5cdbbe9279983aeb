#include "io/scene/read_scene.hpp"

#include <fmt/core.h>

#include "io/scene/file_terms.hpp"
#include "io/scene/limits.hpp"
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

void read_run(const Entry& table, Scene& scene) {
  table.allow({"time", "decay", "scheme", "courant"});
  if (const auto decay = table.find("decay")) {
    scene.stop.decay = decay->positive();
    if (decay->number() >= 1)
      decay->refuse("; give the share of the peak energy at which to stop, such as 1e-8");
  }
  if (table.find("time") || !scene.stop.decay) {
    scene.stop.time = table.need("time", "when to stop, or a decay such as 1e-8").positive();
  }
  if (const auto scheme = table.find("scheme")) {
    scene.settings.scheme = scheme_named(
        scheme->choice({name_of(Scheme::conservative), name_of(Scheme::cfm4), name_of(Scheme::cfm_yee)}));
  }
  if (const auto courant = table.find("courant")) scene.settings.courant = courant->positive();
}

Boundary read_boundary(const Entry& entry) {
  const std::string_view name = entry.choice({"pml", "absorber", "periodic", "pec"});
  if (name == "absorber") return Boundary::absorber;
  if (name == "pml") return Boundary::pml;
  return name == "pec" ? Boundary::pec : Boundary::periodic;
}

void read_boundaries(const Entry& table, Domain& domain, std::vector<std::string>& warnings) {
  const std::optional<Entry> pml = table.find("pml");
  domain.boundary_x = domain.boundary_y = Boundary::pml;
  if (table.find("boundary") || !pml) {
    const Entry boundary = table.need("boundary", R"("pml", "absorber", "periodic" or "pec")");
    const std::vector<Entry> axes =
        boundary.is(io::Value::Type::list)
            ? boundary.list(2, 2, R"(one for each axis, as in ["periodic", "pml"])")
            : std::vector{boundary};
    domain.boundary_x = read_boundary(axes.front());
    domain.boundary_y = read_boundary(axes.back());
  }
  if (solver::is_absorbing(domain.boundary_x) || solver::is_absorbing(domain.boundary_y)) {
    domain.pml = table.need("pml", "the thickness of the absorbing layers, about one wavelength").positive();
  } else if (pml && pml->number() != 0) {
    warnings.push_back(pml->located(fmt::format(
        R"(domain.pml = {} is not used, since no boundary is "pml" or "absorber")", pml->positive())));
  }
}

Domain read_domain(const Entry& table, Scheme scheme, std::vector<std::string>& warnings) {
  table.allow(
      {"size", "center", "resolution", "polarization", "boundary", "pml", "bloch", "index", "epsilon", "mu"});
  Domain domain{.size = table.need("size", "[width, height]").positive_pair(),
                .resolution = table.need("resolution", "the number of cells per unit length").positive(),
                .background = io::read_material(table, scheme)};
  if (const auto center = table.find("center")) domain.center = center->point();
  if (const auto bloch = table.find("bloch")) domain.bloch = bloch->point();
  if (const auto polarization = table.find("polarization")) {
    domain.polarization = polarization->choice({"Ez", "Hz"}) == "Ez" ? Polarization::ez : Polarization::hz;
  }
  read_boundaries(table, domain, warnings);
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
  document.allow({"format", "domain", "shape", "source", "monitor", "run"});

  SceneFile result;
  Scene& scene = result.scene;
  const Entry domain_table = document.need("domain", "a [domain] table with size, resolution and boundary");
  read_run(document.need("run", "a [run] table with a time or a decay"), scene);
  const Scheme scheme = scene.settings.scheme = overrides.scheme.value_or(scene.settings.scheme);
  Domain& domain = scene.problem.domain = read_domain(domain_table, scheme, result.warnings);
  domain.resolution = overrides.resolution.value_or(domain.resolution);
  domain.bloch = overrides.bloch.value_or(domain.bloch);

  for (const Entry& table : document.tables("source", io::limits::sources)) {
    scene.problem.sources.push_back(io::read_source(table));
  }
  const std::vector<Entry> monitors = document.tables("monitor", io::limits::monitors);
  scene.monitors = io::read_monitors(monitors);
  if (decoded.guessed_code_page) warn_of_guessed_names(monitors, result.warnings);
  io::Shapes shapes =
      io::read_shapes(document.tables("shape", io::limits::shapes), file.parent_path(), scheme);
  scene.problem.shapes = std::move(shapes.shapes);

  result.in_file_terms = io::FileTerms(name, tree, std::move(shapes.tables), scene.monitors);
  if (domain.resolution > 0) fit_grid(result);
  return result;
}

SceneFile read_scene(const std::filesystem::path& file, const SceneOverrides& overrides) {
  return io::parse_scene(io::read_bytes(file, io::limits::scene_bytes), file, overrides);
}

}  // namespace seamwave
