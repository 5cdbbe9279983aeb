#pragma once

#include <algorithm>
#include <array>
#include <complex>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "schedule/task_graph.hpp"
#include "schemes/archive.hpp"
#include "schemes/model.hpp"
#include "seamwave/solver.hpp"

namespace seamwave::schemes {

/// A Query in the model's units, with its region settled.
struct Request {
  Point at;
  int region = 0;
  Derivative derivative;
};

/// Answers a fixed list of requests again and again, at the cost of one short sum for each.
class Sampler {
 public:
  Sampler() = default;
  Sampler(const Sampler&) = delete;
  Sampler& operator=(const Sampler&) = delete;
  virtual ~Sampler() = default;

  /// The fields as they now stand, one for each request.
  virtual void read(std::span<Fields> answers) const = 0;
  /// Their imaginary parts, which are zero but under a Bloch phase.
  virtual void read_imaginary(std::span<Fields> answers) const { std::ranges::fill(answers, Fields{}); }
};

/// Running Fourier transforms of the fields on every z node, for a scheme that can sum its own unknowns and
/// read the fields from the sums at the end.
class GridTransforms {
 public:
  /// x, y and z, row by row.
  using Reading = std::array<std::vector<double>, 3>;

  GridTransforms() = default;
  GridTransforms(const GridTransforms&) = delete;
  GridTransforms& operator=(const GridTransforms&) = delete;
  virtual ~GridTransforms() = default;

  /// Adds the fields as they now stand, with one factor for each transform. Returns a number that goes as the
  /// sum of the squares of the z field.
  virtual double add(std::span<const std::complex<double>> factors) = 0;
  /// The real part of one transform, or with `part` 1 its imaginary part.
  [[nodiscard]] virtual Reading read(std::size_t transform, int part) const = 0;
  virtual void visit_state(const Archive& archive) = 0;
};

/// What the solver needs of a scheme. Everything is in the model's units and polarization.
class Stepper {
 public:
  Stepper() = default;
  Stepper(const Stepper&) = delete;
  Stepper& operator=(const Stepper&) = delete;
  virtual ~Stepper() = default;

  virtual void advance(int steps) = 0;
  /// Takes one step, and reports when and where its tasks ran.
  virtual std::vector<schedule::TraceEvent> advance_traced() = 0;
  /// False once the fields are far larger than the initial data and the sources can explain.
  [[nodiscard]] virtual bool is_bounded() const = 0;
  /// Saves or restores all that the steps have changed.
  virtual void visit_state(const Archive& archive) = 0;

  [[nodiscard]] virtual double energy() const = 0;
  [[nodiscard]] virtual std::vector<Fields> sample(std::span<const Request> requests) const = 0;
  /// It must not outlive the stepper.
  [[nodiscard]] virtual std::unique_ptr<Sampler> sampler(std::span<const Request> requests) const = 0;
  [[nodiscard]] virtual Snapshot snapshot(Component component) const = 0;
  /// The imaginary parts of its values under a Bloch phase, and otherwise nothing.
  [[nodiscard]] virtual std::vector<double> imaginary_snapshot(Component /*component*/) const { return {}; }
  /// Null where snapshots must be summed instead. It must not outlive the stepper.
  [[nodiscard]] virtual std::unique_ptr<GridTransforms> transforms(std::size_t /*count*/) const {
    return nullptr;
  }

  [[nodiscard]] std::int64_t steps_taken() const { return steps_taken_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  void warn(const std::string& warning) { warnings_.push_back(warning); }

  [[nodiscard]] const std::optional<Certificate>& certificate() const { return certificate_; }

 protected:
  std::optional<Certificate> certificate_;
  std::int64_t steps_taken_ = 0;
  std::vector<std::string> warnings_;
};

/// A snapshot of the nodes of `layout`, with its regions filled in and zero values.
Snapshot blank_snapshot(const Model& model, Component layout, double time);

}  // namespace seamwave::schemes
