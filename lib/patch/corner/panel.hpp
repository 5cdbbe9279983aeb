#pragma once

#include <span>

#include "geometry/gauss.hpp"
#include "patch/corner/polynomial_arc.hpp"

namespace seamwave::patch {

/// A short piece of interface, on which a density is a polynomial given by its values at Gauss points.
class Panel {
 public:
  static constexpr int most_nodes = 6;

  struct Node {
    Complex at;
    Complex normal;
    double weight = 0;  ///< in arc length
  };

  /// A node's weights in the integrals of f(y) log |x - y| and of f(y) / (x - y) along the panel.
  struct Weights {
    double of_log = 0;
    Complex of_pole;
  };

  /// Where a field is wanted.
  struct Target {
    Complex at;
    /// The label of its medium, which tells the side where the panel and the true curve may disagree on it.
    int medium = 0;
  };

  Panel(const PolynomialArc& arc, int nodes, const geometry::Interface& interface);

  [[nodiscard]] std::span<const Node> nodes() const { return std::span(nodes_).first(count_); }
  [[nodiscard]] const PolynomialArc& arc() const { return arc_; }
  [[nodiscard]] int inner_medium() const { return inner_medium_; }
  [[nodiscard]] int outer_medium() const { return outer_medium_; }
  /// Whether the two have an end in common, at which their tangents differ.
  [[nodiscard]] bool meets_at_an_angle(const Panel& other) const;

  /// They hold however near the target is. For one on the panel, they give the limit from its medium.
  void fill_weights(const Target& target, std::span<Weights> weights) const;
  /// The weights on the nodes that give a density at the parameter t.
  [[nodiscard]] std::array<double, most_nodes> interpolation(double t) const;
  /// A rule in t for a density times a function with an integrable singularity at either end.
  [[nodiscard]] std::span<const geometry::GaussPoint> rule_for_singular_ends() const;

 private:
  void fill_near_weights(const Target& target, Complex root, std::span<Weights> weights) const;

  PolynomialArc arc_;
  std::array<Complex, 2> ends_;
  int count_;
  int inner_medium_;
  int outer_medium_;
  std::array<Node, most_nodes> nodes_;
};

}  // namespace seamwave::patch
