#include "schemes/conservative/design/certifier.hpp"

#include <algorithm>
#include <complex>
#include <limits>
#include <numeric>

#include "algebra/definiteness.hpp"

namespace seamwave::schemes::conservative {

namespace {

/// R has the constants in its null space, so it is tested with this much of its diagonal added.
constexpr double rounding = 1e-12;

/// A group with more members is checked in tiles.
constexpr std::size_t most_members_at_once = 8192;
constexpr int most_failures_of_tile = 9;

std::vector<grid::Node> joined(const std::vector<std::vector<grid::Node>>& lists) {
  std::vector<grid::Node> all;
  for (const auto& nodes : lists) all.insert(all.end(), nodes.begin(), nodes.end());
  return all;
}

NodeSet zone_around(const grid::Lattice& lattice, const NodeSet& band) {
  std::vector<grid::Node> nodes;
  for (int k = 0; k < band.size(); ++k) {
    // A node with a band node on its left adds only the right end of each row of the diamond.
    const bool follows = k > 0 && band[k - 1].j == band[k].j && band[k - 1].i + 1 == band[k].i;
    for (int dj = -2; dj <= 2; ++dj) {
      const int width = 2 - std::abs(dj);
      for (int di = follows ? width : -width; di <= width; ++di)
        nodes.push_back({band[k].i + di, band[k].j + dj});
    }
  }
  return {lattice, nodes};
}

}  // namespace

Certifier::Certifier(const Model& model, const Band& band, const SubpixelAveraging& averaged, double step,
                     const schedule::Workers& workers)
    : model_(model),
      band_(band),
      averaged_(averaged),
      workers_(workers),
      step_(step),
      tiles_(model.lattice),
      groups_(band.members.size()) {
  const NodeSet zone = zone_around(model.lattice, band.nodes);
  constexpr int batch = 4096;
  for (int first = 0; first < zone.size(); first += batch) {
    std::vector<std::vector<std::pair<int, Member>>> by_node(std::min(batch, zone.size() - first));
    workers.for_each(by_node.size(),
                     [&](std::size_t k) { by_node[k] = members_at(zone[first + static_cast<int>(k)]); });
    for (const auto& members : by_node) {
      for (const auto& [group, member] : members) {
        groups_[group].members.push_back(member);
        for (const auto& other : members) {
          if (other.first != group) groups_[group].neighbours.insert(other.first);
        }
      }
    }
  }
  for (Group& group : groups_) {
    if (group.members.size() <= most_members_at_once || model.revision == Revision::release_1) continue;
    for (int k = 0; k < std::ssize(group.members); ++k) {
      for (const int tile : tiles_.near(position_of(group.members[k].node)))
        group.tiles[tile].members.push_back(k);
    }
  }
}

std::vector<std::pair<int, Certifier::Member>> Certifier::members_at(grid::Node node) const {
  constexpr int no_group = std::numeric_limits<int>::max();
  const int band_node = band_.nodes.find(node);
  const auto around =
      band_node == NodeSet::absent ? band_.nodes.find_around(node) : band_.neighbours[band_node];
  const auto group_at = [&](int point) {
    return around[point] == NodeSet::absent ? no_group : band_.groups[around[point]];
  };

  std::vector<std::pair<int, Member>> members;
  const auto member_of = [&](int group) -> Member& {
    const auto found = std::ranges::find(members, group, &std::pair<int, Member>::first);
    return (found != members.end()
                ? *found
                : members.emplace_back(group, Member{node, band_node, group == group_at(center_point)}))
        .second;
  };
  if (band_node != NodeSet::absent) {
    member_of(group_at(center_point)).per_mass = 1;
    const auto is_alone = [&](int other) {
      return other == NodeSet::absent || band_.groups[other] == members[0].first;
    };
    if (std::ranges::all_of(around, is_alone)) {
      members[0].second.row = averaged_.row(band_node);
      return members;
    }
  }

  double all_shares = 0;
  averaged_.for_each_element(node, [&](const SubpixelAveraging::Element& element) {
    all_shares += element.share;
    std::array<int, 4> groups{no_group, no_group, no_group, no_group};
    std::ranges::transform(element.points, groups.begin(), group_at);
    std::ranges::sort(groups);
    auto count =
        std::ranges::find(groups.begin(), std::ranges::unique(groups).begin(), no_group) - groups.begin();
    // Release 1 gave it whole to the first group, which a mirror makes the last.
    if (model_.revision == Revision::release_1) count = std::min<std::ptrdiff_t>(count, 1);
    for (const int group : std::span(groups).first(count)) {
      const double part = 1 / static_cast<double>(count);
      Member& member = member_of(group);
      for (std::size_t k = 0; k < element.points.size(); ++k)
        member.row[element.points[k]] += part * element.entries[k];
      member.fixed += part * element.share;
    }
  });
  // Each group gets its elements' shares, and an equal part of what the mass has to spare.
  for (auto& [group, member] : members) {
    member.per_mass = 1 / static_cast<double>(members.size());
    member.fixed -= member.per_mass * all_shares;
  }
  return members;
}

std::vector<int> Certifier::check_definite(const std::vector<Member>& members, const std::vector<Row>& matrix,
                                           const BandRows& rows, bool upper) const {
  // A Bloch phase makes R Hermitian; A + i B is definite when the real matrix [A -B; B A] is.
  const int size = static_cast<int>(matrix.size());
  const bool is_complex = model_.lattice.is_bloch();
  std::vector<algebra::SparseEntry> entries;
  entries.reserve(matrix.size() * (center_point + 1));
  for (int place = 0; place < size; ++place) {
    const Member& member = members[place];
    const auto& [row, columns] = matrix[place];
    const double mass = member.band_node == NodeSet::absent ? medium_at(model_, member.node).epsilon
                                                            : rows.masses[member.band_node];
    const double diagonal = upper ? member.fixed + member.per_mass * 4 * mass / (step_ * step_)
                                  : rounding * std::abs(row[center_point]);
    for (int point = 0; point < band_points; ++point) {
      const int column = columns[point];
      if (column == NodeSet::absent || (row[point] == 0 && point != center_point)) continue;
      const std::complex<double> value =
          (upper ? -row[point] : row[point]) * model_.lattice.factor_of(neighbour_of(member.node, point)) +
          (point == center_point ? diagonal : 0);
      if (column <= place) entries.push_back({place, column, value.real()});
      if (is_complex && column <= place) entries.push_back({size + place, size + column, value.real()});
      if (value.imag() != 0) entries.push_back({size + place, column, value.imag()});
    }
  }
  return algebra::find_indefinite_places(is_complex ? 2 * size : size, entries);
}

StiffnessRow Certifier::designed_row(const Member& member, const BandRows& rows) const {
  StiffnessRow row = member.row;
  for (int point = 0; point < band_points && member.is_own; ++point)
    row[point] += rows.stiffness[member.band_node][point] - averaged_.row(member.band_node)[point];
  return row;
}

std::vector<Certifier::Member> Certifier::share_of(const Group& group, int tile, const BandRows& rows) const {
  // The pairs that stiffen R fade out more slowly than those that soften it, so they hold the tile's rim.
  constexpr int reach = OverlappingTiles::Fades::reach;
  static_assert(reach == kernels::reach);
  std::vector<Member> shares;
  shares.reserve(group.tiles.at(tile).members.size());
  for (const int index : group.tiles.at(tile).members) {
    Member share = group.members[index];
    const StiffnessRow row = designed_row(share, rows);
    const auto [x, y] = tiles_.fades_about(tile, position_of(share.node));
    const double own_weight = x.slow[reach] * y.slow[reach];
    share.is_own = false;
    share.row = {};
    double stiffness = 0;
    double stiffness_taken = 0;
    for (int point = 0; point < band_points; ++point) {
      if (point == center_point || row[point] == 0) continue;
      const int i = reach + band_offsets[point].i;
      const int j = reach + band_offsets[point].j;
      share.row[point] = row[point] * (row[point] < 0 ? x.slow[i] * y.slow[j] : x.quick[i] * y.quick[j]);
      share.row[center_point] -= share.row[point];
      stiffness -= std::min(row[point], 0.0);
      stiffness_taken -= std::min(share.row[point], 0.0);
    }
    // The diagonal that bounds R, and the rounding in a row's sum, are dealt out as the stiffness is.
    const double weight = stiffness > 0 ? stiffness_taken / stiffness : own_weight;
    share.row[center_point] += weight * std::accumulate(row.begin(), row.end(), 0.0);
    share.fixed *= weight;
    share.per_mass *= weight;
    if (share.row != StiffnessRow{}) shares.push_back(share);
  }
  return shares;
}

std::vector<grid::Node> Certifier::check_tiles(Group& group, const BandRows& rows) const {
  std::vector<int> open;
  for (const auto& [number, tile] : group.tiles) {
    if (tile.has_passed) continue;
    // Its rows are by now the averaged ones, for which only the whole group's proof is sure to hold.
    if (tile.failures == most_failures_of_tile) {
      group.tiles.clear();
      return check(group.members, rows);
    }
    open.push_back(number);
  }
  std::vector<std::vector<grid::Node>> found(open.size());
  workers_.for_each(open.size(), [&](std::size_t k) {
    found[k] = check(share_of(group, open[k], rows), rows);
    Tile& tile = group.tiles.at(open[k]);
    tile.has_passed = found[k].empty();
    tile.failures = tile.has_passed ? 0 : tile.failures + 1;
  });
  return joined(found);
}

std::vector<grid::Node> Certifier::check(const std::vector<Member>& members, const BandRows& rows) const {
  std::vector<grid::Node> nodes;
  nodes.reserve(members.size());
  for (const Member& member : members) nodes.push_back(member.node);
  const NodeSet numbering(model_.lattice, nodes);
  std::vector<Row> matrix(nodes.size());
  workers_.for_each(matrix.size(), [&](std::size_t place) {
    matrix[place] = {designed_row(members[place], rows), numbering.find_around(members[place].node)};
  });

  std::vector<grid::Node> failures;
  const grid::NodeRange domain = model_.lattice.updated(Component::z);
  for (std::size_t place = 0; place < matrix.size(); ++place) {
    const Member& member = members[place];
    const auto& [row, columns] = matrix[place];
    bool is_sound = member.band_node == NodeSet::absent || rows.masses[member.band_node] > 0;
    for (int point = 0; point < band_points; ++point) {
      if (row[point] == 0) continue;
      // Only a node beyond a Dirichlet wall has no row to answer.
      const bool is_member = columns[point] != NodeSet::absent;
      if (!is_member &&
          !domain.contains(model_.lattice.fold(Component::z, neighbour_of(member.node, point)).node))
        continue;
      const double answer =
          is_member ? matrix[columns[point]].entries[way_back(model_.lattice, member.node, point)] : 0;
      is_sound = is_sound && std::abs(row[point] - answer) <= 1e-12 * std::abs(row[center_point]);
    }
    if (!is_sound) failures.push_back(member.node);
  }
  if (!failures.empty()) return failures;

  std::array<std::vector<int>, 2> places;
  workers_.for_each(2, [&](std::size_t k) { places[k] = check_definite(members, matrix, rows, k == 1); });
  for (const std::vector<int>& found : places) {
    for (const int place : found) failures.push_back(nodes[place % nodes.size()]);
  }
  return failures;
}

void Certifier::check_with_neighbours(const BandRows& rows,
                                      std::vector<std::vector<grid::Node>>& found) const {
  // Such a matrix is wide, and one of more rows would take longer than the repair.
  constexpr std::size_t most_members = 20000;
  std::vector<bool> is_taken(groups_.size());
  for (std::size_t first = 0; first < groups_.size(); ++first) {
    if (is_taken[first] || groups_[first].has_passed) continue;
    is_taken[first] = true;
    std::vector<std::size_t> cluster{first};
    std::size_t size = 0;
    for (std::size_t k = 0; k < cluster.size(); ++k) {
      const Group& group = groups_[cluster[k]];
      size += group.members.size();
      for (const int other : group.neighbours) {
        if (is_taken[other] || (group.has_passed && groups_[other].has_passed)) continue;
        is_taken[other] = true;
        cluster.push_back(other);
      }
    }
    if (cluster.size() == 1 || size > most_members) continue;
    std::map<std::pair<int, int>, Member> sums;
    for (const std::size_t group : cluster) {
      for (const Member& member : groups_[group].members) {
        Member& sum = sums.try_emplace({member.node.j, member.node.i}, Member{member.node, member.band_node})
                          .first->second;
        sum.is_own = sum.is_own || member.is_own;
        for (int point = 0; point < band_points; ++point) sum.row[point] += member.row[point];
        sum.fixed += member.fixed;
        sum.per_mass += member.per_mass;
      }
    }
    std::vector<Member> whole;
    whole.reserve(sums.size());
    for (const auto& [place, sum] : sums) whole.push_back(sum);
    for (const std::size_t group : cluster) found[group].clear();
    found[first] = check(whole, rows);
  }
}

std::vector<grid::Node> Certifier::find_failures(const BandRows& rows) {
  std::vector<std::vector<grid::Node>> found(groups_.size());
  workers_.for_each(groups_.size(), [&](std::size_t k) {
    Group& group = groups_[k];
    if (!group.has_passed)
      found[k] = group.tiles.empty() ? check(group.members, rows) : check_tiles(group, rows);
    group.has_passed = found[k].empty();
  });
  if (model_.revision != Revision::release_1) check_with_neighbours(rows, found);
  return joined(found);
}

void Certifier::reopen(std::span<const int> band_nodes) {
  // A node's mass counts in its neighbours' groups too.
  for (const int node : band_nodes) {
    const std::vector<int> near = tiles_.near(position_of(band_.nodes[node]));
    for (const int other : band_.neighbours[node]) {
      if (other == NodeSet::absent) continue;
      Group& group = groups_[band_.groups[other]];
      group.has_passed = false;
      for (const int number : near) {
        if (const auto tile = group.tiles.find(number); tile != group.tiles.end())
          tile->second.has_passed = false;
      }
    }
  }
}

}  // namespace seamwave::schemes::conservative
