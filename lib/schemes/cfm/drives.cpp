#include "schemes/cfm/drives.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/plane.hpp"

namespace seamwave::schemes::cfm {

namespace {

using Kind = DriveSite::Kind;

const Triple& keep_largest(std::atomic<double>& largest, const Triple& values) {
  const double size = std::max({std::abs(values[0]), std::abs(values[1]), std::abs(values[2])});
  for (double seen = largest; seen < size && !largest.compare_exchange_weak(seen, size);) {
  }
  return values;
}

const FieldFunction& fields_of(const Model& model, Kind kind) {
  return kind == Kind::source ? model.volume_source : model.boundary_values;
}

}  // namespace

Drives::Drives(const Model& model, std::vector<double> instants)
    : model_(model), instants_(std::move(instants)) {
  for (const auto& term : model.volume_source.terms) signals_.push_back(&term.signal);
  for (const auto& term : model.boundary_values.terms) signals_.push_back(&term.signal);
  for (const auto& term : model.jumps.terms) signals_.push_back(&term.signal);
  largest_profiles_ = std::vector<std::atomic<double>>(signals_.size());
}

int Drives::terms(Kind kind) const {
  return static_cast<int>(kind == Kind::jump ? model_.jumps.terms.size()
                                             : fields_of(model_, kind).terms.size());
}

bool Drives::has_general(Kind kind) const {
  return kind == Kind::jump ? static_cast<bool>(model_.jumps.general)
                            : static_cast<bool>(fields_of(model_, kind).general);
}

int Drives::first_signal(Kind kind) const {
  if (kind == Kind::source) return 0;
  return terms(Kind::source) + (kind == Kind::jump ? terms(Kind::wall) : 0);
}

int Drives::slot(Kind kind, int term, int instant) const {
  return (first_signal(kind) + term) * static_cast<int>(instants_.size()) + instant;
}

template <class ReadFields, class ReadJumps>
Triple Drives::read(const DriveSite& site, ReadFields read_fields, ReadJumps read_jumps) const {
  if (site.kind == Kind::jump) {
    // The outline is that of the later shape. Seen from its outside, the normal and the jump both change
    // sign.
    const double sign = site.region > site.outer_region ? 1 : -1;
    const Jumps jumps =
        read_jumps(SurfaceSite{site.at, sign * site.normal, std::max(site.region, site.outer_region) - 1});
    return {sign * jumps.a, jumps.b, jumps.d};
  }
  const Fields fields = read_fields(fields_of(model_, site.kind), Site{site.at, site.region});
  if (site.kind != Kind::embedded) return {fields.x, fields.y, fields.z};
  const Point h{fields.x, fields.y};
  const double mu = model_.materials[site.region].mu(site.at);
  return {fields.z, geometry::cross(site.normal, h), mu * geometry::dot(site.normal, h)};
}

Triple Drives::profile(const DriveSite& site, int term) const {
  return keep_largest(
      largest_profiles_[first_signal(site.kind) + term],
      read(
          site,
          [&](const FieldFunction& function, const Site& at) { return function.terms[term].profile(at); },
          [&](const SurfaceSite& at) { return model_.jumps.terms[term].profile(at); }));
}

Triple Drives::general(const DriveSite& site, double step_time, int instant) const {
  return general_at(site, step_time + instants_[instant]);
}

Triple Drives::general_at(const DriveSite& site, double time) const {
  return keep_largest(
      largest_general_,
      read(
          site, [&](const FieldFunction& function, const Site& at) { return function.general(at, time); },
          [&](const SurfaceSite& at) { return model_.jumps.general(at, time); }));
}

void Drives::append_values(const DriveSite& site, double step_time,
                           std::span<const geometry::GaussPoint> times, std::vector<double>& values) const {
  const int instants = static_cast<int>(times.size());
  const std::size_t first = values.size();
  values.resize(first + 3 * static_cast<std::size_t>(instants));
  const auto add = [&](int instant, double factor, const Triple& triple) {
    for (int part = 0; part < 3; ++part) values[first + 3 * instant + part] += factor * triple[part];
  };
  for (int term = 0; term < terms(site.kind); ++term) {
    const Triple shape = profile(site, term);
    const auto& signal = *signals_[first_signal(site.kind) + term];
    for (int instant = 0; instant < instants; ++instant)
      add(instant, signal(step_time + times[instant].at), shape);
  }
  if (!has_general(site.kind)) return;
  for (int instant = 0; instant < instants; ++instant)
    add(instant, 1, general_at(site, step_time + times[instant].at));
}

void Drives::update_signals(double step_time, std::span<double> slots) {
  accumulated_ += largest_general_;
  std::size_t slot = 0;
  for (std::size_t k = 0; k < signals_.size(); ++k) {
    double largest = 0;
    for (const double instant : instants_) {
      slots[slot] = (*signals_[k])(step_time + instant);
      largest = std::max(largest, std::abs(slots[slot++]));
    }
    accumulated_ += largest * largest_profiles_[k];
  }
}

void Drives::visit_state(const Archive& archive) {
  archive.number("accumulated", accumulated_);
  double largest = largest_general_;
  archive.number("largest", largest);
  largest_general_ = largest;
}

std::vector<DriveSite> drive_sites(const patch::Parameters& parameters, const patch::Layout& layout) {
  std::vector<DriveSite> sites;
  for (const patch::Side& side : layout.sides) {
    if (!side.has_source) continue;
    for (const auto& [at, weight] : parameters.volume_points(layout.center)) {
      sites.push_back({Kind::source, at, side.region});
    }
  }
  const Kind kind = layout.sides.size() == 2 ? Kind::jump : Kind::embedded;
  for (const geometry::InterfacePoint& point : layout.interface) {
    sites.push_back({kind, point.at, point.inner_region, point.normal, point.outer_region});
  }
  return sites;
}

}  // namespace seamwave::schemes::cfm
