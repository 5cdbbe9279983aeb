// The keys of a Problem and of its parts.
#pragma once

#include "keys/declaration.hpp"
#include "seamwave/problem.hpp"

namespace seamwave::keys {

/// What a Coefficient holds. Its fields are private, so only their size can be watched.
struct CoefficientFields {
  double value;
  std::function<double(Point)> function;
};
static_assert(sizeof(Coefficient) == sizeof(CoefficientFields),
              "handle the new field wherever for_each_key passes a Coefficient, and then list it here");

template <>
struct Declaration<Material> {
  static constexpr std::tuple rows{
      in_file(&Material::epsilon, "epsilon", "the relative permittivity: a number, or a formula in x and y",
              {.positive = true, .alternative = "index", .stored = Stored::always}),
      in_file(&Material::mu, "mu", "the relative permeability: a number, or a formula in x and y",
              {.positive = true, .alternative = "index", .stored = Stored::always}),
  };
};
static_assert(Declared<Material>);

template <>
struct Declaration<Domain> {
  static constexpr std::string_view boundaries =
      R"("pml", "absorber", "periodic" or "pec", or one for each axis, as in ["periodic", "pml"])";
  // The resolution is first so that a checkpoint names it, and not a size that was fitted to it.
  static constexpr std::tuple rows{
      in_file(&Domain::resolution, "resolution", "the number of cells per unit length",
              {.dimension = Dimension::frequency, .positive = true, .required = true}),
      in_file(&Domain::size, "size", "[width, height]",
              {.dimension = Dimension::length, .positive = true, .required = true}),
      in_file(&Domain::center, "center", "the middle of the domain, [x, y]",
              {.dimension = Dimension::length, .stored = Stored::always}),
      in_file(&Domain::polarization, "polarization", "the field that points out of the plane",
              {.stored = Stored::always}),
      in_file(&Domain::boundary_x, "boundary", boundaries,
              {.required = true, .alternative = "pml", .part = Part::along_x, .stored = Stored::always}),
      in_file(&Domain::boundary_y, "boundary", boundaries,
              {.required = true, .alternative = "pml", .part = Part::along_y, .stored = Stored::always}),
      in_file(&Domain::pml, "pml", "the thickness of each absorbing layer",
              {.dimension = Dimension::length, .stored = Stored::always}),
      in_file(&Domain::bloch, "bloch", "the Bloch wave vector, [kx, ky], in cycles per unit length",
              {.dimension = Dimension::frequency, .stored = Stored::always}),
      group(&Domain::background),
  };
};
static_assert(Declared<Domain>);

template <>
struct Declaration<Waveform> {
  static constexpr std::tuple rows{
      in_file(&Waveform::frequency, "frequency", "1 / wavelength",
              {.dimension = Dimension::frequency, .positive = true, .required = true}),
      in_file(&Waveform::bandwidth, "bandwidth", "1 / the standard deviation of a pulse's envelope",
              {.dimension = Dimension::frequency, .positive = true}),
      in_file(&Waveform::amplitude, "amplitude", "the peak of the envelope", {.stored = Stored::always}),
  };
};
static_assert(Declared<Waveform>);

/// Of the one point of a source or a monitor.
constexpr Rules position_rules{.dimension = Dimension::length, .required = true, .stored = Stored::always};

template <>
struct Declaration<PointSource> {
  static constexpr std::string_view kind = "point";
  static constexpr std::tuple rows{
      in_file(&PointSource::position, "position", "the place of the current, [x, y]", position_rules),
      group(&PointSource::waveform),
  };
};
static_assert(Declared<PointSource>);

template <>
struct Declaration<LineSource> {
  static constexpr std::string_view kind = "line";
  static constexpr Rules end{.dimension = Dimension::length, .required = true, .stored_as = "ends"};
  static constexpr std::tuple rows{
      in_file(&LineSource::from, "from", "one end of the line, [x, y]", end),
      in_file(&LineSource::to, "to", "the other end of the line, [x, y]", end),
      in_file(&LineSource::profile, "profile", "a formula in x and y that multiplies the current"),
      group(&LineSource::waveform),
  };
};
static_assert(Declared<LineSource>);

template <>
struct Declaration<PlaneWave> {
  static constexpr std::string_view kind = "plane";
  static constexpr std::tuple rows{
      in_file(&PlaneWave::angle, "angle", "the way of travel, in degrees from +x",
              {.stored = Stored::always}),
      group(&PlaneWave::waveform),
  };
};
static_assert(Declared<PlaneWave>);

template <>
struct Declaration<Problem> {
  static constexpr std::string_view domain = "a [domain] table with size, resolution and boundary";
  static constexpr std::tuple rows{
      in_file(&Problem::domain, "domain", domain, {.required = true}),
      in_file(&Problem::shapes, "shape", "the shapes, of which later ones cover earlier ones"),
      in_file(&Problem::sources, "source", "the currents and the plane waves"),
      in_code(&Problem::initial_fields, "initial_fields", "the fields at time 0"),
      in_code(&Problem::embedded_boundary, "embedded_boundary", "the box outside which there is no field",
              {.dimension = Dimension::length}),
      in_code(&Problem::history, "history", "the fields at time 0 and for a few steps before it"),
      in_code(&Problem::boundary_values, "boundary_values",
              "the fields on Dirichlet walls and on the embedded boundary"),
      in_code(&Problem::volume_source, "volume_source", "the right-hand sides of Maxwell's equations",
              {.dimension = Dimension::frequency}),
      in_code(&Problem::jumps, "jumps", "the jumps of the fields across the interfaces"),
  };
};
static_assert(Declared<Problem>);

}  // namespace seamwave::keys
