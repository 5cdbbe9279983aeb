#include "geometry/sharp_points.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/plane.hpp"

namespace seamwave::geometry {

namespace {

/// Smaller jumps than these change a field by less than the rows' tolerances.
constexpr double least_turn = 1e-4;
constexpr double least_curvature_jump = 1e-3;
/// A polygon with edges of length s that turn by t acts as the smooth curve of the same area, but for a shift
/// of the order of s t^2. None of these lengths is round, so that no tidy shape lies on a threshold.
constexpr double dense_edge = 1.07;
/// Round a tighter bend, polynomials continued across the interface no longer converge over a row.
constexpr double tight_radius = 3.07;
constexpr double bend_step = 0.53;

void add_joints(const Arrangement& geometry, int interface, std::vector<SharpPoint>& points) {
  const Interface& whole = geometry.interfaces()[interface];
  const std::vector<Joint>& joints = geometry.joints(interface);
  for (std::size_t k = 0; k < joints.size(); ++k) {
    const Joint& joint = joints[k];
    const double before = k > 0 ? joints[k - 1].arc : whole.closed ? joints.back().arc - whole.length : 0;
    const double after =
        k + 1 < joints.size() ? joints[k + 1].arc : whole.length + (whole.closed ? joints.front().arc : 0);
    const bool is_dense = std::max(joint.arc - before, after - joint.arc) < dense_edge;
    const bool is_felt = joint.turn > least_turn || joint.curvature_jump > least_curvature_jump;
    if (joint.turn > Corner::sharp_turn || (is_felt && !is_dense))
      points.push_back({joint.at, joint.turn, joint.curvature_jump, interface, joint.arc});
  }
}

/// The steps are a multiple of 4 in number, so that they follow a loop through the turns of the square.
void add_bends(const Arrangement& geometry, const Stretch& smooth, bool is_loop,
               std::vector<SharpPoint>& points) {
  constexpr double inside = 1e-7;
  const double length = smooth.to - smooth.from;
  if (length < 100 * inside) return;
  const int count = 4 * static_cast<int>(std::ceil(length / (4 * bend_step)));
  const auto point_at = [&](double steps) {
    const double arc = steps / count * length;
    return geometry.point_on(smooth.interface,
                             smooth.from + (is_loop ? arc : std::clamp(arc, inside, length - inside)));
  };
  // Over two steps, so that one vertex of a dense polygon is not taken for a bend.
  InterfacePoint behind = point_at(0);
  InterfacePoint here = point_at(1);
  for (int k = 1; k < count + (is_loop ? 1 : 0); ++k) {
    const InterfacePoint ahead = point_at(k + 1);
    const bool is_jagged = std::abs(here.curvature) * length / count > 2;
    if (is_jagged || angle_between(behind.normal, ahead.normal) * tight_radius > 2 * length / count)
      points.push_back({.at = here.at, .is_jagged = is_jagged});
    behind = std::exchange(here, ahead);
  }
}

}  // namespace

std::vector<SharpPoint> find_sharp_points(const Arrangement& geometry) {
  std::vector<SharpPoint> points;
  for (const Corner& corner : geometry.corners()) {
    if (corner.junction) points.push_back({corner.at, corner.turn});
  }
  for (int interface = 0; interface < std::ssize(geometry.interfaces()); ++interface) {
    const Interface& whole = geometry.interfaces()[interface];
    const std::size_t first = points.size();
    add_joints(geometry, interface, points);
    std::vector<double> ends;
    if (!whole.closed) ends.push_back(0);
    for (std::size_t k = first; k < points.size(); ++k) ends.push_back(points[k].arc);
    const bool is_loop = ends.empty();
    if (is_loop) ends.push_back(geometry.anchor(interface));
    ends.push_back(ends.front() + whole.length);
    for (std::size_t k = 0; k + 1 < ends.size(); ++k)
      add_bends(geometry, {interface, ends[k], ends[k + 1]}, is_loop, points);
  }
  return points;
}

}  // namespace seamwave::geometry
