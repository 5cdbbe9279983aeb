// The three forms of a study's results.
#pragma once

#include <string>
#include <vector>

#include "common/study.hpp"

namespace seamwave::apps {

std::string table_of(const Results& results);
std::string json_of(const Results& results);

struct Figure {
  std::string name;  ///< "fields", "convergence", "conditions" or "history"
  std::string svg;
};

std::vector<Figure> figures_of(const Results& results);

}  // namespace seamwave::apps
