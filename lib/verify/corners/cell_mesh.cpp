// Delaunay refinement: an edge of a piece is split until no node lies in the circle that it spans, which
// makes it an edge of the triangulation, and a triangle that is too large gets a node at its circumcentre.
#include "verify/corners/cell_mesh.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numbers>

#include "seamwave/errors.hpp"

namespace seamwave::verify {

namespace {

using Place = std::complex<double>;
using Edge = std::pair<int, int>;
using Triple = std::array<int, 3>;

/// Places nearer than this are the same.
constexpr double nearness = 1e-11;
constexpr double longest_edge = 0.36;
/// The most that an edge's length may be, over the distance from its middle to a corner that is not on it.
constexpr double widest_view = 1.5;
constexpr double largest_turn = 0.4;
constexpr int most_nodes = 20000;

double cross(Place a, Place b) { return (std::conj(a) * b).imag(); }
Place place_of(Point point) { return {point.x, point.y}; }

/// The shortest of the periodic images of a step.
Place wrapped(Place step) { return step - Place(std::round(step.real()), std::round(step.imag())); }

bool holds(const Piece& piece, Place place) {
  double winding = 0;
  for (std::size_t vertex = 0; vertex < piece.outline.size(); ++vertex) {
    const int chords = piece.outline[vertex].turn == 0 ? 1 : 256;
    const auto view = [&](double k) { return place_of(along_edge(piece, vertex, k / chords)) - place; };
    for (int k = 0; k < chords; ++k) winding += std::arg(view(k + 1) / view(k));
  }
  return std::abs(winding) > std::numbers::pi;
}

class Mesher {
 public:
  explicit Mesher(const std::vector<Piece>& pieces) {
    for (const Place at : {Place(-0.5, -0.5), {0.5, -0.5}, {0.5, 0.5}, {-0.5, 0.5}}) nodes_.push_back({at});
    link({0, 1, 2});
    link({0, 2, 3});
    for (const Piece& piece : pieces) {
      for (const PieceVertex& vertex : piece.outline) add(place_of(vertex.at), true);
    }
    for (int side = 0; side < 4; ++side) add_segment(side, (side + 1) % 4, 0);
    for (const Piece& piece : pieces) {
      for (std::size_t k = 0; k < piece.outline.size(); ++k) {
        const int from = find(place_of(piece.outline[k].at));
        const int to = find(place_of(piece.outline[(k + 1) % piece.outline.size()].at));
        const double turn = piece.outline[k].turn;
        if (turn == 0) {
          add_segment(from, to, 0);
          continue;
        }
        // Halved at once, since another edge may join the same two ends.
        const int middle = add(place_of(along_edge(piece, k, 0.5)), false);
        add_segment(from, middle, turn / 2);
        add_segment(middle, to, turn / 2);
      }
    }
    recover_segments();
    while (refine_triangles()) {
    }
  }

  [[nodiscard]] CellMesh mesh(const std::vector<Piece>& pieces) const {
    CellMesh mesh{nodes_, {}};
    for (int n = 0; n < std::ssize(nodes_); ++n) {
      mesh.nodes[n].left = at(n).real() > 0.5 - nearness ? find(at(n) - 1.0) : n;
      mesh.nodes[n].below = at(n).imag() > 0.5 - nearness ? find(at(n) - Place(0, 1)) : n;
    }
    for (Triple nodes : triangles()) {
      const auto is_corner = [&](int n) { return nodes_[n].is_corner; };
      std::rotate(nodes.begin(), std::ranges::find_if(nodes, is_corner), nodes.end());
      CellMesh::Triangle& triangle = mesh.triangles.emplace_back(CellMesh::Triangle{nodes});
      Place middle = 0;  // of the curved edges' middles
      for (int k = 0; k < 3; ++k) {
        const Edge edge{nodes[k], nodes[(k + 1) % 3]};
        triangle.turns[k] = turn_of(edge);
        middle += along(edge, 0.5) / 3.0;
      }
      for (const Piece& piece : pieces) {
        if (holds(piece, middle)) triangle.epsilon = piece.epsilon;
      }
    }
    return mesh;
  }

 private:
  [[nodiscard]] Place at(int node) const { return nodes_[node].at; }

  /// The number of nodes, if there is none at that place.
  [[nodiscard]] int find(Place place) const {
    const auto is_there = [&](const auto& node) { return std::norm(node.at - place) < nearness * nearness; };
    return static_cast<int>(std::ranges::find_if(nodes_, is_there) - nodes_.begin());
  }

  [[nodiscard]] std::vector<Triple> triangles() const {
    std::vector<Triple> all;
    for (const auto& [edge, c] : apex_) {
      if (edge.first < std::min(edge.second, c)) all.push_back({edge.first, edge.second, c});
    }
    return all;
  }

  [[nodiscard]] double turn_of(Edge edge) const {
    const auto found = segments_.find(std::minmax(edge.first, edge.second));
    if (found == segments_.end()) return 0;
    return edge.first < edge.second ? found->second : -found->second;
  }

  [[nodiscard]] Place along(Edge edge, double t) const {
    return at(edge.first) + (at(edge.second) - at(edge.first)) * along_arc(turn_of(edge), t);
  }

  /// The angle that an edge fills, seen from a place on its left.
  [[nodiscard]] double angle_from(Place place, Edge edge) const {
    return std::arg((at(edge.second) - place) / (at(edge.first) - place));
  }

  [[nodiscard]] bool encroaches(Place place, Edge edge) const {
    const Place a = at(edge.first) - place;
    const Place b = at(edge.second) - place;
    return (std::conj(a) * b).real() < -1e-9 * std::norm(a - b);
  }

  void link(Triple nodes) {
    for (int k = 0; k < 3; ++k) apex_[{nodes[k], nodes[(k + 1) % 3]}] = nodes[(k + 2) % 3];
  }

  void unlink(Triple nodes) {
    for (int k = 0; k < 3; ++k) apex_.erase({nodes[k], nodes[(k + 1) % 3]});
  }

  /// Joins a new node to an edge of its cavity, after widening that by any triangle whose circle holds the
  /// node.
  void join(int node, int a, int b) {
    const bool is_on_edge =
        std::abs(cross(at(b) - at(a), at(node) - at(a))) < nearness * std::abs(at(b) - at(a));
    if (const auto beyond = apex_.find({b, a}); beyond != apex_.end()) {
      const int c = beyond->second;
      if (is_on_edge || angle_from(at(node), {a, b}) + angle_from(at(c), {b, a}) > std::numbers::pi + 1e-9) {
        unlink({b, a, c});
        join(node, a, c);
        join(node, c, b);
        return;
      }
    }
    if (!is_on_edge) link({node, a, b});
  }

  int insert(Place place, bool is_corner) {
    const int node = find(place);
    if (node < std::ssize(nodes_)) {
      nodes_[node].is_corner |= is_corner;
      return node;
    }
    const auto is_left = [&](int a, int b) { return cross(at(b) - at(a), place - at(a)) > -1e-15; };
    const auto home = std::ranges::find_if(apex_, [&](const auto& entry) {
      const auto [a, b] = entry.first;
      return is_left(a, b) && is_left(b, entry.second) && is_left(entry.second, a);
    });
    if (home == apex_.end()) {
      throw InputError(
          fmt::format("a piece reaches ({:.6g}, {:.6g}); keep it within the cell, from -0.5 to 0.5",
                      place.real(), place.imag()));
    }
    const Triple old{home->first.first, home->first.second, home->second};
    nodes_.push_back({place, is_corner});
    unlink(old);
    for (int k = 0; k < 3; ++k) join(node, old[k], old[(k + 1) % 3]);
    return node;
  }

  /// A node on a side of the cell comes with its images.
  int add(Place place, bool is_corner) {
    const bool on_x = std::abs(std::abs(place.real()) - 0.5) < nearness;
    const bool on_y = std::abs(std::abs(place.imag()) - 0.5) < nearness;
    if (on_x) insert(-std::conj(place), is_corner);
    if (on_y) insert(std::conj(place), is_corner);
    if (on_x && on_y) insert(-place, is_corner);
    return insert(place, is_corner);
  }

  /// A straight one is cut at each node on it.
  void add_segment(int a, int b, double turn) {
    for (int n = 0; turn == 0 && n < std::ssize(nodes_); ++n) {
      if (n == a || n == b) continue;
      const Place t = (at(n) - at(a)) / (at(b) - at(a));
      if (t.real() < 0 || t.real() > 1 || std::abs(t.imag() * (at(b) - at(a))) > nearness) continue;
      add_segment(a, n, 0);
      add_segment(n, b, 0);
      return;
    }
    segments_[std::minmax(a, b)] = a < b ? turn : -turn;
  }

  void split(Edge edge) {
    if (nodes_[edge.second].is_corner) std::swap(edge.first, edge.second);
    const double length = std::abs(at(edge.second) - at(edge.first));
    if (length < 1e-7 || std::ssize(nodes_) > most_nodes) {
      throw InputError(
          fmt::format("edges cross or graze near ({:.6g}, {:.6g}); give each a vertex where they meet",
                      at(edge.first).real(), at(edge.first).imag()));
    }
    // Cuts at a power of two from a corner agree on its two edges, which otherwise split each other for ever.
    const bool leaves_corner = nodes_[edge.first].is_corner && !nodes_[edge.second].is_corner;
    const double t = leaves_corner ? std::exp2(std::round(std::log2(length / 2))) / length : 0.5;
    const double turn = turn_of(edge);
    const int node = add(along(edge, t), false);
    segments_.erase(std::minmax(edge.first, edge.second));
    add_segment(edge.first, node, t * turn);
    add_segment(node, edge.second, (1 - t) * turn);
  }

  [[nodiscard]] bool is_too_long(Edge edge) const {
    const int a = edge.first;
    const int b = edge.second;
    const double square = std::norm(at(b) - at(a));
    if (square > longest_edge * longest_edge || (nodes_[a].is_corner && nodes_[b].is_corner)) return true;
    return std::ranges::any_of(nodes_, [&](const CellMesh::Node& node) {
      if (!node.is_corner) return false;
      const double distance = std::norm(wrapped(node.at - (at(a) + at(b)) / 2.0));
      // An end of the edge is half its length from the middle.
      return square > widest_view * widest_view * distance && std::abs(4 * distance / square - 1) > 1e-6;
    });
  }

  [[nodiscard]] bool needs_split(Edge edge) const {
    const Edge back{edge.second, edge.first};
    const auto is_encroached = [&](Edge side) {
      return apex_.contains(side) && encroaches(at(apex_.at(side)), side);
    };
    return std::abs(turn_of(edge)) > largest_turn || (!apex_.contains(edge) && !apex_.contains(back)) ||
           is_encroached(edge) || is_encroached(back);
  }

  void recover_segments() {
    while (true) {
      const auto found =
          std::ranges::find_if(segments_, [&](const auto& entry) { return needs_split(entry.first); });
      if (found == segments_.end()) return;
      const Edge edge = found->first;
      const bool is_straight = found->second == 0;
      // It may only have gained the image of a node on the opposite side.
      if (is_straight) {
        segments_.erase(found);
        add_segment(edge.first, edge.second, 0);
      }
      if (segments_.contains(edge)) split(edge);
    }
  }

  [[nodiscard]] bool is_bad(Triple nodes) const {
    for (int k = 0; k < 3; ++k) {
      const Edge edge{nodes[k], nodes[(k + 1) % 3]};
      const int apex = nodes[(k + 2) % 3];
      // An arc leaves its chord at half its turn, and must keep well inside the triangle's angles.
      const double room = std::min(angle_from(at(edge.first), {edge.second, apex}),
                                   angle_from(at(edge.second), {apex, edge.first}));
      if (room < std::abs(turn_of(edge)) || is_too_long(edge)) return true;
    }
    return false;
  }

  [[nodiscard]] Place circumcentre(Triple nodes) const {
    const Place b = at(nodes[1]) - at(nodes[0]);
    const Place c = at(nodes[2]) - at(nodes[0]);
    return at(nodes[0]) + (std::norm(b) * c - std::norm(c) * b) / Place(0, 2 * cross(b, c));
  }

  /// One pass, from the largest circle down. Returns whether it found any work.
  bool refine_triangles() {
    std::multimap<double, Triple, std::greater<>> bad;
    for (const Triple nodes : triangles()) {
      if (is_bad(nodes)) bad.emplace(std::abs(circumcentre(nodes) - at(nodes[0])), nodes);
    }
    for (const auto& [radius, nodes] : bad) {
      const auto found = apex_.find({nodes[0], nodes[1]});
      if (found == apex_.end() || found->second != nodes[2]) continue;
      const Place centre = circumcentre(nodes);
      const auto segment =
          std::ranges::find_if(segments_, [&](const auto& entry) { return encroaches(centre, entry.first); });
      if (segment == segments_.end()) {
        add(centre, false);
      } else {
        split(segment->first);
      }
      recover_segments();
    }
    return !bad.empty();
  }

  std::vector<CellMesh::Node> nodes_;
  std::map<Edge, int> apex_;         ///< the third node of the triangle to the left of each edge
  std::map<Edge, double> segments_;  ///< the edges to follow, from the lower node, and their turns
};

}  // namespace

CellMesh mesh_of(const std::vector<Piece>& pieces) { return Mesher(pieces).mesh(pieces); }

}  // namespace seamwave::verify
