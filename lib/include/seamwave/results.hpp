// What a run gives back. Every number is finite, and in the scene's own units.
#pragma once

#include <complex>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "seamwave/point.hpp"
#include "seamwave/settings.hpp"
#include "seamwave/solver.hpp"

namespace seamwave {

/// The nodes of the z field, to which every component is brought. Node (i, j) is at origin + spacing (i, j),
/// and its entry in an array is j * nx + i.
struct FieldGrid {
  int nx = 0;
  int ny = 0;
  Point origin;
  double spacing = 0;
  std::vector<int> regions;  ///< as in Snapshot
};

/// The three components, as in Fields, on Results::grid.
struct FieldFrame {
  double time = 0;
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> z;
  /// The imaginary parts under a Bloch phase, and otherwise empty.
  std::vector<double> x_imag;
  std::vector<double> y_imag;
  std::vector<double> z_imag;
};

/// The spectra of the three components at one frequency, on Results::grid.
struct FieldSpectrum {
  double frequency = 0;
  std::vector<std::complex<double>> x;
  std::vector<std::complex<double>> y;
  std::vector<std::complex<double>> z;
};

struct ProbeResult {
  std::vector<double> times;
  std::vector<double> values;
  std::vector<double> imag;  ///< the imaginary part under a Bloch phase, and otherwise empty
};

struct EnergyResult {
  std::vector<double> times;
  std::vector<double> energy;
};

struct FieldResult {
  std::vector<FieldFrame> frames;  ///< in the order asked for, less those after the end of the run
  std::vector<FieldSpectrum> spectra;
};

struct FluxResult {
  std::vector<double> frequencies;
  std::vector<double> flux;
};

struct ScatteringResult {
  std::vector<double> frequencies;
  std::vector<double> width;   ///< the scattering cross-section per unit length
  std::vector<double> angles;  ///< in degrees from +x, evenly spaced from 0 to under 360
  /// pattern[frequency][angle] is the width per radian scattered that way; its integral is `width`.
  std::vector<std::vector<double>> pattern;
};

/// A term amplitude exp(-pi frequency t / q) cos(2 pi frequency t + phase), with t counted from the sources'
/// end.
struct Mode {
  double frequency = 0;
  std::optional<double> q;  ///< positive; absent where no decay is measurable
  double amplitude = 0;
  double error = 0;  ///< of the fit alone, relative, in the complex frequency; `converge` gives the grid's
};

struct ResonanceResult {
  std::vector<Mode> modes;  ///< by rising frequency
};

struct MonitorResult {
  std::string name;
  std::variant<ProbeResult, EnergyResult, FieldResult, FluxResult, ScatteringResult, ResonanceResult> data;
};

struct Results {
  Scheme scheme = Scheme::conservative;
  double resolution = 0;
  std::int64_t cells = 0;
  std::int64_t steps = 0;
  double time_step = 0;
  double time = 0;  ///< at which the run ended
  double setup_seconds = 0;
  double step_seconds = 0;  ///< of all steps, with their monitors
  std::vector<std::string> warnings;
  std::optional<Certificate> certificate;
  std::vector<MonitorResult> monitors;  ///< in the order of Scene::monitors
  FieldGrid grid;
  /// Empty if RunOptions::final_fields is off. So is `grid` then, unless a monitor needs it.
  FieldFrame final_fields;
};

/// What makes a result differ from the exact answer.
enum class ErrorCause {
  grid,      ///< the size of a cell
  layers,    ///< the reflection of the absorbing layers
  margin,    ///< their nearness to the device
  duration,  ///< the end of the run, which cuts a spectrum off or limits the fit of a mode
};

/// A result on the finest grid, and how far from it the exact answer may lie.
struct Estimate {
  double value = 0;
  std::optional<double> error;  ///< absolute; absent where the runs give no bound, with a warning
  /// Observed on the three finest grids; absent if their differences do not shrink.
  std::optional<double> order;
  ErrorCause cause = ErrorCause::grid;  ///< of the largest part of `error`
};

struct ModeEstimate {
  Estimate frequency;
  std::optional<Estimate> q;
  Estimate amplitude;
};

/// Entry for entry beside a monitor's result on the finest grid.
struct MonitorEstimates {
  std::string name;
  /// Of `values`, `energy`, `flux` or `width`. For a field monitor, one for each frame and then each
  /// spectrum: the root mean square of z, and of its error.
  std::vector<Estimate> values;
  std::vector<ModeEstimate> modes;
};

struct Convergence {
  std::vector<double> resolutions;         ///< from the scene's own to the finest
  Results finest;                          ///< its warnings also name what did not converge cleanly
  std::vector<MonitorEstimates> monitors;  ///< in the order of Scene::monitors
};

/// A place that the grid cannot resolve.
struct Mark {
  Point at;
  std::string reason;  ///< a few words, the same for all marks of a kind, such as "corner" or "thin layer"
};

/// What can be said of a scene without running it.
struct Forecast {
  std::vector<std::string> warnings;
  std::vector<Mark> marks;
  std::int64_t cells = 0;
  std::int64_t steps = 0;  ///< with Stop::decay, an upper bound; with that alone, a guess
  double time_step = 0;
  double memory_bytes = 0;             ///< the peak, over set-up, stepping and writing
  double seconds = 0;                  ///< on one core of a recent machine; good to a factor of about three
  std::optional<Box> interior;         ///< what the absorbing layers leave, if there are any
  std::optional<Box> total_field_box;  ///< that a plane wave fills
};

}  // namespace seamwave
