#include "simulation/monitors/contour.hpp"

namespace seamwave::simulation {

namespace {

class FluxRecorder final : public Recorder {
 public:
  FluxRecorder(const Host& host, const FluxMonitor& monitor)
      : monitor_(monitor), contour_(host, Contour::path_of(monitor), monitor.frequencies) {}

  [[nodiscard]] std::int64_t next_step(std::int64_t from) const override {
    return contour_.spectra().next_step(from);
  }
  void record(std::int64_t step) override { contour_.record(step); }
  void visit_state(const Archive& archive) override { contour_.visit_state(archive); }

  Data finish(std::vector<std::string>& warnings) override {
    contour_.spectra().warn_if_cut_off(warnings);
    FluxResult result{monitor_.frequencies, {}};
    for (std::size_t f = 0; f < monitor_.frequencies.size(); ++f) result.flux.push_back(contour_.flux(f));
    return result;
  }

 private:
  const FluxMonitor& monitor_;
  Contour contour_;
};

}  // namespace

std::unique_ptr<Recorder> make_recorder(const Host& host, const FluxMonitor& monitor) {
  return std::make_unique<FluxRecorder>(host, monitor);
}

}  // namespace seamwave::simulation
