// End 2 k is the start of section k and end 2 k + 1 its finish, so `end ^ 1` is a section's other end.
#include "geometry/chains.hpp"

#include <iterator>
#include <utility>

#include "geometry/frame_axis.hpp"

namespace seamwave::geometry {
namespace {

constexpr int none = -1;

Point position_of(const std::vector<Section>& sections, int end) {
  const std::vector<Border>& borders = sections[end / 2].borders;
  return end % 2 == 0 ? borders.front().span.start() : borders.back().span.end;
}

/// The ends, in groups that lie at one vertex.
std::vector<std::vector<int>> group_ends(const std::vector<Section>& sections) {
  const int count = 2 * static_cast<int>(sections.size());
  std::vector<Box> boxes;
  boxes.reserve(count);
  for (int end = 0; end < count; ++end)
    boxes.push_back(square_about(position_of(sections, end), same_vertex / 2));
  const BoxIndex index(boxes);

  std::vector<bool> taken(count);
  std::vector<std::vector<int>> groups;
  for (int seed = 0; seed < count; ++seed) {
    if (taken[seed] || sections[seed / 2].loop) continue;
    std::vector<int>& group = groups.emplace_back(1, seed);
    taken[seed] = true;
    for (std::size_t k = 0; k < group.size(); ++k) {
      for (const int end : index.overlapping(boxes[group[k]])) {
        if (taken[end] || sections[end / 2].loop) continue;
        taken[end] = true;
        group.push_back(end);
      }
    }
  }
  return groups;
}

/// Whether a section with both ends at one vertex is only a part of that vertex.
bool is_speck(const Section& section) {
  // Ends are grouped link by link, so a vertex can be several times same_vertex across.
  const Box vertex = square_about(section.borders.front().span.start(), 10 * same_vertex);
  return std::ranges::all_of(section.borders,
                             [&](const Border& border) { return contains(vertex, border.span.end); });
}

/// The media on the left and right of a traveller who enters a section at this end.
std::pair<int, int> media_entering(const std::vector<Section>& sections, int end,
                                   const std::vector<int>& media) {
  const Border& border = sections[end / 2].borders.front();
  const int inner = media[border.inner_region];
  const int outer = media[border.outer_region];
  return end % 2 == 0 ? std::pair{inner, outer} : std::pair{outer, inner};
}

void append(const Section& section, bool backwards, std::vector<Border>& borders) {
  if (!backwards) {
    borders.insert(borders.end(), section.borders.begin(), section.borders.end());
    return;
  }
  std::transform(section.borders.rbegin(), section.borders.rend(), std::back_inserter(borders),
                 [](const Border& border) {
                   return Border{border.span.part(1, 0), border.outer_region, border.inner_region};
                 });
}

}  // namespace

Network join_sections(const std::vector<Section>& sections, const std::vector<int>& media) {
  Network network;
  std::vector<int> partner(2 * sections.size(), none);
  std::vector<bool> used(sections.size());
  for (std::vector<int>& arms : group_ends(sections)) {
    std::ranges::sort(arms);
    for (std::size_t k = 1; k < arms.size(); ++k) {
      if (arms[k] == (arms[k - 1] ^ 1) && is_speck(sections[arms[k] / 2])) used[arms[k] / 2] = true;
    }
    std::erase_if(arms, [&](int end) { return used[end / 2]; });
    if (arms.size() < 2) continue;
    if (arms.size() == 2 &&
        media_entering(sections, arms[0] ^ 1, media) == media_entering(sections, arms[1], media)) {
      partner[arms[0]] = arms[1];
      partner[arms[1]] = arms[0];
    } else {
      network.junctions.push_back(position_of(sections, arms[0]));
    }
  }

  for (int seed = 0; seed < std::ssize(sections); ++seed) {
    if (used[seed]) continue;
    Chain& chain = network.chains.emplace_back();
    int first = 2 * seed;
    chain.closed = sections[seed].loop;
    while (partner[first] != none && !chain.closed) {
      first = partner[first] ^ 1;
      chain.closed = first == 2 * seed;
    }
    for (int end = first; end != none && !used[end / 2]; end = partner[end ^ 1]) {
      used[end / 2] = true;
      append(sections[end / 2], end % 2 == 1, chain.borders);
    }
    if (chain.closed) {
      const auto origin = std::ranges::find_if(chain.borders, &Border::starts_outline);
      std::rotate(chain.borders.begin(), origin, chain.borders.end());
    }
  }
  return network;
}

}  // namespace seamwave::geometry
