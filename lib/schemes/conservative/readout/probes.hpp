#pragma once

#include <span>
#include <vector>

#include "kernels/kernels.hpp"
#include "schemes/conservative/readout/field_reader.hpp"
#include "schemes/conservative/sources/plane_waves.hpp"

namespace seamwave::schemes::conservative {

/// All that the fields at one time follow from: the levels of w, and then those of each plane wave's table.
using AllLevels = std::vector<Levels>;

/// The weights of many places, laid out to be read again and again.
class Probes {
 public:
  /// `weights` belong to `requests`.
  Probes(const Model& model, const PlaneWaves& waves, std::span<const Request> requests,
         std::span<const FieldWeights> weights);

  /// One answer for each request. With the levels of w alone, it leaves out the plane waves.
  void read(const AllLevels& levels, std::span<Fields> answers) const;

 private:
  /// The sums over one of the levels, for the requests that have the same parity.
  struct Batch {
    std::size_t source = 0;  // in AllLevels
    double parity = 0;
    std::vector<kernels::Taps<3>> taps;
    std::vector<std::size_t> requests;
  };

  kernels::SumKernels kernels_;
  std::vector<Batch> batches_;
};

}  // namespace seamwave::schemes::conservative
