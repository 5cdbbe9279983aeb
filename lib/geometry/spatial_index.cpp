#include "geometry/spatial_index.hpp"

// Boost.Geometry 1.74 includes a header that the same release of Boost deprecates.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry.hpp>
#include <boost/geometry/geometries/register/box.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/cartesian/point_in_poly_franklin.hpp>
#include <boost/iterator/function_output_iterator.hpp>
#include <limits>
#include <utility>

#include "geometry/plane.hpp"

BOOST_GEOMETRY_REGISTER_POINT_2D(seamwave::Point, double, boost::geometry::cs::cartesian, x, y)
BOOST_GEOMETRY_REGISTER_BOX(seamwave::Box, seamwave::Point, low, high)

namespace seamwave::geometry {

namespace bg = boost::geometry;

struct BoxIndex::Tree {
  using Entry = std::pair<Box, int>;
  explicit Tree(const std::vector<Entry>& entries) : packed(entries) {}
  // Packing builds the tree, so the rule for splitting is unused. Queries are small, and suit small nodes.
  bg::index::rtree<Entry, bg::index::linear<8>> packed;
};

BoxIndex::BoxIndex(const std::vector<Box>& boxes) {
  std::vector<Tree::Entry> entries;
  entries.reserve(boxes.size());
  for (const Box& box : boxes) entries.emplace_back(box, static_cast<int>(entries.size()));
  tree_ = std::make_shared<const Tree>(entries);
}

std::vector<int> BoxIndex::overlapping(const Box& box) const {
  std::vector<int> found;
  const auto keep = [&](const Tree::Entry& entry) {
    if (found.empty()) found.reserve(16);
    found.push_back(entry.second);
  };
  tree_->packed.query(bg::index::intersects(box), boost::make_function_output_iterator(keep));
  return found;
}

std::optional<int> BoxIndex::nearest(Point p) const {
  Tree::Entry found;
  if (tree_->packed.query(bg::index::nearest(p, 1), &found) == 0) return std::nullopt;
  return found.second;
}

struct Polygon::Ring {
  bg::model::ring<Point, /*ClockWise=*/false> vertices;  ///< the first is repeated at the end
};

Polygon::Polygon(const std::vector<Point>& vertices) {
  auto ring = std::make_shared<Ring>();
  ring->vertices.assign(vertices.begin(), vertices.end());
  ring->vertices.push_back(vertices.front());
  std::vector<Box> boxes;
  boxes.reserve(vertices.size());
  bg::for_each_segment(ring->vertices,
                       [&](const auto& edge) { boxes.push_back(box_of(edge.first, edge.second)); });
  edges_ = BoxIndex(boxes);
  ring_ = std::move(ring);
}

Box Polygon::envelope() const { return bg::return_envelope<Box>(ring_->vertices); }

double Polygon::signed_area() const {
  // About a vertex, so that a small polygon far from the origin keeps its digits.
  auto centred = ring_->vertices;
  for (Point& vertex : centred) vertex = vertex - ring_->vertices.front();
  return bg::area(centred);
}

Polygon::Scan Polygon::scan(Point tip, double tolerance, const std::function<double(int)>& margin) const {
  struct Band {
    double low;
    double high;
    int edge;
  };
  const auto& vertices = ring_->vertices;
  Scan scan{.edges = edges_near(grown({{std::numeric_limits<double>::lowest(), tip.y}, tip}, tolerance))};
  std::vector<Band> bands;
  bands.reserve(scan.edges.size());
  for (const int edge : scan.edges) {
    const Point from = vertices[edge];
    const Point way = vertices[edge + 1] - from;
    const double reach = margin(edge);
    const auto x_at = [&](double offset) {
      const double share = way.y != 0 ? (tip.y + offset - from.y) / way.y : offset > 0 ? 1 : 0;
      return from.x + std::clamp(share, 0.0, 1.0) * way.x;
    };
    const auto [low, high] = std::minmax({x_at(-reach), x_at(reach)});
    bands.push_back({low - reach, high + reach, edge});
  }
  std::ranges::sort(bands, {}, &Band::low);

  // bg::within would walk every edge for each point. Its strategy takes one edge at a time, and an edge says
  // the same of every point beyond its zone, so one state serves the whole line. Franklin's test is the one
  // of Boost's that has no tolerance, and so takes edges of any length. Its ray runs right, so x is reversed.
  using Strategy = bg::strategy::within::franklin<Point>;
  const auto reversed = [](Point p) { return Point{-p.x, p.y}; };
  Strategy::state_type state;
  for (int next = 0; next < std::ssize(bands);) {
    Scan::Zone zone{.low = bands[next].low, .high = bands[next].high, .first = next};
    for (; next < std::ssize(bands) && bands[next].low <= zone.high; ++next)
      zone.high = std::max(zone.high, bands[next].high);
    zone.last = next;
    for (int k = zone.first; k < zone.last; ++k) {
      const int edge = scan.edges[k] = bands[k].edge;
      Strategy::apply(reversed({zone.high, tip.y}), reversed(vertices[edge]), reversed(vertices[edge + 1]),
                      state);
    }
    zone.inside_after = Strategy::result(state) > 0;
    scan.zones.push_back(zone);
  }
  return scan;
}

}  // namespace seamwave::geometry
