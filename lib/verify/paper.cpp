#include "verify/paper.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "seamwave/errors.hpp"

namespace seamwave::verify {
namespace {

constexpr std::array resolutions{20, 28, 40, 52, 72, 96, 132, 180, 244, 336, 460};
constexpr int field_error = -1;

struct PlottedLine {
  std::string_view name;
  Scheme scheme;
  int quantity;                                   ///< field_error, or the order of the jump conditions
  std::array<double, resolutions.size()> values;  ///< zero past the case's finest grid
};

// The coordinates of the points in the paper's convergence plots.
// clang-format off
constexpr std::array<PlottedLine, 21> plotted_lines{{
    {"cylinder-mu1", Scheme::cfm_yee, field_error,
     {5.974051e-02, 3.158087e-02, 1.562323e-02, 9.377347e-03, 4.930314e-03, 2.786161e-03,
      1.487250e-03, 8.030051e-04, 4.372091e-04, 2.316045e-04}},
    {"cylinder-mu1", Scheme::cfm4, field_error,
     {1.519650e-02, 4.332583e-03, 1.155340e-03, 4.125895e-04, 1.165532e-04, 3.865189e-05,
      1.120889e-05, 3.299377e-06, 1.014494e-06, 2.794443e-07}},
    {"cylinder-mu2", Scheme::cfm_yee, field_error,
     {1.226392e-01, 6.324860e-02, 3.114709e-02, 1.864197e-02, 9.762015e-03, 5.525571e-03,
      2.942802e-03, 1.584614e-03, 8.640321e-04, 4.568702e-04}},
    {"cylinder-mu2", Scheme::cfm4, field_error,
     {1.747903e-02, 6.481996e-03, 1.784364e-03, 6.288501e-04, 2.091047e-04, 6.693935e-05,
      1.895976e-05, 6.040949e-06, 1.933196e-06, 4.809617e-07}},
    {"cylinder-mu1", Scheme::cfm_yee, 0,
     {3.373630e-03, 8.013070e-04, 2.290651e-04, 8.964714e-05, 2.891987e-05, 1.062424e-05,
      3.477344e-06, 1.159018e-06, 3.988580e-07, 1.296309e-07}},
    {"cylinder-mu1", Scheme::cfm4, 0,
     {1.819103e-03, 4.761127e-04, 1.059258e-04, 3.413400e-05, 8.198716e-06, 2.295597e-06,
      5.583769e-07, 1.398915e-07, 3.592503e-08, 8.564970e-09}},
    {"cylinder-mu1", Scheme::cfm_yee, 1,
     {3.322018e-01, 1.612669e-01, 6.854647e-02, 2.969927e-02, 1.282526e-02, 5.629586e-03,
      2.264883e-03, 9.253729e-04, 3.847827e-04, 1.392273e-04}},
    {"cylinder-mu1", Scheme::cfm4, 1,
     {1.153911e-01, 4.080406e-02, 1.041222e-02, 4.442723e-03, 1.366008e-03, 4.651182e-04,
      1.557355e-04, 5.185709e-05, 1.767876e-05, 5.726965e-06}},
    {"cylinder-mu1", Scheme::cfm_yee, 2,
     {1.782152e+01, 1.172465e+01, 7.139045e+00, 4.166523e+00, 2.414818e+00, 1.471673e+00,
      7.852706e-01, 4.416066e-01, 2.540158e-01, 1.245958e-01}},
    {"cylinder-mu1", Scheme::cfm4, 2,
     {5.600252e+00, 3.020901e+00, 1.165096e+00, 5.202453e-01, 1.947781e-01, 9.070343e-02,
      3.281460e-02, 1.258627e-02, 5.339194e-03, 2.412112e-03}},
    {"cylinder-mu1", Scheme::cfm4, 3,
     {1.146671e+02, 9.247518e+01, 5.454520e+01, 3.196145e+01, 1.614569e+01, 1.018846e+01,
      4.955904e+00, 2.583565e+00, 1.355558e+00, 9.668653e-01}},
    {"cylinder-mu2", Scheme::cfm_yee, 0,
     {5.793729e-03, 1.465277e-03, 5.010665e-04, 1.876238e-04, 6.633956e-05, 2.530782e-05,
      9.275921e-06, 3.420830e-06, 1.253000e-06, 4.267454e-07}},
    {"cylinder-mu2", Scheme::cfm4, 0,
     {3.447710e-03, 1.082330e-03, 2.765219e-04, 1.160236e-04, 2.733009e-05, 8.374503e-06,
      2.537777e-06, 6.708900e-07, 1.662290e-07, 4.326180e-08}},
    {"cylinder-mu2", Scheme::cfm_yee, 1,
     {5.098693e-01, 2.937886e-01, 1.299484e-01, 7.486752e-02, 3.677936e-02, 1.810488e-02,
      7.543191e-03, 3.253451e-03, 1.343335e-03, 5.108997e-04}},
    {"cylinder-mu2", Scheme::cfm4, 1,
     {2.391394e-01, 8.565304e-02, 2.955889e-02, 1.199780e-02, 3.824845e-03, 1.433957e-03,
      4.728117e-04, 1.652546e-04, 5.472384e-05, 1.904794e-05}},
    {"circle", Scheme::cfm_yee, field_error,
     {7.442910e-03, 5.109676e-03, 1.929337e-03, 1.265804e-03, 5.004053e-04, 2.905779e-04,
      1.583612e-04, 7.949778e-05, 3.999243e-05, 2.111374e-05, 1.119296e-05}},
    {"circle", Scheme::cfm4, field_error,
     {2.080508e-03, 5.481875e-04, 1.063196e-04, 4.185917e-05, 2.957711e-05, 6.735310e-06,
      4.235998e-06, 8.373291e-07, 4.006699e-07, 5.401682e-08, 2.224866e-08}},
    {"star5", Scheme::cfm_yee, field_error,
     {4.420207e-02, 3.894297e-03, 1.846030e-03, 9.709905e-04, 4.645256e-04, 2.729342e-04,
      1.378302e-04, 6.855549e-05, 3.808409e-05, 2.052120e-05, 1.117273e-05}},
    {"star5", Scheme::cfm4, field_error,
     {1.491333e-02, 1.543495e-03, 1.993756e-04, 4.698904e-05, 1.351386e-05, 4.373700e-06,
      1.439833e-06, 4.184178e-07, 1.300833e-07, 4.742699e-08, 2.211377e-08}},
    {"star3", Scheme::cfm_yee, field_error,
     {2.118287e-02, 6.148905e-03, 1.620260e-03, 9.470237e-04, 5.523780e-04, 2.981406e-04,
      1.493101e-04, 7.624417e-05, 4.128171e-05, 2.077453e-05, 1.096902e-05}},
    {"star3", Scheme::cfm4, field_error,
     {1.043399e-02, 6.070102e-04, 2.143864e-04, 6.507760e-05, 2.572984e-05, 1.178449e-05,
      2.859983e-06, 8.251576e-07, 2.381179e-07, 4.474563e-08, 2.045058e-08}},
}};
// clang-format on

std::optional<double> plotted_value(std::string_view name, Scheme scheme, int quantity, double resolution) {
  const auto* line = std::ranges::find_if(plotted_lines, [&](const PlottedLine& candidate) {
    return candidate.name == name && candidate.scheme == scheme && candidate.quantity == quantity;
  });
  if (line == plotted_lines.end()) return std::nullopt;
  for (std::size_t k = 0; k < resolutions.size(); ++k) {
    if (resolutions[k] == resolution && line->values[k] > 0) return line->values[k];
  }
  return std::nullopt;
}

}  // namespace

Settings paper_settings(Scheme scheme, std::string_view paper_name, double resolution) {
  const bool yee = scheme == Scheme::cfm_yee;
  if (!yee && scheme != Scheme::cfm4) {
    throw InputError(
        fmt::format("the paper has no parameters for scheme {}; choose cfm-yee or cfm4", name_of(scheme)));
  }
  const double time_step = paper_courant / resolution;
  return {.scheme = scheme,
          .courant = paper_courant,
          .patch = {.degree = yee ? 2 : 3,
                    .beta = paper_name == "star5" ? 8 : 7,
                    .cf = yee ? time_step : time_step / 4,
                    .cp = 1,
                    .damping = 0}};
}

CylinderBoundary paper_boundary(Scheme scheme) {
  return scheme == Scheme::cfm4 ? CylinderBoundary::embedded : CylinderBoundary::dirichlet;
}

std::vector<int> paper_resolutions(std::string_view paper_name) {
  std::vector<int> plotted;
  for (const int resolution : resolutions) {
    if (paper_error(paper_name, Scheme::cfm4, resolution)) plotted.push_back(resolution);
  }
  return plotted;
}

std::optional<double> paper_error(std::string_view paper_name, Scheme scheme, double resolution) {
  return plotted_value(paper_name, scheme, field_error, resolution);
}

std::optional<double> paper_jump_error(std::string_view paper_name, Scheme scheme, double resolution,
                                       int order) {
  return plotted_value(paper_name, scheme, order, resolution);
}

}  // namespace seamwave::verify
