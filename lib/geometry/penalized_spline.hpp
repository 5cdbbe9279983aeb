#pragma once

#include <vector>

#include "geometry/span.hpp"

namespace seamwave::geometry {

/// A periodic quintic spline p(t), fitted to weighted points: of all on its knots, it has the least
///
///     sum of weight |p(t) - point|^2  +  integral of |p'''|^2 dt.
class PenalizedSpline {
 public:
  struct Datum {
    double t = 0;
    Point point;
    double weight = 0;
  };

  PenalizedSpline() = default;
  /// There are three knots or more. They and the data rise in t, from 0 to below `period`.
  PenalizedSpline(const std::vector<double>& knots, double period, const std::vector<Datum>& data);

  /// The piece from each knot to the next.
  [[nodiscard]] const std::vector<Span>& pieces() const { return pieces_; }

  /// A piece, and its own parameter from 0 to 1.
  struct Place {
    int piece = 0;
    double u = 0;
  };
  /// Where each datum lies.
  [[nodiscard]] const std::vector<Place>& places() const { return places_; }

 private:
  std::vector<Span> pieces_;
  std::vector<Place> places_;
};

}  // namespace seamwave::geometry
