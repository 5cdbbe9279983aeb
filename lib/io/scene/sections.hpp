// The readers of a scene file's tables. Each throws InputError, naming the file, the line and the key.
#pragma once

#include <filesystem>
#include <vector>

#include "io/scene/entry.hpp"
#include "seamwave/scene.hpp"

namespace seamwave::io {

/// Follows the reading of a material's own keys: takes `index` in their place, and refuses a graded material
/// if `scheme` cannot take it.
void finish_material(const Entry& table, Scheme scheme, Material& material);

struct Shapes {
  std::vector<Shape> shapes;
  std::vector<std::size_t> tables;  ///< for each shape, the index of the table that it is a copy from
};

/// Outline files are sought from `folder`.
Shapes read_shapes(const std::vector<Entry>& tables, const std::filesystem::path& folder, Scheme scheme);

std::vector<Monitor> read_monitors(const std::vector<Entry>& tables);

}  // namespace seamwave::io
