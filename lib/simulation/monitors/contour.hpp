#pragma once

#include "simulation/monitors/spectra.hpp"

namespace seamwave::simulation {

/// The spectra of the fields at the Gauss points of a path. It is in the user's units.
class Contour {
 public:
  static constexpr int points_per_panel = 4;

  /// A straight piece within one medium, cut into equal panels.
  struct Leg {
    Point direction;
    double panel_length = 0;
    std::size_t first = 0;  ///< its first point
    std::size_t panels = 0;
  };

  /// `path` lists the corners.
  Contour(const Host& host, const std::vector<Point>& path, std::span<const double> frequencies);
  /// Anticlockwise, so that the right of the way is outside.
  static std::vector<Point> path_round(const Box& box);
  static std::vector<Point> path_of(const FluxMonitor& monitor);

  [[nodiscard]] const Spectra& spectra() const { return spectra_; }
  void record(std::int64_t step);
  void visit_state(const Archive& archive) { spectra_.visit_state(archive); }

  [[nodiscard]] const std::vector<Leg>& legs() const { return rule_.legs; }
  [[nodiscard]] Point point(std::size_t k) const { return rule_.points[k]; }
  [[nodiscard]] double weight(std::size_t k) const { return rule_.weights[k]; }
  /// Ez, in the model's polarization.
  [[nodiscard]] std::complex<double> z(std::size_t frequency, std::size_t k) const {
    return spectra_.sums()(frequency, k, 0);
  }
  /// Minus H along the way, so that Re(z conj(tangential)) is the power to the right.
  [[nodiscard]] std::complex<double> tangential(std::size_t frequency, std::size_t k) const {
    return spectra_.sums()(frequency, k, 1);
  }
  [[nodiscard]] double flux(std::size_t frequency) const;

 private:
  struct Rule {
    std::vector<Leg> legs;
    std::vector<Point> points;
    std::vector<double> weights;
  };
  static Rule make_rule(const schemes::Model& model, const std::vector<Point>& path);

  Rule rule_;
  std::unique_ptr<schemes::Sampler> sampler_;
  Spectra spectra_;
  std::vector<Fields> fields_;                 // scratch
  std::array<std::vector<double>, 2> values_;  // scratch: the real and any imaginary parts
};

}  // namespace seamwave::simulation
