#include "verify/invariants/survey.hpp"

#include <fmt/core.h>

#include <cmath>

#include "seamwave/errors.hpp"
#include "verify/invariants/combination.hpp"
#include "verify/invariants/draw.hpp"

namespace seamwave::verify::invariants {

namespace {

struct Invariant {
  std::string_view name;
  Verdict (*measure)(const Trial&);
};

constexpr std::array of_results{Invariant{"symmetry", symmetry},
                                Invariant{"flux balance", flux_balance},
                                Invariant{"energy balance", energy_balance},
                                Invariant{"far-field balance", far_field_balance},
                                Invariant{"reciprocity", reciprocity},
                                Invariant{"no growth", no_growth}};

/// The message with which an action refuses its input, if it does.
std::optional<std::string> refusal_of(const std::function<void()>& action) {
  try {
    action();
    return {};
  } catch (const InputError& error) {
    return error.what();
  }
}

Verdict guarded(const std::function<Verdict()>& measure) {
  try {
    return measure();
  } catch (const Error& error) {
    return Measure{HUGE_VAL, 0, error.what()};
  }
}

/// Counts the images that are not treated as the scene was. Some refusals come only with the set-up, so the
/// images of a refused scene are run.
Measure refused_alike(const Sketch& sketch, const std::optional<std::string>& refusal,
                      const Subject& subject) {
  Measure measure;
  for (int number = 1; number < Symmetry::count; ++number) {
    const Symmetry symmetry = Symmetry::numbered(number);
    const Scene image = image_of(sketch, symmetry).scene();
    const auto other = refusal_of([&] { refusal ? void(subject.run(image)) : subject.check(image); });
    if (other.has_value() == refusal.has_value()) continue;
    measure.value += 1;
    measure.note = fmt::format("{}, it is {}: {}", symmetry.name(), other ? "refused" : "no longer refused",
                               other.value_or(refusal.value_or("")));
  }
  return measure;
}

double share_of_bound(const Measure& measure) {
  if (std::isnan(measure.value)) return HUGE_VAL;
  return measure.value == 0 ? 0 : measure.value / measure.bound;
}

}  // namespace

Symmetry symmetry_of(std::uint64_t seed) {
  return Symmetry::numbered(1 + static_cast<int>(seed % (Symmetry::count - 1)));
}

Examination examine(std::uint64_t seed, const Subject& subject) {
  Examination examination = examine(draw_sketch(seed), symmetry_of(seed), is_careless(seed), subject);
  examination.seed = seed;
  return examination;
}

Examination examine(const Sketch& sketch, Symmetry symmetry, bool may_be_refused, const Subject& subject) {
  std::optional<Results> results;
  std::optional<std::string> refusal;
  const Verdict runs = guarded([&]() -> Verdict {
    refusal = refusal_of([&] { results = subject.run(sketch.scene()); });
    if (refusal && may_be_refused) return {};
    return Measure{refusal ? 1.0 : 0.0, 0, refusal.value_or("")};
  });
  Examination examination{.is_refused = refusal.has_value(), .features = sketch.features};
  examination.features.push_back(symmetry.name());
  examination.findings.push_back({"runs", runs});
  examination.findings.push_back(
      {"refused alike", guarded([&] { return refused_alike(sketch, refusal, subject); })});
  for (const Invariant& invariant : of_results) {
    examination.findings.push_back({invariant.name, results ? guarded([&] {
                                      return invariant.measure({subject, sketch, *results, symmetry});
                                    })
                                                            : Verdict{}});
  }
  return examination;
}

void Survey::add(const Examination& examination) {
  if (!examination.is_refused) features.insert(examination.features.begin(), examination.features.end());
  tallies.resize(examination.findings.size());
  for (std::size_t k = 0; k < tallies.size(); ++k) {
    const auto& [invariant, verdict] = examination.findings[k];
    Tally& tally = tallies[k];
    tally.invariant = invariant;
    if (!verdict) {
      tally.refused += examination.is_refused ? 1 : 0;
      continue;
    }
    ++tally.applied;
    if (!verdict->holds()) tally.broken.push_back(examination.seed);
    if (tally.worst && share_of_bound(*verdict) <= share_of_bound(*tally.worst)) continue;
    tally.worst = verdict;
    tally.worst_seed = examination.seed;
  }
}

std::vector<std::string> Survey::missing_features() const {
  std::vector<std::string> missing = all_features();
  for (int number = 1; number < Symmetry::count; ++number)
    missing.push_back(Symmetry::numbered(number).name());
  std::erase_if(missing, [&](const std::string& feature) { return features.contains(feature); });
  return missing;
}

}  // namespace seamwave::verify::invariants
