// A penalized spline whose points have the weight (their share of the length) / b^6 is a low-pass filter of
// width b: it keeps 1 / (1 + (k b)^6) of a wave of wavenumber k. Each point has a width of its own. All start
// wide, and narrow about any point that the curve misses, so a sharp nose does not cost the flanks their
// smoothness.
//
// The widest filter that passes would use up the whole tolerance on cutting the bends. That bias goes as b^6,
// and the noise that gets through only as 1 / sqrt(b), so the last fit is narrower than it need be.
//
// The path through noisy points is longer than the curve, and unevenly so. The parameter therefore comes from
// rougher fits, each step counting by its part along them. That also puts in order points that step back. The
// fits' own length would not serve, since they cut a sharp tip short.
#include "geometry/smoothing.hpp"

#include <numbers>
#include <utility>

#include "geometry/outline.hpp"
#include "geometry/penalized_spline.hpp"
#include "geometry/spatial_index.hpp"

namespace seamwave::geometry {
namespace {

/// A change in width per unit length. The ripple from a corner dies away as distance^(2.5 - 0.5 / grading).
constexpr double grading = 0.12;
/// The last fit's widths over the widest that pass. It leaves 1/24 of the bias.
constexpr double narrowing = 1 / 1.7;
/// In tolerances, the width below which the last fit is no narrower, since it would follow single steps.
constexpr double narrow_enough = 3;
/// With this many, the spline is close to the best of all functions, and its equations well conditioned.
constexpr double knots_per_width = 1.5;
/// Each round narrows by a fifth to a half, so these reach from the whole figure to well below any spacing.
constexpr int most_rounds = 100;

struct Sample {
  Point point;
  double tolerance = 0;
  double t = 0;
  double width = 0;
  Point push;  ///< from the point to where the fit aims
};

/// Anticlockwise, from the point farthest from the middle. A tie goes to the lowest in x and then in y.
void put_in_standard_order(std::vector<Sample>& samples) {
  const auto by_position = [](const Sample& sample) { return std::pair(sample.point.x, sample.point.y); };
  std::vector<Sample> sorted = samples;
  std::ranges::sort(sorted, {}, by_position);
  const Point corner = sorted.front().point;
  Point sum;
  double area = 0;
  for (std::size_t k = 0; k < samples.size(); ++k) {
    sum = sum + (sorted[k].point - corner);
    area += cross(samples[k].point - corner, samples[(k + 1) % samples.size()].point - corner);
  }
  if (area < 0) std::ranges::reverse(samples);
  const Point middle = (1.0 / static_cast<double>(samples.size())) * sum;
  const std::size_t count = samples.size();
  const auto rank = [&](std::size_t k) {
    const Sample& sample = samples[k % count];
    return std::pair(-distance(sample.point - corner, middle), by_position(sample));
  };
  // A list may come to one place several times. The points that follow then decide.
  constexpr std::size_t most_compared = 64;
  std::size_t first = 0;
  for (std::size_t k = 1; k < count; ++k) {
    std::size_t ahead = 0;
    while (ahead < most_compared && rank(k + ahead) == rank(first + ahead)) ++ahead;
    if (rank(k + ahead) < rank(first + ahead)) first = k;
  }
  std::rotate(samples.begin(), samples.begin() + static_cast<std::ptrdiff_t>(first), samples.end());
}

class Smoother {
 public:
  Smoother(const std::vector<Point>& points, const Uncertainty& uncertainty)
      : count_(static_cast<int>(points.size())), is_random_(uncertainty.is_random) {
    for (int k = 0; k < count_; ++k) samples_.push_back({points[k], uncertainty.tolerances[k]});
    put_in_standard_order(samples_);
    for (int k = 0; k < count_; ++k) {
      samples_[k].t = period_;
      period_ += distance(samples_[k].point, samples_[next(k)].point);
    }
  }

  bool smooth() {
    // Each of these fits takes some of the zigzag out of the parameter.
    constexpr int most_drafts = 8;
    for (int draft = 0; draft < most_drafts; ++draft) {
      const double before = period_;
      if (!fit_from_widest(3) || !measure_along_fit()) return false;
      if (period_ > 0.98 * before) break;
    }
    if (!fit_from_widest(1.5) || !measure_along_fit()) return false;
    if (!fit_from_widest(1)) return false;
    for (Sample& sample : samples_) {
      const double least = std::min({sample.width, narrow_enough * sample.tolerance, narrowing * widest()});
      sample.width = std::max(narrowing * sample.width, least);
    }
    return fit_within(1);
  }

  /// Fits again, aiming outward by up to `share` of a tolerance wherever another side is near: the two sides
  /// of a trailing edge, or with a negative share, of a slit.
  bool part_sides(double share) {
    std::vector<Box> boxes;
    for (const Span& piece : pieces()) boxes.push_back(grown(piece.box(), piece.chord_error()));
    const BoxIndex index(boxes);
    for (int k = 0; k < count_; ++k) {
      const double reach = 2 * samples_[k].tolerance;
      const Point at = on_curve(k);
      const Point along = tangent(k);
      double gap = reach;
      for (const int near : index.overlapping(square_about(at, reach))) {
        const Jet other = pieces()[near].jet(pieces()[near].parameter_nearest(at));
        if (dot(other.velocity, along) < 0) gap = std::min(gap, distance(at, other.at));
      }
      samples_[k].push = (share * samples_[k].tolerance * (1 - gap / reach)) * Point{along.y, -along.x};
    }
    // The widths are nearly right already, and a push that leaves no room is not helped by narrowing them.
    constexpr int rounds = 15;
    return fit_within(1, rounds);
  }

  [[nodiscard]] const std::vector<Span>& pieces() const { return spline_.pieces(); }

 private:
  [[nodiscard]] int next(int k) const { return k + 1 < count_ ? k + 1 : 0; }
  [[nodiscard]] int previous(int k) const { return k > 0 ? k - 1 : count_ - 1; }
  [[nodiscard]] double gap_after(int k) const {
    return (k + 1 < count_ ? samples_[k + 1].t : samples_[0].t + period_) - samples_[k].t;
  }
  /// This width keeps all but 1/65 of a circle.
  [[nodiscard]] double widest() const { return period_ / (4 * std::numbers::pi); }
  [[nodiscard]] Point on_curve(int k) const {
    const auto [piece, u] = spline_.places()[k];
    return pieces()[piece].at(u);
  }
  [[nodiscard]] Point tangent(int k) const {
    const auto [piece, u] = spline_.places()[k];
    const Point velocity = pieces()[piece].velocity(u);
    return velocity == Point{} ? velocity : unit(velocity);
  }

  bool measure_along_fit() {
    double length = 0;
    for (int k = 0; k < count_; ++k) {
      samples_[k].t = length;
      // Between two points that have one parameter, the chord is only rounding.
      const Point chord = on_curve(next(k)) - on_curve(k);
      const Point along = norm(chord) > 1e-3 * samples_[k].width ? unit(chord) : tangent(k);
      const Point step = samples_[next(k)].point - samples_[k].point;
      // At a tip the fit may turn back a point too soon or too late.
      const bool turns_back = dot(tangent(previous(k)), tangent(next(next(k)))) < 0;
      length += turns_back ? norm(step) : dot(step, along);
    }
    if (!(length > 0)) return false;
    period_ = length;
    for (Sample& sample : samples_) {
      sample.t -= period_ * std::floor(sample.t / period_);
      if (sample.t >= period_) sample.t = 0;
    }
    std::ranges::stable_sort(samples_, {}, &Sample::t);
    return true;
  }

  bool fit_from_widest(double slack) {
    for (Sample& sample : samples_) sample.width = widest();
    return fit_within(slack);
  }

  /// Narrows the widths until the curve is within `slack` tolerances of every point.
  bool fit_within(double slack, int rounds = most_rounds) {
    for (int round = 0; round < rounds; ++round) {
      grade_widths();
      const std::vector<double> chosen = knots();
      if (chosen.size() < 3) return false;
      spline_ = PenalizedSpline(chosen, period_, data());
      const std::vector<double> excess = misses(slack);
      if (!std::ranges::all_of(excess, [](double miss) { return std::isfinite(miss); })) return false;
      if (std::ranges::max(excess) <= 1) return !strays(chosen);
      for (int k = 0; k < count_; ++k) {
        if (excess[k] > 1)
          samples_[k].width *= std::max(0.5, 0.8 / std::sqrt(std::sqrt(std::sqrt(excess[k]))));
      }
    }
    return false;
  }

  /// Whether the curve is far longer than its parameter somewhere, and so swings out between two points.
  [[nodiscard]] bool strays(const std::vector<double>& knots) const {
    constexpr double fastest = 4;
    for (std::size_t k = 0; k < knots.size(); ++k) {
      const double step = (k + 1 < knots.size() ? knots[k + 1] : knots[0] + period_) - knots[k];
      if (pieces()[k].length_to(1) > fastest * step + samples_[0].tolerance) return true;
    }
    return false;
  }

  /// Twice round each way, since the list is a loop.
  void grade_widths() {
    const auto limit = [&](int k, int neighbour, double gap) {
      samples_[k].width = std::min(samples_[k].width, samples_[neighbour].width + grading * gap);
    };
    for (int lap = 0; lap < 2; ++lap) {
      for (int k = 0; k < count_; ++k) limit(next(k), k, gap_after(k));
      for (int k = count_ - 1; k >= 0; --k) limit(k, next(k), gap_after(k));
    }
  }

  /// The parameters of the points nearest to even steps, measured in widths. Where the points are sparser
  /// than that, each is a knot, as in the spline through them.
  [[nodiscard]] std::vector<double> knots() const {
    std::vector<double> steps(count_);
    double total = 0;
    for (int k = 0; k < count_; ++k) {
      const double width = (samples_[k].width + samples_[next(k)].width) / 2;
      total += steps[k] = std::min(2.0, knots_per_width * gap_after(k) / width);
    }
    // A multiple of 4 gives the knots the symmetries of a figure on a square grid.
    const double scale = 4 * std::ceil(total / 4 + 1e-6) / total;
    std::vector<double> chosen;
    double level = -scale * steps.back() / 2;
    for (int k = 0; k < count_; ++k) {
      const double before = std::exchange(level, level + scale * (steps[previous(k)] + steps[k]) / 2);
      if (std::floor(level) == std::floor(before)) continue;
      // Knots that nearly coincide would leave a piece too short to have a direction.
      const double t = samples_[k].t;
      const double least = 0.01 * samples_[k].width;
      if (chosen.empty() || std::min(t - chosen.back(), chosen.front() + period_ - t) > least)
        chosen.push_back(t);
    }
    return chosen;
  }

  [[nodiscard]] std::vector<PenalizedSpline::Datum> data() const {
    std::vector<PenalizedSpline::Datum> weighted;
    weighted.reserve(count_);
    for (int k = 0; k < count_; ++k) {
      const Sample& sample = samples_[k];
      const double share = (gap_after(previous(k)) + gap_after(k)) / 2;
      const double cube = sample.width * sample.width * sample.width;
      weighted.push_back({sample.t, sample.point + sample.push, share / cube / cube});
    }
    return weighted;
  }

  /// How far the curve is from each point, in what is allowed.
  [[nodiscard]] std::vector<double> misses(double slack) const {
    std::vector<double> excess(count_);
    std::vector<double> sums{0};
    for (int k = 0; k < count_; ++k) {
      const Point error = (1 / (slack * samples_[k].tolerance)) * (samples_[k].point - on_curve(k));
      excess[k] = norm(error);
      if (is_random_) sums.push_back(sums.back() + cross(tangent(k), error));
    }
    // A bump that is lower than the noise still shows in the mean of many points.
    for (const int half : {2, 8, 32, 128}) {
      for (int k = 0; is_random_ && 2 * half < count_ && k < count_; ++k) {
        const int from = (k - half + count_) % count_;
        const int to = (k + half + 1) % count_;
        const double sum = sums[to] - sums[from] + (to <= from ? sums.back() : 0);
        excess[k] = std::max(excess[k], std::abs(sum) / std::sqrt(2 * half + 1));
      }
    }
    return excess;
  }

  int count_;
  bool is_random_;
  std::vector<Sample> samples_;  // in the order of t
  double period_ = 0;
  PenalizedSpline spline_;
};

}  // namespace

void offer_smoothing_splines(const std::vector<Point>& points, const Uncertainty& uncertainty,
                             const std::function<bool(const std::vector<Span>&)>& take) {
  // In a unit near the figure's size, sixth powers neither overflow nor underflow. A power of 2 changes no
  // digit.
  const Box bounds = bounds_of(points);
  const double size = std::exp2(std::ilogb(distance(bounds.low, bounds.high)));
  std::vector<Point> scaled = points;
  for (Point& point : scaled) point = (1 / size) * point;
  Uncertainty relative = uncertainty;
  for (double& tolerance : relative.tolerances) tolerance /= size;

  const auto offer = [&](std::vector<Span> pieces) {
    for (Span& piece : pieces) piece = piece.mapped({size, size}, {});
    return take(pieces);
  };

  Smoother smoother(scaled, relative);
  if (!smoother.smooth() || offer(smoother.pieces())) return;
  for (const double share : {0.3, -0.3, 0.6, -0.6, 0.9, -0.9}) {
    Smoother parted = smoother;
    if (parted.part_sides(share) && offer(parted.pieces())) return;
  }
}

}  // namespace seamwave::geometry
