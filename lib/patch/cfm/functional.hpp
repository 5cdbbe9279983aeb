// The correction function's functional on one space-time patch, as a least-squares matrix.
// It is J in section 3 of Law and Nave (2022), the paper whose equations the comments here cite.
// Lengths and times are in cells, and the fields are those of the Ez polarization.
#pragma once

#include <vector>

#include "algebra/rows.hpp"
#include "geometry/arrangement.hpp"
#include "geometry/gauss.hpp"
#include "patch/cfm/basis.hpp"
#include "seamwave/problem.hpp"

namespace seamwave::patch {

/// What all the patches of a scheme share.
struct Parameters {
  int degree = 0;
  double side = 0;
  double earliest = 0;  ///< the time interval, from the newest level of Ez
  double latest = 0;
  double interface_weight = 0;   ///< c_p
  double fictitious_weight = 0;  ///< c_f

  /// The Gauss times at which sources and jumps are read. The weights sum to 1.
  [[nodiscard]] std::vector<geometry::GaussPoint> times() const;
  /// Where sources are read, in a patch about `center`. The weights sum to 1.
  [[nodiscard]] std::vector<std::pair<Point, double>> volume_points(Point center) const;
};

struct Side {
  const Material* material = nullptr;
  int region = 0;
  bool has_source = false;
};

/// A grid value that the polynomial of its side should match: a point of a fictitious interface.
struct Sample {
  int side = 0;
  Component component = Component::z;
  Point at;
  double time = 0;
};

/// With two sides, the first is the inner one. With one side and an interface, the jumps are the fields
/// themselves, which makes an embedded boundary. With one side and none, the patch interpolates the grid.
struct Layout {
  Point center;
  std::vector<Side> sides;
  std::vector<geometry::InterfacePoint> interface;
  std::vector<Sample> samples;
};

/// A derivative of one component of one side's polynomial, at a point.
struct Evaluation {
  int side = 0;
  Component component = Component::z;
  Point at;
  double time = 0;
  Powers derivative{};
};

/// The functional is |A c - b|^2 in the coefficients c. The first rows of b are data times `data_scales`, and
/// the rest are zero. The data are, in order:
///   - for each side with a source, volume point and time: the sources of Hx, Hy and Ez;
///   - for each interface point and time: the jumps a, b and d;
///   - the samples.
struct LeastSquaresForm {
  algebra::Rows matrix;
  std::vector<double> data_scales;
};

class Functional {
 public:
  /// Both must outlive this.
  Functional(const Parameters& parameters, const Layout& layout);

  [[nodiscard]] int unknowns() const { return first_column_.back(); }
  [[nodiscard]] LeastSquaresForm form() const;
  /// row += factor * (the evaluation, as a linear form in the coefficients).
  void add_row(std::span<double> row, double factor, const Evaluation& evaluation) const;

 private:
  void add_pointwise_maxwell(int side, algebra::Rows& rows, std::vector<double>* data_scales) const;
  void add_pointwise_divergence(int side, algebra::Rows& rows) const;
  void add_constant_maxwell(int side, algebra::Rows& rows) const;
  void add_interface(LeastSquaresForm& form) const;
  void add_samples(LeastSquaresForm& form) const;

  const Parameters& parameters_;
  const Layout& layout_;
  std::vector<FieldBasis> bases_;
  std::vector<int> first_column_{0};
  // Each side's Ez is weighed by sqrt(eps) and its H by sqrt(mu), so that no term depends on the units.
  std::vector<double> root_epsilon_;
  std::vector<double> root_mu_;
};

}  // namespace seamwave::patch
