#include "geometry/cover.hpp"

#include <queue>
#include <utility>

#include "geometry/frame_axis.hpp"

namespace seamwave::geometry {

Cover::Cover(const std::vector<Curve>& outlines, const Frame& frame) : frame_(frame) {
  std::vector<Box> boxes;
  shapes_.reserve(outlines.size());
  for (const Curve& outline : outlines) {
    const int region = static_cast<int>(shapes_.size()) + 1;
    const PlacedShape& shape = shapes_.emplace_back(outline, frame, region);
    const Box envelope = grown(shape.envelope(), same_vertex);
    for (const Point shift : shape.images()) {
      images_.push_back({region, shift});
      boxes.push_back(shifted(envelope, shift));
    }
  }
  index_ = BoxIndex(boxes);
}

std::vector<Interval> Cover::inside(const Image& image, double y, Interval wanted, double tolerance) const {
  const Point shift = image.shift;
  std::vector<Interval> intervals =
      shapes_[image.region - 1].inside(y - shift.y, {wanted.low - shift.x, wanted.high - shift.x}, tolerance);
  for (Interval& interval : intervals) interval = {interval.low + shift.x, interval.high + shift.x};
  return intervals;
}

Cover::Image Cover::top_at(Point p, double tolerance) const {
  std::vector<int> candidates = index_.overlapping({p, p});
  std::ranges::sort(candidates, std::greater{});
  for (const int candidate : candidates) {
    for (const Interval& interval : inside(images_[candidate], p.y, {p.x, p.x}, tolerance)) {
      if (interval.low <= p.x && p.x <= interval.high) return images_[candidate];
    }
  }
  return {};
}

int Cover::region_at(Point p) const {
  const auto [x, y] = axes_of(frame_);
  return top_at({x.fold(p.x), y.fold(p.y)}, on_curve).region;
}

std::vector<Cover::Step> Cover::profile(double y, Interval wanted) const {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  struct Stroke {
    double begin;
    double end;
    int region;
  };
  std::vector<Stroke> strokes;
  for (const int image : index_.overlapping({{wanted.low, y}, {wanted.high, y}})) {
    for (const Interval& interval : inside(images_[image], y, wanted, on_curve)) {
      strokes.push_back({interval.low, std::nextafter(interval.high, infinity), images_[image].region});
    }
  }
  std::ranges::sort(strokes, {}, &Stroke::begin);

  // Sweep from the left, keeping the region and the end of each stroke that has begun.
  std::priority_queue<std::pair<int, double>> begun;
  begun.emplace(0, infinity);
  std::vector<Step> steps{{-infinity, 0}};
  for (auto next = strokes.begin();;) {
    const double x = std::min(next == strokes.end() ? infinity : next->begin, begun.top().second);
    if (x == infinity) return steps;
    for (; next != strokes.end() && next->begin <= x; ++next) begun.emplace(next->region, next->end);
    while (begun.top().second <= x) begun.pop();
    if (begun.top().first != steps.back().region) steps.push_back({x, begun.top().first});
  }
}

std::vector<RegionRun> Cover::classify_row(Point first, int count) const {
  if (count <= 0) return {};
  const auto [along, across] = axes_of(frame_);
  const Interval wanted = along.continuation == Continuation::open ? Interval{first.x, first.x + count}
                                                                   : Interval{0, along.cells};
  const std::vector<Step> steps = profile(across.fold(first.y), wanted);

  std::vector<RegionRun> runs;
  for (int node = 0; node < count;) {
    const double x = along.fold(first.x + node);
    const auto after = std::ranges::upper_bound(steps, x, {}, &Step::x);
    const Step& step = after[-1];
    // The nodes nearer than the next step or wall share this one's region. A mirror may reverse their order.
    double clear = std::min(after == steps.end() ? wanted.high : after->x, wanted.high) - x;
    if (along.mirror()) clear = std::min(clear, x - std::max(step.x, wanted.low));
    const int end = node + 1 + static_cast<int>(std::clamp(clear - same_vertex, 0.0, count - node - 1.0));
    if (runs.empty() || runs.back().region != step.region) runs.push_back({node, end, step.region});
    runs.back().end = end;
    node = end;
  }
  return runs;
}

}  // namespace seamwave::geometry
