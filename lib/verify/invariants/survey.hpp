// Takes scenes through all the invariants, and counts.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "verify/invariants/invariants.hpp"

namespace seamwave::verify::invariants {

struct Finding {
  std::string_view invariant;
  Verdict verdict;
};

struct Examination {
  std::uint64_t seed = 0;
  bool is_refused = false;
  std::vector<std::string> features;  ///< the sketch's, and the symmetry whose image was run
  std::vector<Finding> findings;      ///< one for each invariant
};

/// The one of the seven other images that a seed runs. All seven are checked for refusal.
Symmetry symmetry_of(std::uint64_t seed);

/// An Error that the subject throws, other than the scene's refusal, breaks the invariant that met it.
Examination examine(std::uint64_t seed, const Subject& subject = {});
Examination examine(const Sketch& sketch, Symmetry symmetry, bool may_be_refused,
                    const Subject& subject = {});

struct Tally {
  std::string_view invariant;
  int applied = 0;
  int refused = 0;  ///< scenes that it could not be applied to, for that reason
  Verdict worst;    ///< the nearest to its bound, or the farthest past it
  std::uint64_t worst_seed = 0;
  std::vector<std::uint64_t> broken;
};

struct Survey {
  std::vector<Tally> tallies;
  std::set<std::string> features;  ///< of the scenes that ran

  void add(const Examination& examination);
  /// The combinations, other features and symmetries that no scene has run.
  [[nodiscard]] std::vector<std::string> missing_features() const;
};

}  // namespace seamwave::verify::invariants
