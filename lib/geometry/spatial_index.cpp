#include "geometry/spatial_index.hpp"

// Boost.Geometry 1.74 includes a header that the same release of Boost deprecates.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry.hpp>
#include <boost/geometry/geometries/register/box.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/geometry/index/rtree.hpp>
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

std::vector<Polygon::ScanHit> Polygon::scan(Point tip, double tolerance) const {
  const Box ray{{std::numeric_limits<double>::lowest(), tip.y}, tip};
  const std::vector<int> edges = edges_near(grown(ray, tolerance));
  std::vector<ScanHit> hits;
  hits.reserve(edges.size());
  for (const int edge : edges) {
    const Point from = ring_->vertices[edge];
    const Point to = ring_->vertices[edge + 1];
    hits.push_back({edge, box_of(from, to), (from.y > tip.y) != (to.y > tip.y)});
  }
  return hits;
}

}  // namespace seamwave::geometry
