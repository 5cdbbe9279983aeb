// Interfaces are short, since their set-up is most of a scene's cost.
#include <numbers>

#include "geometry/fillet.hpp"
#include "verify/invariants/stage.hpp"

namespace seamwave::verify::invariants {

namespace {

using geometry::Coordinate;

enum class Layout { empty, island, across_wall, overlap, substrate, guide };
constexpr auto layout_names = std::to_array<std::string_view>(
    {"no shape", "island", "shape across a wall", "overlapping shapes", "substrate", "guide"});
constexpr auto kind_names =
    std::to_array<std::string_view>({"circle", "ellipse", "rectangle", "polygon", "spline"});
constexpr std::string_view rounded = "rounded corners";
constexpr auto material_names = std::to_array<std::string_view>({"epsilon", "mu", "epsilon and mu"});

/// In cells: no small figure reaches farther from its centre.
constexpr double reach = 3.5;

class FigureDrawer {
 public:
  FigureDrawer(const Stage& stage, Random& random, Sketch& sketch)
      : stage_(stage), random_(random), sketch_(sketch) {}

  void draw() {
    Layout layout{};
    Coordinate axis{};
    do {
      layout = random_.among({Layout::empty, Layout::island, Layout::island, Layout::island,
                              Layout::across_wall, Layout::across_wall, Layout::overlap, Layout::substrate,
                              Layout::substrate, Layout::guide});
      axis = geometry::coordinates[random_.below(2)];
    } while (!fits(layout, axis));
    sketch_.features.emplace_back(layout_names[static_cast<std::size_t>(layout)]);
    switch (layout) {
      case Layout::empty:
        return;
      case Layout::island:
        return add(small_figure(free_center()));
      case Layout::across_wall:
        return add(across_wall(axis));
      case Layout::overlap: {
        const Point center = free_center();
        add(small_figure(center));
        return add(
            small_figure(center + stage_.cell * Point{random_.between(-2, 2), random_.between(-2, 2)}));
      }
      case Layout::substrate:
        return add(substrate(axis));
      case Layout::guide:
        return add(guide(axis));
    }
  }

 private:
  [[nodiscard]] bool has_plane_wave() const {
    return stage_.combination.source == SourceKind::plane && !stage_.is_careless;
  }

  /// `axis` is normal to the wall that is crossed, or to a substrate or a guide.
  [[nodiscard]] bool fits(Layout layout, Coordinate axis) const {
    switch (layout) {
      case Layout::empty:
      case Layout::island:
        return true;
      case Layout::across_wall:
        return !absorbs(stage_.wall(axis));
      case Layout::overlap:
        return stage_.takes_corners();
      case Layout::substrate:
        return !has_plane_wave();
      case Layout::guide:
        return !has_plane_wave() || !absorbs(stage_.wall(geometry::other_than(axis)));
    }
    return false;
  }

  /// A plane wave needs 8 cells between a shape and the layers, and the paper's schemes 2 between a shape and
  /// its image. Two more allow for the second of two shapes.
  double free_coordinate(Coordinate axis) {
    const double margin = reach + (has_plane_wave() && absorbs(stage_.wall(axis)) ? 10.1 : 1.1);
    const double half =
        std::max(0.3 * stage_.cell,
                 (stage_.interior.high.*axis - stage_.interior.low.*axis) / 2 - margin * stage_.cell);
    const double at = sketch_.domain().center.*axis + random_.between(-half, half);
    return stage_.placed(at, axis, random_);
  }
  Point free_center() { return {free_coordinate(&Point::x), free_coordinate(&Point::y)}; }

  Figure small_figure(Point center) {
    using Kind = Figure::Kind;
    const Kind kind = stage_.takes_corners() && random_.one_in(2)
                          ? random_.among({Kind::rectangle, Kind::polygon})
                          : random_.among({Kind::circle, Kind::ellipse, Kind::spline});
    sketch_.features.emplace_back(kind_names[static_cast<std::size_t>(kind)]);
    const double radius = stage_.cell * random_.between(2, 3);
    sketch_.least_radius = std::min(sketch_.least_radius, radius);
    Figure figure{.kind = kind, .center = center, .size = {radius, radius}};
    if (kind == Kind::ellipse || kind == Kind::rectangle) figure.angle = random_.between(0, 180);
    if (kind == Kind::ellipse) figure.size.y *= random_.between(0.7, 1);
    if (kind == Kind::rectangle) figure.size = {1.6 * radius, radius * random_.between(0.8, 1.6)};
    if (kind == Kind::rectangle && stage_.is_aligned) {
      figure.size = stage_.cell * Point{2.0 + random_.below(4), 2.0 + random_.below(3)};
      figure.angle = 0;
    }
    const int count = kind == Kind::polygon ? 3 + random_.below(3) : kind == Kind::spline ? 6 : 0;
    const double unevenness = kind == Kind::polygon ? 0.3 : 0.1;
    const double start = random_.between(0, 1);
    for (int k = 0; k < count; ++k) {
      const double angle = 2 * std::numbers::pi * (start + (k + random_.between(0, unevenness)) / count);
      const double distance = radius * random_.between(1.1 - unevenness, 1.1);
      figure.points.push_back(center + distance * Point{std::cos(angle), std::sin(angle)});
    }
    if (kind == Kind::rectangle || kind == Kind::polygon) round_corners(figure);
    return figure;
  }

  /// One time in three; and then, one time in three, as far as the edges allow. It draws from a stream of its
  /// own, which leaves the rest of the scene as it is without.
  void round_corners(Figure& figure) {
    Random random(~Random(random_).bits());
    if (!random.one_in(3)) return;
    const double largest = figure.kind == Figure::Kind::rectangle
                               ? std::min(figure.size.x, figure.size.y) / 2
                               : (1 - 1e-9) * geometry::largest_fillet(figure.points);
    figure.round = largest * (random.one_in(3) ? 1 : random.between(0.2, 1));
    sketch_.features.emplace_back(rounded);
  }

  Figure across_wall(Coordinate axis) {
    Point center = free_center();
    center.*axis = random_.among({stage_.whole.low, stage_.whole.high}).*axis;
    // Only a circle about a point of a conducting wall makes no corner with its image.
    if (stage_.wall(axis) == Wall::pec && !stage_.takes_corners()) {
      sketch_.has_ties = true;
      sketch_.least_radius = stage_.cell * random_.between(2, 3);
      return {.center = center, .size = {sketch_.least_radius, sketch_.least_radius}};
    }
    center.*axis += stage_.cell * random_.between(-1.5, 1.5);
    return small_figure(center);
  }

  /// A strip from `low` to `high` along `axis`, which passes both walls of the other axis.
  Figure strip(Coordinate axis, double low, double high) {
    low = stage_.placed(low, axis, random_);
    high = stage_.placed(high, axis, random_);
    // Patches at even steps along a straight line stand in a fixed relation to the nodes.
    sketch_.has_ties = sketch_.has_ties || stage_.combination.scheme != Scheme::conservative;
    Figure figure{.kind = Figure::Kind::rectangle,
                  .center = sketch_.domain().center,
                  .size = 3 * sketch_.domain().size};
    figure.center.*axis = (low + high) / 2;
    figure.size.*axis = high - low;
    return figure;
  }

  Figure substrate(Coordinate axis) {
    const double surface = free_coordinate(axis);
    // Past a periodic wall it would come back, so there it ends on the wall.
    const Wall wall = stage_.wall(axis);
    const Box end =
        geometry::grown(stage_.whole, wall == Wall::periodic || wall == Wall::bloch ? 0 : 10 * stage_.cell);
    return random_.one_in(2) ? strip(axis, end.low.*axis, surface) : strip(axis, surface, end.high.*axis);
  }

  Figure guide(Coordinate axis) {
    const double middle = free_coordinate(axis);
    const double half = stage_.cell * random_.between(stage_.takes_corners() ? 0.3 : 1.5, 3);
    return strip(axis, middle - half, middle + half);
  }

  /// Against the background, eps mu is 1.5 to 4 times as great, or up to 12 times, or half.
  void add(Figure figure) {
    const double ratio =
        random_.among({random_.between(1.5, 4), random_.between(1.5, 4), random_.between(4, 12), 0.5});
    const int material = random_.among({0, 0, 1, 2});
    const double share_of_mu = std::array{0.0, 1.0, random_.between(0.2, 0.8)}[material];
    sketch_.features.emplace_back(material_names[material]);
    figure.epsilon = sketch_.domain().background.epsilon({}) * std::pow(ratio, 1 - share_of_mu);
    figure.mu = sketch_.domain().background.mu({}) * std::pow(ratio, share_of_mu);
    sketch_.figures.push_back(std::move(figure));
  }

  const Stage& stage_;
  Random& random_;
  Sketch& sketch_;
};

}  // namespace

void draw_figures(const Stage& stage, Random& random, Sketch& sketch) {
  FigureDrawer(stage, random, sketch).draw();
}

std::vector<std::string> figure_features() {
  std::vector<std::string> names(layout_names.begin(), layout_names.end());
  names.insert(names.end(), kind_names.begin(), kind_names.end());
  names.insert(names.end(), material_names.begin(), material_names.end());
  names.emplace_back(rounded);
  return names;
}

}  // namespace seamwave::verify::invariants
