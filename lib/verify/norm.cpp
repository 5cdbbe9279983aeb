#include "verify/norm.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <cmath>
#include <utility>

#include "seamwave/errors.hpp"

namespace seamwave::verify {
namespace {

constexpr std::array members{&Fields::x, &Fields::y, &Fields::z};

/// Calls visit(row, node, site) for each node that has a field. Rows run in parallel, each in order.
template <class Visit>
void for_each_node(const Snapshot& nodes, const Visit& visit) {
  constexpr int rows_per_task = 16;
  tbb::parallel_for(tbb::blocked_range<int>(0, nodes.ny, rows_per_task), [&](const auto& rows) {
    for (int j = rows.begin(); j < rows.end(); ++j) {
      for (int i = 0; i < nodes.nx; ++i) {
        const std::size_t node = static_cast<std::size_t>(j) * nodes.nx + i;
        if (nodes.regions[node] < 0) continue;
        visit(j, node, Site{nodes.origin + Point{i * nodes.spacing, j * nodes.spacing}, nodes.regions[node]});
      }
    }
  });
}

}  // namespace

Snapshots snapshots_of(const Solver& solver) {
  return {solver.snapshot(Component::x), solver.snapshot(Component::y), solver.snapshot(Component::z)};
}

ErrorNorm::ErrorNorm(FieldFunction exact, const Snapshots& nodes) : exact_(std::move(exact)) {
  const std::size_t terms = exact_.terms.size();
  for (std::size_t c = 0; c < nodes.size(); ++c) {
    node_counts_[c] = nodes[c].regions.size();
    profiles_[c].resize(node_counts_[c] * terms);
    for_each_node(nodes[c], [&](int, std::size_t node, const Site& site) {
      for (std::size_t k = 0; k < terms; ++k) {
        profiles_[c][node * terms + k] = exact_.terms[k].profile(site).*members[c];
      }
    });
  }
}

Norms ErrorNorm::operator()(const Snapshots& fields) const {
  const std::size_t terms = exact_.terms.size();
  Norms squares;
  for (std::size_t c = 0; c < fields.size(); ++c) {
    const Snapshot& field = fields[c];
    if (field.values.size() != node_counts_[c]) {
      throw InputError(fmt::format("a snapshot has {} nodes and the norm has {}; make a norm for each grid",
                                   field.values.size(), node_counts_[c]));
    }
    std::vector<double> signals(terms);
    for (std::size_t k = 0; k < terms; ++k) signals[k] = exact_.terms[k].signal(field.time);

    std::vector<Norms> row_squares(field.ny);
    for_each_node(field, [&](int row, std::size_t node, const Site& site) {
      double exact = exact_.general ? exact_.general(site, field.time).*members[c] : 0;
      for (std::size_t k = 0; k < terms; ++k) exact += signals[k] * profiles_[c][node * terms + k];
      const double error = field.values[node] - exact;
      row_squares[row].error += error * error;
      row_squares[row].exact += exact * exact;
    });
    for (const Norms& row : row_squares) {
      squares.error += row.error;
      squares.exact += row.exact;
    }
  }
  const double spacing = fields.front().spacing;
  return {spacing * std::sqrt(squares.error), spacing * std::sqrt(squares.exact)};
}

Norms measure_error(const Solver& solver, const FieldFunction& exact) {
  const Snapshots fields = snapshots_of(solver);
  return ErrorNorm(exact, fields)(fields);
}

}  // namespace seamwave::verify
