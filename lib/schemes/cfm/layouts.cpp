#include "schemes/cfm/layouts.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/plane.hpp"

namespace seamwave::schemes::cfm {

namespace {

/// Keeps a node on a patch's edge from coming and going with the rounding of the user's units.
constexpr double slack = 1e-7;

/// It holds the nodes on its high edges, and not those on its low ones.
Box half_open_square(Point center, double side) {
  return geometry::square_about(center + Point{slack, slack}, side / 2);
}

/// With the nodes on all four edges, the mirror image of a scene has the mirror image of its samples.
Box square_of_samples(const Model& model, Point center, double side) {
  return model.revision == Revision::release_1 ? half_open_square(center, side)
                                               : geometry::square_about(center, side / 2 + slack);
}

/// The length along an interface between two of its points, the short way round.
double arc_between(const geometry::Interface& interface, double a, double b) {
  const double apart = std::abs(a - b);
  return interface.closed ? std::min(apart, interface.length - apart) : apart;
}

/// The rule on the interfaces in a square. A closed curve that lies whole in it has no ends there, so it is
/// cut at the centre and opposite it, and not where its outline happens to start.
std::vector<geometry::InterfacePoint> rule_about(const Model& model, const geometry::InterfacePoint& center,
                                                 double side, int count) {
  const geometry::Interface& own = model.geometry.interfaces()[center.interface];
  std::vector<geometry::InterfacePoint> points;
  const auto add = [&](int interface, double from, double to) {
    std::ranges::copy(model.geometry.quadrature(interface, from, to, count), std::back_inserter(points));
  };
  for (const auto& [interface, from, to] :
       model.geometry.stretches(geometry::square_about(center.at, side / 2))) {
    if (interface == center.interface && own.closed && to - from > own.length - slack &&
        model.revision != Revision::release_1) {
      add(interface, center.arc - own.length / 2, center.arc);
      add(interface, center.arc, center.arc + own.length / 2);
    } else {
      add(interface, from, to);
    }
  }
  return points;
}

/// There are no nodes to sample beyond a prescribed wall, so a square that would cross one is moved inside.
double clear_of_walls(const grid::Axis& axis, double center, double side) {
  const double margin = std::min(side, static_cast<double>(axis.cells)) / 2;
  return axis.wall == grid::Wall::prescribed ? std::clamp(center, margin, axis.cells - margin) : center;
}

}  // namespace

LayoutMaker::LayoutMaker(const Model& model, const patch::Parameters& parameters, double h_time)
    : model_(model), parameters_(parameters), h_time_(h_time) {}

patch::Side LayoutMaker::side_of(Point center, int region) const {
  patch::Side side{&model_.materials[region], region, static_cast<bool>(model_.volume_source.general)};
  for (const auto& term : model_.volume_source.terms) {
    for (const auto& [at, weight] : parameters_.volume_points(center)) {
      const Fields source = term.profile({at, region});
      side.has_source = side.has_source || source.x != 0 || source.y != 0 || source.z != 0;
    }
  }
  return side;
}

void LayoutMaker::add_samples(patch::Layout& layout, const Box& square) const {
  for (const Component component : grid::all_components) {
    const Point low = square.low - grid::position_of(component, {});
    const Point high = square.high - grid::position_of(component, {});
    for (int j = static_cast<int>(std::ceil(low.y)); j <= high.y; ++j) {
      for (int i = static_cast<int>(std::ceil(low.x)); i <= high.x; ++i) {
        const grid::Node stored = model_.lattice.fold(component, {i, j}).node;
        if (!model_.lattice.updated(component).contains(stored)) continue;
        const int medium = model_.medium_of(model_.regions.at(component, stored));
        for (int side = 0; side < static_cast<int>(layout.sides.size()); ++side) {
          if (medium != model_.media[layout.sides[side].region]) continue;
          layout.samples.push_back({side, component, grid::position_of(component, {i, j}),
                                    component == Component::z ? 0 : h_time_});
        }
      }
    }
  }
}

patch::Layout LayoutMaker::on_interface(const geometry::InterfacePoint& center) const {
  patch::Layout layout{center.at,
                       {side_of(center.at, center.inner_region), side_of(center.at, center.outer_region)}};
  layout.interface = rule_about(model_, center, parameters_.side, parameters_.degree + 3);
  const Point middle{clear_of_walls(model_.lattice.x(), center.at.x, parameters_.side),
                     clear_of_walls(model_.lattice.y(), center.at.y, parameters_.side)};
  add_samples(layout, square_of_samples(model_, middle, parameters_.side));

  // Another curve, or a far part of this one, may pass through the square. The fields beyond it continue to
  // other polynomials, so it and they are left out.
  const auto is_foreign = [&](const geometry::InterfacePoint& point) {
    return point.interface != center.interface || arc_between(model_.geometry.interfaces()[center.interface],
                                                              point.arc, center.arc) > 1.5 * parameters_.side;
  };
  if (std::erase_if(layout.interface, is_foreign) > 0) {
    std::erase_if(layout.samples, [&](const patch::Sample& sample) {
      return std::ranges::any_of(model_.geometry.crossings(center.at, sample.at), is_foreign,
                                 &geometry::Crossing::point);
    });
  }
  return layout;
}

patch::Layout LayoutMaker::on_embedded_boundary(Point center) const {
  const Box& box = *model_.embedded_boundary;
  const Box square = geometry::square_about(center, parameters_.side / 2);
  patch::Layout layout{center, {side_of(center, 0)}};
  const auto add_edge = [&](double Point::*along, double Point::*across, double level, double direction) {
    if (level < square.low.*across || level > square.high.*across) return;
    const double from = std::max(box.low.*along, square.low.*along);
    const double to = std::min(box.high.*along, square.high.*along);
    for (const auto& gauss : geometry::gauss_rule(parameters_.degree + 1, from, to)) {
      geometry::InterfacePoint& point = layout.interface.emplace_back();
      point.at.*along = gauss.at;
      point.at.*across = level;
      point.normal.*across = direction;
      point.weight = gauss.weight;
    }
  };
  add_edge(&Point::x, &Point::y, box.low.y, -1);
  add_edge(&Point::x, &Point::y, box.high.y, 1);
  add_edge(&Point::y, &Point::x, box.low.x, -1);
  add_edge(&Point::y, &Point::x, box.high.x, 1);
  return layout;
}

patch::Layout LayoutMaker::within_region(Point center, int region) const {
  patch::Layout layout{center, {side_of(center, region)}};
  add_samples(layout, square_of_samples(model_, center, parameters_.side));
  if (model_.geometry.nearest(center, parameters_.side)) {
    std::erase_if(layout.samples, [&](const patch::Sample& sample) {
      return model_.geometry.crossings(center, sample.at).size() > 1;
    });
  }
  return layout;
}

std::vector<geometry::InterfacePoint> spaced_along(const Model& model, int interface, double spacing) {
  const double length = model.geometry.interfaces()[interface].length;
  const bool is_closed = model.geometry.interfaces()[interface].closed;
  // Round a closed curve, a multiple of 4 follows it through the turns of the square. An open one ends far
  // beyond the walls, and is spaced from its middle, so that the points stay when the domain grows.
  const int multiple = is_closed ? 4 : 2;
  const int count = multiple * std::max(1, static_cast<int>(std::ceil(length / multiple / spacing - 1e-6)));
  const double step = is_closed ? length / count : spacing;
  const double first = is_closed ? model.geometry.anchor(interface) : (length - count * step) / 2;
  std::vector<geometry::InterfacePoint> points;
  points.reserve(count);
  for (int k = 0; k < count; ++k)
    points.push_back(model.geometry.point_on(interface, first + (k + 0.5) * step));
  return points;
}

SampleAddress address_of(const grid::Lattice& lattice, const patch::Sample& sample, Point shift) {
  const Point index = sample.at + shift - grid::position_of(sample.component, {});
  const auto [node, sign] = lattice.fold(
      sample.component, {static_cast<int>(std::lround(index.x)), static_cast<int>(std::lround(index.y))});
  const auto offset = grid::number_of(sample.component) * lattice.array_size() + lattice.offset(node);
  return {static_cast<std::uint32_t>(offset), sign, sample.component, node};
}

}  // namespace seamwave::schemes::cfm
