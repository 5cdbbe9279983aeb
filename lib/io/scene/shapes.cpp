#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "io/scene/limits.hpp"
#include "io/scene/outline_file.hpp"
#include "io/scene/read_keys.hpp"
#include "io/scene/sections.hpp"
#include "io/scene/text.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

namespace fs = std::filesystem;

/// Copy (i, j) is the shape moved by i first + j second.
struct Lattice {
  std::size_t along_first = 1;
  std::size_t along_second = 1;
  Point first;
  Point second;
};

/// Fitting an outline can take a while, so it waits until the whole list is known to be sound.
struct Plan {
  std::function<Curve()> outline;
  std::size_t points = 0;
  Material material;
  Lattice lattice;
};

Lattice read_lattice(const Entry& table) {
  if (!table.find("repeat") && !table.find("lattice")) return {};
  const Entry repeat = table.need("repeat", "the number of copies along each lattice vector, as in [5, 3]");
  const Entry vectors = table.need("lattice", "the steps between copies, as in [[1, 0], [0, 1]]");
  if (!repeat.is(Value::Type::list)) {
    const Lattice row{.along_first = repeat.count(limits::shapes), .first = vectors.point()};
    if (row.first == Point{}) vectors.refuse(", so the copies coincide; give the step between them");
    return row;
  }
  const std::vector<Entry> counts = repeat.list(2, 2, "two counts, or one for a row");
  const std::vector<Entry> steps = vectors.list(2, 2, "two vectors, as in [[1, 0], [0, 1]]");
  if (!steps[0].is(Value::Type::list)) vectors.refuse("; give two vectors, as in [[1, 0], [0, 1]]");
  const Lattice lattice{counts[0].count(limits::shapes), counts[1].count(limits::shapes), steps[0].point(),
                        steps[1].point()};
  if (lattice.first == Point{} || lattice.second == Point{} || lattice.first == lattice.second) {
    vectors.refuse(", so copies coincide; give two different steps that are not zero");
  }
  return lattice;
}

std::vector<Point> read_outline_file(const Entry& entry, const fs::path& folder) {
  if (std::ranges::any_of(entry.text(), is_control)) {
    entry.refuse(", in which a backslash and a letter made a control character; write paths with /");
  }
  if (entry.text().size() > limits::name_bytes)
    entry.refuse(fmt::format("; give a path of at most {} bytes", limits::name_bytes));
  std::error_code ignored;
  fs::path path = folder / entry.text();
  if (!fs::exists(path, ignored)) path = folder / replaced(entry.text(), "\\", "/");
  if (!fs::is_regular_file(path, ignored)) {
    if (fs::exists(path, ignored))
      entry.refuse(", which is a folder, a pipe or a device; name a file of points");
    entry.refuse(fmt::format(", but there is no file \"{}\"; give its path from the scene's own folder",
                             path.string()));
  }
  try {
    return parse_outline(read_bytes(path, limits::outline_bytes), path.string());
  } catch (const InputError& error) {
    throw InputError(entry.located(error.what()));
  }
}

std::vector<Point> read_points(const Entry& table, const fs::path& folder) {
  table.exclude("file", "points");
  if (const auto file = table.find("file")) return read_outline_file(*file, folder);
  constexpr std::string_view form = "at least three points, [[x, y], ...], or file = \"outline.csv\"";
  std::vector<Point> points;
  for (const Entry& item : table.need("points", form).list(3, limits::outline_points, form)) {
    points.push_back(item.point());
  }
  return points;
}

std::optional<double> length_or_zero(const Entry& table, std::string_view key) {
  const std::optional<Entry> entry = table.find(key);
  if (!entry) return {};
  if (entry->number() < 0) entry->refuse("; give a positive length, or 0");
  return entry->number() == 0 ? 0 : entry->positive();
}

Plan plan_outline(const Entry& table, std::string_view kind, const fs::path& folder) {
  const double round = length_or_zero(table, "round").value_or(0);
  if (kind == "polygon" || kind == "spline") {
    const std::vector<Point> points = read_points(table, folder);
    if (kind == "polygon") return {std::bind_front(Curve::rounded_polygon, points, round), points.size()};
    if (const auto tolerance = length_or_zero(table, "tolerance"))
      return {std::bind_front(Curve::smoothed_spline, points, *tolerance), points.size()};
    return {std::bind_front(Curve::spline, points), points.size()};
  }
  if (kind == "curve") {
    const Expression x = table.need("x", "a formula in t, which runs from 0 to 2 pi").expression({"t"});
    const Expression y = table.need("y", "a formula in t, which runs from 0 to 2 pi").expression({"t"});
    return {[=] { return Curve::parametric([&](double t) { return Point{x(t), y(t)}; }); }};
  }
  const std::optional<Entry> center_entry = table.find("center");
  const Point center = center_entry ? center_entry->point() : Point{};
  const double angle = table.number_or("angle", 0);
  if (kind == "circle")
    return {std::bind_front(Curve::circle, center, table.need("radius", "a length").positive())};
  if (kind == "ellipse") {
    return {std::bind_front(Curve::ellipse, center, table.need("radii", "the two semi-axes").positive_pair(),
                            angle)};
  }
  return {std::bind_front(Curve::rounded_rectangle, center,
                          table.need("size", "[width, height]").positive_pair(), round, angle)};
}

Plan plan_shape(const Entry& table, const fs::path& folder, Scheme scheme) {
  const Words material_keys = file_keys<Material>();
  Words common = material_keys;
  common.insert(common.end(), {"repeat", "lattice"});
  const std::string_view kind = table.kind({{"circle", {"center", "radius"}},
                                            {"ellipse", {"center", "radii", "angle"}},
                                            {"rectangle", {"center", "size", "angle", "round"}},
                                            {"polygon", {"points", "file", "round"}},
                                            {"spline", {"points", "file", "tolerance"}},
                                            {"curve", {"x", "y"}}},
                                           common);
  Plan plan = plan_outline(table, kind, folder);
  if (std::ranges::none_of(material_keys,
                           [&](std::string_view key) { return table.find(key).has_value(); })) {
    throw InputError(table.located("the shape has no material; give index, or epsilon and mu"));
  }
  read_keys(table, plan.material);
  finish_material(table, scheme, plan.material);
  plan.lattice = read_lattice(table);
  return plan;
}

Curve build_outline(const Entry& table, const Plan& plan) {
  try {
    return plan.outline();
  } catch (const InputError& error) {
    throw InputError(table.located(error.what()));
  }
}

}  // namespace

Shapes read_shapes(const std::vector<Entry>& tables, const fs::path& folder, Scheme scheme) {
  std::vector<Plan> plans;
  std::size_t shapes = 0;
  std::size_t points = 0;
  for (const Entry& table : tables) {
    const Plan& plan = plans.emplace_back(plan_shape(table, folder, scheme));
    const std::size_t copies = plan.lattice.along_first * plan.lattice.along_second;
    const auto require_within = [&](std::size_t count, std::size_t limit, std::string_view what) {
      if (count <= limit) return;
      throw InputError(table.located(
          fmt::format("this shape brings the scene to {} {}, and the limit is {}; use fewer, or lower repeat",
                      count, what, limit)));
    };
    require_within(shapes += copies, limits::shapes, "shapes");
    require_within(points += copies * plan.points, limits::scene_points, "points");
  }

  Shapes result;
  for (std::size_t k = 0; k < plans.size(); ++k) {
    const Curve outline = build_outline(tables[k], plans[k]);
    const Lattice& lattice = plans[k].lattice;
    for (std::size_t j = 0; j < lattice.along_second; ++j) {
      for (std::size_t i = 0; i < lattice.along_first; ++i) {
        const Point shift = static_cast<double>(i) * lattice.first + static_cast<double>(j) * lattice.second;
        result.shapes.push_back({outline.translated(shift), plans[k].material});
        result.tables.push_back(k);
      }
    }
  }
  return result;
}

}  // namespace seamwave::io
