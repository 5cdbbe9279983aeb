// A corner's patch gives true local solutions, with the singular parts that the wedge's theory predicts.
#include "patch/corner/corner_patch.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "geometry/plane.hpp"
#include "support/catch.hpp"

namespace seamwave::patch {
namespace {

constexpr double pi = std::numbers::pi;
constexpr Point center{20.3, 19.6};
constexpr int terms = terms_up_to(CornerPatch::degree);

/// Shapes in cells, and a patch about `center`.
struct Site {
  Site(const std::vector<Curve>& outlines, std::vector<Medium> by_region)
      : media(std::move(by_region)),
        geometry(outlines, outlines.size() == 1 ? std::vector{0, 1} : std::vector{0, 1, 2},
                 {.nx = 40, .ny = 40}),
        patch(geometry, media,
              {center, 9, geometry::square_about(center, 14), geometry::find_sharp_points(geometry)}) {}

  [[nodiscard]] CornerPatch::Values at(Point point) const {
    return patch.with_gradient({point, geometry.region_at(point)});
  }

  std::vector<Medium> media;
  geometry::Arrangement geometry;
  CornerPatch patch;
};

/// The size that the solutions of a degree have, some cells from the centre.
double size_of(int term) { return std::pow(4.0, degree_of_term(term) - 1); }

Curve wedge(double opening) {
  const Point arm = 90 * Point{std::cos(opening / 2), std::sin(opening / 2)};
  return Curve::polygon({center, center + Point{arm.x, -arm.y}, center + Point{200, 0}, center + arm});
}

TEST_CASE("a corner's solutions meet the jump conditions and the chain of Laplacians") {
  const auto [name, outlines] = GENERATE(table<std::string, std::vector<Curve>>(
      {{"a right angle", {wedge(pi / 2)}},
       {"an acute tip", {wedge(0.3)}},
       {"a reflex corner", {wedge(4.5)}},
       {"a narrow ridge on a substrate",
        {Curve::rectangle(center - Point{0, 30}, {90, 60}),
         Curve::rectangle(center + Point{0, 2}, {1.5, 4})}},
       {"two discs that overlap",
        {Curve::circle(center + Point{-5, -3}, 6), Curve::circle(center + Point{4, -3}, 5)}},
       {"a rounded square below a cell", {Curve::rounded_rectangle(center, {0.8, 0.8}, 0.2, 20)}}}));
  CAPTURE(name);
  const Site site(outlines, {{1, 1}, {2, 6}, {9, 0.5}});

  double value_jump = 0;
  double flux_jump = 0;
  int tried = 0;
  for (const auto& point : site.geometry.quadrature(geometry::square_about(center, 6), 5)) {
    const auto is_near = [&](const geometry::SharpPoint& sharp) {
      return sharp.turn > 0 && geometry::distance(sharp.at, point.at) < 0.3;
    };
    if (std::ranges::any_of(geometry::find_sharp_points(site.geometry), is_near)) continue;
    const CornerPatch::Values inner = site.at(point.at - 1e-6 * point.normal);
    const CornerPatch::Values outer = site.at(point.at + 1e-6 * point.normal);
    for (int term = 0; term < terms; ++term) {
      const auto flux = [&](const CornerPatch::Values& values, int region) {
        return (point.normal.x * values.dx[term] + point.normal.y * values.dy[term]) / site.media[region].mu;
      };
      value_jump = std::max(value_jump, std::abs(outer.value[term] - inner.value[term]) / size_of(term));
      flux_jump =
          std::max(flux_jump, std::abs(flux(outer, point.outer_region) - flux(inner, point.inner_region)) /
                                  size_of(term));
    }
    ++tried;
  }
  CHECK(tried >= 5);
  // A polynomial alone would have a jump of about 1 in its flux.
  CHECK(value_jump < 1e-3);
  CHECK(flux_jump < 1e-2);

  constexpr double step = 1e-3;
  for (const Point offset : {Point{2.1, 0.1}, Point{-2.7, 1.3}, Point{0.2, -2.4}, Point{0.1, 0.15}}) {
    const Point at = center + offset;
    if (site.geometry.nearest(at, 0.15)) continue;
    const CornerPatch::Values middle = site.at(at);
    const Medium medium = site.media[site.geometry.region_at(at)];
    const TaylorForm laplacian = of_laplacian(middle.value);
    const std::array around{site.at(at + Point{step, 0}), site.at(at - Point{step, 0}),
                            site.at(at + Point{0, step}), site.at(at - Point{0, step})};
    for (int term = 0; term < terms; ++term) {
      CAPTURE(offset.x, term);
      const double tolerance = 3e-3 * size_of(term);
      CHECK_THAT((around[0].value[term] - around[1].value[term]) / (2 * step),
                 WithinAbs(middle.dx[term], tolerance));
      CHECK_THAT((around[2].value[term] - around[3].value[term]) / (2 * step),
                 WithinAbs(middle.dy[term], tolerance));
      CHECK_THAT(
          (around[0].dx[term] - around[1].dx[term] + around[2].dy[term] - around[3].dy[term]) / (2 * step),
          WithinAbs(medium.epsilon * medium.mu / site.patch.slowness() * laplacian[term], tolerance));
    }
  }
}

TEST_CASE("a small disc takes the uniform field that electrostatics gives it") {
  const double radius = GENERATE(0.01, 0.7, 2.5);
  const Site site({Curve::circle(center, radius)}, {{1, 1}, {1, 12}});
  constexpr int x = taylor_index(1, 0);
  CHECK_THAT(site.at(center + radius * Point{0.3, 0.6}).dx[x],
             WithinAbs(24.0 / 13, 1e-5 / std::min(radius, 0.1)));
  CHECK_THAT(site.at(center + radius * Point{2, 0}).value[x], WithinAbs(radius * (2 + 11.0 / 26), 1e-5));
}

TEST_CASE("toward a right angle the solution goes as the power that the wedge's determinant gives") {
  const double ratio = GENERATE(2.0, 12.0, 80.0);
  const Site site({wedge(pi / 2)}, {{1, 1}, {1, 1 / ratio}});
  const auto along_bisector = [&](double r) {
    return site.at(center - Point{r, 0}).value[taylor_index(1, 0)];
  };
  const double power =
      std::log2((along_bisector(0.4) - along_bisector(0.2)) / (along_bisector(0.2) - along_bisector(0.1)));
  CHECK_THAT(power, WithinAbs(2 / pi * std::acos((ratio - 1) / (2 * (ratio + 1))), 5e-3));
}

}  // namespace
}  // namespace seamwave::patch
