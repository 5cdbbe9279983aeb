// Frames and spectra of the whole grid.
#include <fmt/core.h>

#include "simulation/monitors/frame_sum.hpp"
#include "simulation/monitors/spectra.hpp"

namespace seamwave::simulation {

namespace {

class FieldRecorder final : public Recorder {
 public:
  FieldRecorder(const Host& host, const FieldMonitor& monitor)
      : host_(host), monitor_(monitor), reader_(host) {
    for (const double time : monitor.times) {
      if (step_at(time, host.time_of(1)) > host.last_step) continue;
      frames_.emplace_back(host, reader_, time,
                           std::min(host.last_step, step_at(time, host.time_of(1)) + FrameSum::levels));
    }
    if (!monitor.frequencies.empty())
      transforms_ = host.state.stepper->transforms(monitor.frequencies.size());
    for (int array = 0; array < GridReader::arrays; ++array) {
      spectra_.emplace_back(host, monitor.frequencies,
                            transforms_ ? std::array<std::size_t, 2>{} : reader_.shape_of(array));
    }
  }

  [[nodiscard]] std::int64_t next_step(std::int64_t from) const override {
    std::int64_t next = spectra_[0].next_step(from);
    for (const FrameSum& frame : frames_) next = std::min(next, frame.next_step(from));
    return next;
  }

  void record(std::int64_t step) override {
    for (FrameSum& frame : frames_) frame.record(step);
    if (spectra_[0].next_step(step) != step) return;
    if (transforms_) {
      Spectra& of_z = spectra_[grid::number_of(Component::z)];
      return of_z.note_size(step, transforms_->add(of_z.factors_at(step)));
    }
    for (int array = 0; array < GridReader::arrays; ++array) {
      const auto imaginary =
          host_.is_complex ? reader_.read(array, Part::imaginary) : grid::Array<double, 2>();
      spectra_[array].add(step, reader_.read(array, Part::real).storage(), imaginary.storage(),
                          reader_.lag_of(array));
    }
  }

  void visit_state(const Archive& archive) override {
    for (std::size_t k = 0; k < frames_.size(); ++k) frames_[k].visit_state(archive.within("frame", k));
    for (std::size_t k = 0; k < spectra_.size(); ++k) spectra_[k].visit_state(archive.within("spectra", k));
    if (transforms_) transforms_->visit_state(archive.within("transforms"));
  }

  Data finish(std::vector<std::string>& warnings) override {
    FieldResult result;
    for (FrameSum& frame : frames_) {
      if (frame.next_step(host_.solver.steps_taken() + 1) == never) result.frames.push_back(frame.finish());
    }
    if (result.frames.size() < frames_.size()) {
      warnings.push_back(
          fmt::format("leaves out {} of its times, since the fields had decayed by {:.6g}: lower run.decay",
                      frames_.size() - result.frames.size(), host_.solver.time()));
    }
    for (std::size_t f = 0; f < monitor_.frequencies.size(); ++f) result.spectra.push_back(spectrum(f));
    spectra_[grid::number_of(Component::z)].warn_if_cut_off(warnings);
    return result;
  }

 private:
  /// The real part of the sums at one frequency, or with `part` 1 their imaginary part.
  [[nodiscard]] FieldFrame part_of(std::size_t f, int part) const {
    GridReader::Reading reading;
    if (transforms_) {
      schemes::GridTransforms::Reading components = transforms_->read(f, part);
      for (int array = 0; array < std::ssize(components); ++array) {
        const auto [rows, columns] = reader_.shape_of(array);
        reading[array] = grid::as_rows(std::move(components[array]), rows, columns);
      }
    }
    for (int array = 0; array < GridReader::arrays; ++array) {
      if (spectra_[array].sums().size() == 0) continue;
      const auto sums = xt::view(spectra_[array].sums(), f);
      if (part == 0) {
        reading[array] = xt::real(sums);
      } else {
        reading[array] = xt::imag(sums);
      }
    }
    return reader_.on_z_nodes(std::move(reading));
  }

  [[nodiscard]] FieldSpectrum spectrum(std::size_t f) const {
    const FieldFrame real = part_of(f, 0);
    const FieldFrame imaginary = part_of(f, 1);
    const auto joined = [&](std::vector<double> FieldFrame::*component) {
      std::vector<std::complex<double>> values((real.*component).size());
      for (std::size_t k = 0; k < values.size(); ++k)
        values[k] = {(real.*component)[k], (imaginary.*component)[k]};
      return values;
    };
    return {monitor_.frequencies[f], joined(&FieldFrame::x), joined(&FieldFrame::y), joined(&FieldFrame::z)};
  }

  const Host& host_;
  const FieldMonitor& monitor_;
  GridReader reader_;
  std::vector<FrameSum> frames_;
  std::vector<Spectra> spectra_;                         // by array
  std::unique_ptr<schemes::GridTransforms> transforms_;  // if the scheme has them, they hold the sums
};

}  // namespace

std::unique_ptr<Recorder> make_recorder(const Host& host, const FieldMonitor& monitor) {
  return std::make_unique<FieldRecorder>(host, monitor);
}

}  // namespace seamwave::simulation
