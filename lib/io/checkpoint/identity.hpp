#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/checkpoint/record_file.hpp"
#include "seamwave/scene.hpp"

namespace seamwave::io {

/// What makes a run the same run: the scene's values, not the text or the place of its file, nor the threads.
/// The values are stored rather than hashed, so that they may differ by rounding, and a refusal can name one.
class Identity {
 public:
  /// One value of the scene. A later release must add a new one only where it is not at its default.
  struct Fact {
    std::string key;
    std::vector<double> numbers;
    std::string text;
    bool is_measured = false;  ///< the numbers stand for an outline or a function

    friend bool operator==(const Fact&, const Fact&) = default;
  };

  /// `grids` is 1 for a single run. Throws InputError for a bad scene.
  Identity(const Scene& scene, int grids, bool final_fields);

  void write(const Archive& archive) const;
  /// The first fact in which the file's run differs, in words.
  [[nodiscard]] std::optional<std::string> difference_from(RecordReader& file) const;

 private:
  std::vector<Fact> facts_;
};

}  // namespace seamwave::io
