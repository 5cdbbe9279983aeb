#include "io/results/field_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/results/hdf5_image.hpp"
#include "io/results/names.hpp"
#include "seamwave/errors.hpp"

namespace seamwave::io {
namespace {

constexpr int fields_format = 1;

/// Where an array of shape (ny, nx) is seen as (1, ny, nx). To read with a stride or in pieces, ParaView
/// needs an array of its grid's rank, and its filters mistake the axes of a grid of rank 2.
std::string volume_path(std::string_view path) { return fmt::format("/xdmf{}", path); }

std::string xdmf_document(std::string_view grid) {
  return fmt::format("<?xml version=\"1.0\"?>\n<Xdmf Version=\"2.0\">\n<Domain>\n{}</Domain>\n</Xdmf>\n",
                     grid);
}

std::string xdmf_item(std::string_view dimensions, std::string_view path, bool is_integer = false) {
  return fmt::format(
      R"(<DataItem Dimensions="{}" NumberType="{}" Precision="{}" Format="HDF">fields.h5:{}</DataItem>)",
      dimensions, is_integer ? "Int" : "Float", is_integer ? 4 : 8, path);
}

/// Stores each array in the HDF5 file, and keeps the XDMF that points to it.
class FieldWriter {
 public:
  FieldWriter(const FieldGrid& grid, const Problem& problem)
      : grid_(grid),
        shape_{static_cast<std::size_t>(grid.ny), static_cast<std::size_t>(grid.nx)},
        components_(component_names(problem.domain.polarization)) {
    file_.attribute("/", "format", fields_format);
    file_.attribute("/", "polarization", std::string(components_[2]));
    add_axis("/x", grid.origin.x, grid.nx);
    add_axis("/y", grid.origin.y, grid.ny);
    add_array("/region", "region", grid.regions);
    add_array("/epsilon", "epsilon", material_values(problem, &Material::epsilon));
    add_array("/mu", "mu", material_values(problem, &Material::mu));
  }

  /// Returns the frame as one grid of a film.
  std::string add_frame(const std::string& group, const std::string& prefix, const FieldFrame& frame) {
    std::string content = fmt::format("<Time Value=\"{}\"/>\n", frame.time);
    const auto add = [&](std::string_view name, const std::vector<double>& values) {
      const std::string path = fmt::format("{}/{}", group, name);
      add_array(path, fmt::format("{}{}", prefix, name), values);
      content += xdmf_attribute(path, name);
    };
    const std::array real{&frame.x, &frame.y, &frame.z};
    const std::array imaginary{&frame.x_imag, &frame.y_imag, &frame.z_imag};
    for (std::size_t k = 0; k < real.size(); ++k) {
      add(components_[k], *real[k]);
      if (!imaginary[k]->empty()) add(fmt::format("{}_imag", components_[k]), *imaginary[k]);
    }
    file_.attribute(group, "time", frame.time);
    return xdmf_grid(content + xdmf_attribute("/epsilon", "epsilon"));
  }

  /// Returns the film of its frames.
  std::string add_monitor(const std::string& name, const std::string& safe_name, const FieldResult& field) {
    const std::string group = "/monitors/" + safe_name;
    file_.group(group);
    file_.attribute(group, "name", name);
    for (std::size_t k = 0; k < field.spectra.size(); ++k) {
      add_spectrum(fmt::format("{}/frequency_{}", group, k), fmt::format("{}_frequency_{}_", safe_name, k),
                   field.spectra[k]);
    }
    std::vector<std::pair<double, std::string>> frames;
    frames.reserve(field.frames.size());
    for (std::size_t k = 0; k < field.frames.size(); ++k) {
      frames.emplace_back(field.frames[k].time,
                          add_frame(fmt::format("{}/time_{}", group, k),
                                    fmt::format("{}_time_{}_", safe_name, k), field.frames[k]));
    }
    std::ranges::sort(frames);
    std::string film = "<Grid Name=\"frames\" GridType=\"Collection\" CollectionType=\"Temporal\">\n";
    for (const auto& frame : frames) film += frame.second;
    return xdmf_document(film + "</Grid>\n");
  }

  [[nodiscard]] std::string hdf5() const { return file_.bytes(); }
  [[nodiscard]] std::string xdmf() const { return xdmf_document(xdmf_grid(attributes_)); }

 private:
  void add_axis(const std::string& path, double origin, int count) {
    std::vector<double> coordinates(count);
    for (int k = 0; k < count; ++k) coordinates[k] = origin + k * grid_.spacing;
    file_.dataset(path, {coordinates.size()}, coordinates.data());
  }

  template <class Number>
  void add_array(const std::string& path, std::string_view label, const std::vector<Number>& values) {
    if (values.size() != shape_[0] * shape_[1]) {
      throw InputError(
          fmt::format("the results hold {} values for {} on a grid of {} by {}; pass them as run gave them",
                      values.size(), path, grid_.nx, grid_.ny));
    }
    file_.dataset(path, shape_, values.data());
    file_.view(volume_path(path), {1, shape_[0], shape_[1]}, path);
    attributes_ += xdmf_attribute(path, label, std::is_integral_v<Number>);
  }

  /// XDMF has no complex numbers.
  void add_spectrum(const std::string& group, const std::string& prefix, const FieldSpectrum& spectrum) {
    const std::array arrays{&spectrum.x, &spectrum.y, &spectrum.z};
    for (std::size_t k = 0; k < arrays.size(); ++k) {
      for (const bool is_real : {true, false}) {
        std::vector<double> part;
        part.reserve(arrays[k]->size());
        for (const std::complex<double> value : *arrays[k])
          part.push_back(is_real ? value.real() : value.imag());
        const std::string name = fmt::format("{}_{}", components_[k], is_real ? "real" : "imag");
        add_array(fmt::format("{}/{}", group, name), prefix + name, part);
      }
    }
    file_.attribute(group, "frequency", spectrum.frequency);
  }

  [[nodiscard]] std::vector<double> material_values(const Problem& problem,
                                                    Coefficient Material::*member) const {
    std::vector<double> values(grid_.regions.size());
    for (std::size_t node = 0; node < values.size(); ++node) {
      const int region = grid_.regions[node];
      if (region < 0) continue;
      const Material& material =
          region == 0 ? problem.domain.background : problem.shapes.at(region - 1).material;
      const std::size_t row = node / shape_[1];
      const Point cell{static_cast<double>(node % shape_[1]), static_cast<double>(row)};
      values[node] = (material.*member)(grid_.origin + grid_.spacing * cell);
    }
    return values;
  }

  [[nodiscard]] std::string xdmf_attribute(std::string_view path, std::string_view label,
                                           bool is_integer = false) const {
    return fmt::format("<Attribute Name=\"{}\" AttributeType=\"Scalar\" Center=\"Node\">{}</Attribute>\n",
                       label,
                       xdmf_item(fmt::format("1 {} {}", grid_.ny, grid_.nx), volume_path(path), is_integer));
  }

  /// A volume one node deep, with each axis spelt out: readers disagree on the order of a plane's axes.
  [[nodiscard]] std::string xdmf_grid(std::string_view content) const {
    return fmt::format(
        "<Grid Name=\"fields\" GridType=\"Uniform\">\n"
        "<Topology TopologyType=\"3DRectMesh\" Dimensions=\"1 {} {}\"/>\n"
        "<Geometry GeometryType=\"VXVYVZ\">\n{}\n{}\n"
        "<DataItem Dimensions=\"1\" NumberType=\"Float\" Precision=\"8\" Format=\"XML\">0</DataItem>\n"
        "</Geometry>\n{}</Grid>\n",
        grid_.ny, grid_.nx, xdmf_item(std::to_string(grid_.nx), "/x"),
        xdmf_item(std::to_string(grid_.ny), "/y"), content);
  }

  const FieldGrid& grid_;
  std::vector<std::size_t> shape_;
  std::array<std::string_view, 3> components_;
  Hdf5Image file_;
  std::string attributes_;
};

}  // namespace

std::vector<std::string> field_file_names(const Results& results) {
  if (results.grid.regions.empty()) return {};
  std::vector<std::string> files(grid_files.begin(), grid_files.end());
  const std::vector<std::string> names = safe_names(results.monitors);
  for (std::size_t k = 0; k < names.size(); ++k) {
    const auto* field = std::get_if<FieldResult>(&results.monitors[k].data);
    if (field != nullptr && !field->frames.empty()) files.push_back(film_name(names[k]));
  }
  return files;
}

void write_field_files(const OutputFolder& folder, const Outcome& outcome) {
  const Results& results = outcome.results;
  if (results.grid.regions.empty()) return;
  FieldWriter writer(results.grid, outcome.scene.problem);
  if (!results.final_fields.z.empty()) writer.add_frame("/final", "", results.final_fields);

  const std::vector<std::string> names = safe_names(results.monitors);
  std::vector<std::pair<std::string, std::string>> films;
  for (std::size_t k = 0; k < names.size(); ++k) {
    const auto* field = std::get_if<FieldResult>(&results.monitors[k].data);
    if (field == nullptr) continue;
    std::string film = writer.add_monitor(results.monitors[k].name, names[k], *field);
    if (!field->frames.empty()) films.emplace_back(film_name(names[k]), std::move(film));
  }
  folder.write(grid_files[0], writer.hdf5());
  folder.write(grid_files[1], writer.xdmf());
  for (const auto& [name, film] : films) folder.write(name, film);
}

}  // namespace seamwave::io
