// The readers of a scene file's tables. Each throws InputError, naming the file, the line and the key.
#pragma once

#include <filesystem>
#include <vector>

#include "io/scene/entry.hpp"
#include "seamwave/scene.hpp"

namespace seamwave::io {

/// From `epsilon` and `mu`, or `index`. A graded material is refused if `scheme` cannot take it.
Material read_material(const Entry& table, Scheme scheme);

struct Shapes {
  std::vector<Shape> shapes;
  std::vector<std::size_t> tables;  ///< for each shape, the index of the table that it is a copy from
};

/// Outline files are sought from `folder`.
Shapes read_shapes(const std::vector<Entry>& tables, const std::filesystem::path& folder, Scheme scheme);

Source read_source(const Entry& table);

std::vector<Monitor> read_monitors(const std::vector<Entry>& tables);

}  // namespace seamwave::io
