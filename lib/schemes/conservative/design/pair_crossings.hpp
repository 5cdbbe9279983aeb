#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "schemes/conservative/operator/band.hpp"

namespace seamwave::schemes::conservative {

/// Where the segment from a node to each point of its row crosses an interface.
struct RowCrossings {
  [[nodiscard]] std::span<const geometry::Crossing> to(int point) const {
    return std::span(all).subspan(starts[point], starts[point + 1] - starts[point]);
  }

  std::vector<geometry::Crossing> all;
  std::array<int, band_points + 1> starts{};
};

/// Remembers the crossings between band nodes. The design and the read-out each ask for a pair from both
/// ends, and it is searched for once. Safe to call from several threads.
class PairCrossings {
 public:
  explicit PairCrossings(const Band& band);

  /// The band is that of the constructor. No curvature is given.
  [[nodiscard]] RowCrossings of_row(const Model& model, const Band& band, int node) const;

 private:
  /// One crossing, in under half the room.
  struct Kept {
    double fraction = 0;
    double arc = 0;
    std::array<float, 2> normal{};
    int interface = 0;
    std::array<int, 2> regions{};
    bool outward = false;
  };
  /// The pairs of a node with the points after its centre, as bits.
  struct Ahead {
    std::once_flag searched;
    std::atomic<bool> is_found = false;  ///< quicker to ask than the flag
    std::uint32_t crossed = 0;
    std::uint32_t unknown = 0;  ///< these are searched for each time
    std::unique_ptr<Kept[]> kept;
  };

  [[nodiscard]] const Ahead& ahead_of(const Model& model, const Band& band, int node) const;

  std::unique_ptr<Ahead[]> by_node_;
};

}  // namespace seamwave::schemes::conservative
