#include "schemes/conservative/certifier.hpp"

#include <algorithm>
#include <complex>

#include "patch/definiteness.hpp"

namespace seamwave::schemes::conservative {

namespace {

/// R has the constants in its null space, so it is tested with this much of its diagonal added.
constexpr double rounding = 1e-12;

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

Certifier::Certifier(const Model& model, const Band& band, const AveragedScheme& start, double step,
                     const schedule::Workers& workers)
    : model_(model),
      band_(band),
      workers_(workers),
      step_(step),
      zone_(zone_around(model.lattice, band.nodes)),
      band_numbers_(zone_.size()),
      neighbours_(zone_.size()),
      ring_parts_(zone_.size()) {
  workers.for_each(neighbours_.size(), [&](std::size_t k) {
    const grid::Node node = zone_[static_cast<int>(k)];
    band_numbers_[k] = band.nodes.find(node);
    neighbours_[k] = zone_.find_around(node);
    if (band_numbers_[k] != NodeSet::absent) return;
    const AveragedScheme::Split split = start.elements_at(node);
    ring_parts_[k] = {split.touching_band.row, split.clear_of_band.share};
  });
}

const StiffnessRow& Certifier::row_of(int zone_node, const BandRows& rows) const {
  const int number = band_numbers_[zone_node];
  return number == NodeSet::absent ? ring_parts_[zone_node].row : rows.stiffness[number];
}

bool Certifier::is_sound(int zone_node, const BandRows& rows) const {
  const int number = band_numbers_[zone_node];
  if (number != NodeSet::absent && !(rows.masses[number] > 0)) return false;
  const StiffnessRow& row = row_of(zone_node, rows);
  for (int point = 0; point < band_points; ++point) {
    const int other = neighbours_[zone_node][point];
    if (other == NodeSet::absent) continue;
    const int back = way_back(model_.lattice, zone_[zone_node], point);
    if (!(std::abs(row[point] - row_of(other, rows)[back]) <= 1e-13 * std::abs(row[center_point])))
      return false;
  }
  return true;
}

std::vector<Certifier::Group> Certifier::connected_groups(const BandRows& rows) const {
  std::vector<Group> groups;
  std::vector<bool> is_placed(zone_.size());
  for (int seed = 0; seed < zone_.size(); ++seed) {
    if (is_placed[seed]) continue;
    is_placed[seed] = true;
    Group& group = groups.emplace_back(1, seed);
    for (std::size_t next = 0; next < group.size(); ++next) {
      const int node = group[next];
      for (int point = 0; point < band_points; ++point) {
        const int other = neighbours_[node][point];
        if (other == NodeSet::absent || is_placed[other] || row_of(node, rows)[point] == 0) continue;
        is_placed[other] = true;
        group.push_back(other);
      }
    }
  }
  return groups;
}

std::vector<int> Certifier::check(const Group& group, const std::vector<int>& places, const BandRows& rows,
                                  bool upper) const {
  // A Bloch phase makes R Hermitian; A + i B is definite when the real matrix [A -B; B A] is.
  const int size = static_cast<int>(group.size());
  const bool is_complex = model_.lattice.is_bloch();
  std::vector<patch::SparseEntry> entries;
  for (int place = 0; place < size; ++place) {
    const int node = group[place];
    const StiffnessRow& row = row_of(node, rows);
    const int number = band_numbers_[node];
    const double mass =
        number == NodeSet::absent ? medium_at(model_, zone_[node]).epsilon : rows.masses[number];
    const double diagonal =
        upper ? 4 * mass / (step_ * step_) - ring_parts_[node].share : rounding * std::abs(row[center_point]);
    for (int point = 0; point < band_points; ++point) {
      const int other = neighbours_[node][point];
      if (other == NodeSet::absent || (row[point] == 0 && point != center_point)) continue;
      const std::complex<double> value =
          (upper ? -row[point] : row[point]) * model_.lattice.factor_of(neighbour_of(zone_[node], point)) +
          (point == center_point ? diagonal : 0);
      if (places[other] <= place) entries.push_back({place, places[other], value.real()});
      if (is_complex && places[other] <= place)
        entries.push_back({size + place, size + places[other], value.real()});
      if (value.imag() != 0) entries.push_back({size + place, places[other], value.imag()});
    }
  }
  std::vector<int> failures = patch::find_indefinite_places(is_complex ? 2 * size : size, entries);
  for (int& failure : failures) failure = group[failure % size];
  return failures;
}

std::vector<grid::Node> Certifier::find_failures(const BandRows& rows) const {
  std::vector<char> sound(zone_.size());
  workers_.for_each(sound.size(),
                    [&](std::size_t k) { sound[k] = is_sound(static_cast<int>(k), rows) ? 1 : 0; });
  std::vector<grid::Node> failures;
  for (int node = 0; node < zone_.size(); ++node) {
    if (sound[node] == 0) failures.push_back(zone_[node]);
  }
  if (!failures.empty()) return failures;

  const std::vector<Group> groups = connected_groups(rows);
  std::vector<int> places(zone_.size());
  for (const Group& group : groups) {
    for (std::size_t place = 0; place < group.size(); ++place) places[group[place]] = static_cast<int>(place);
  }
  std::vector<std::vector<int>> found(2 * groups.size());
  workers_.for_each(found.size(),
                    [&](std::size_t k) { found[k] = check(groups[k / 2], places, rows, k % 2 == 1); });
  for (const std::vector<int>& nodes : found) {
    for (const int node : nodes) failures.push_back(zone_[node]);
  }
  return failures;
}

}  // namespace seamwave::schemes::conservative
