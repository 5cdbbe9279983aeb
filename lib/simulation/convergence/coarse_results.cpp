#include "simulation/convergence/coarse_results.hpp"

namespace seamwave::simulation {

namespace {

ProbeResult blank_result(const ProbeMonitor& /*monitor*/) { return {}; }
EnergyResult blank_result(const EnergyMonitor& /*monitor*/) { return {}; }
FieldResult blank_result(const FieldMonitor& /*monitor*/) { return {}; }
FluxResult blank_result(const FluxMonitor& /*monitor*/) { return {}; }
ScatteringResult blank_result(const ScatteringMonitor& /*monitor*/) { return {}; }
ResonanceResult blank_result(const ResonanceMonitor& /*monitor*/) { return {}; }

/// One number of each item, as a list whose length gives the number of items.
template <class Item>
void visit_keys(const Archive& archive, std::string_view name, std::vector<Item>& items, double Item::*key) {
  std::vector<double> keys;
  keys.reserve(items.size());
  for (const Item& item : items) keys.push_back(item.*key);
  archive.list(name, keys);
  items.resize(keys.size());
  for (std::size_t k = 0; k < keys.size(); ++k) items[k].*key = keys[k];
}

/// Empty without a Bloch phase, and absent from release 1's checkpoints.
void visit_imaginary(const Archive& archive, std::string_view name, std::vector<double>& parts,
                     std::size_t size) {
  if (!archive.has(name)) return;
  archive.list(name, parts);
  archive.require(name, parts.empty() || parts.size() == size);
}

struct ResultVisitor {
  Archive archive;
  std::size_t nodes = 0;

  void operator()(ProbeResult& probe) const {
    visit_series(probe.times, probe.values);
    visit_imaginary(archive, "imag", probe.imag, probe.times.size());
  }
  void operator()(EnergyResult& energy) const { visit_series(energy.times, energy.energy); }
  void operator()(FluxResult& flux) const { archive.list("flux", flux.flux); }
  void operator()(ScatteringResult& scattering) const { archive.list("width", scattering.width); }

  void operator()(FieldResult& field) const {
    visit_keys(archive, "times", field.frames, &FieldFrame::time);
    for (std::size_t k = 0; k < field.frames.size(); ++k) {
      field.frames[k].z.resize(nodes);
      archive.within("frame", k).array("z", field.frames[k].z);
      visit_imaginary(archive.within("frame", k), "z_imag", field.frames[k].z_imag, nodes);
    }
    visit_keys(archive, "frequencies", field.spectra, &FieldSpectrum::frequency);
    for (std::size_t k = 0; k < field.spectra.size(); ++k) {
      field.spectra[k].z.resize(nodes);
      archive.within("spectrum", k).array("z", field.spectra[k].z);
    }
  }

  void operator()(ResonanceResult& resonances) const {
    visit_keys(archive, "frequencies", resonances.modes, &Mode::frequency);
    for (std::size_t k = 0; k < resonances.modes.size(); ++k) {
      Mode& mode = resonances.modes[k];
      double q = mode.q.value_or(0);
      archive.within("mode", k).number("q", q);
      if (q > 0) mode.q = q;
      archive.within("mode", k).number("amplitude", mode.amplitude);
      // Release 1 did not keep it.
      if (archive.within("mode", k).has("error")) archive.within("mode", k).number("error", mode.error);
    }
  }

  void visit_series(std::vector<double>& times, std::vector<double>& values) const {
    archive.list("times", times);
    values.resize(times.size());
    archive.array("values", values);
  }
};

void visit_grid(const Archive& archive, FieldGrid& grid) {
  std::vector<double> regions(grid.regions.begin(), grid.regions.end());
  archive.list("regions", regions);
  grid.regions.assign(regions.begin(), regions.end());
  std::int64_t nx = grid.nx;
  archive.integer("nx", nx);
  archive.require("nx", nx == 0 ? regions.empty() : std::ssize(regions) % nx == 0);
  grid.nx = static_cast<int>(nx);
  grid.ny = nx == 0 ? 0 : static_cast<int>(std::ssize(regions) / nx);
  archive.number("x", grid.origin.x);
  archive.number("y", grid.origin.y);
  archive.number("spacing", grid.spacing);
}

}  // namespace

void visit_coarse_results(const Archive& archive, const Scene& scene, Results& results) {
  archive.number("resolution", results.resolution);
  archive.number("time", results.time);
  visit_grid(archive.within("grid"), results.grid);
  for (std::size_t k = 0; k < scene.monitors.size(); ++k) {
    const Monitor& monitor = scene.monitors[k];
    const auto add_blank = [&](const auto& kind) {
      results.monitors.push_back({monitor.name, blank_result(kind)});
    };
    if (archive.is_restoring()) std::visit(add_blank, monitor.kind);
    std::visit(ResultVisitor{archive.within("monitor", k), results.grid.regions.size()},
               results.monitors[k].data);
  }
}

}  // namespace seamwave::simulation
