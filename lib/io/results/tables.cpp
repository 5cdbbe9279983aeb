#include "io/results/tables.hpp"

#include <fmt/core.h>

namespace seamwave::io {
namespace {

Column column(std::string name, const std::vector<double>& values) {
  return {std::move(name), {values.begin(), values.end()}};
}

void add_error_bars(Table& table, const std::string& name, const std::vector<Estimate>& estimates) {
  Column error{name + "_error", {}, 2};
  Column order{name + "_order", {}, 3};
  Column cause{.name = name + "_cause", .is_text = true};
  for (const Estimate& estimate : estimates) {
    cause.words.push_back(estimate.error || estimate.cause != ErrorCause::grid ? word_for(estimate.cause)
                                                                               : "-");
    error.values.push_back(estimate.error);
    order.values.push_back(estimate.order);
  }
  error.values.resize(table.rows());
  order.values.resize(table.rows());
  cause.words.resize(table.rows(), "-");
  table.columns.push_back(std::move(error));
  table.columns.push_back(std::move(order));
  table.columns.push_back(std::move(cause));
}

struct Tabulator {
  const MonitorEstimates* estimates;

  [[nodiscard]] Table series(std::string name, Column along, Column values) const {
    Table table{std::move(name), {std::move(along), std::move(values)}};
    if (estimates != nullptr) add_error_bars(table, table.columns.back().name, estimates->values);
    return table;
  }

  std::vector<Table> operator()(const ProbeResult& probe) const {
    Table table = series("probe", column("time", probe.times), column("value", probe.values));
    if (!probe.imag.empty()) table.columns.push_back(column("imag", probe.imag));
    return {table};
  }
  std::vector<Table> operator()(const EnergyResult& energy) const {
    return {series("energy", column("time", energy.times), column("energy", energy.energy))};
  }
  std::vector<Table> operator()(const FluxResult& flux) const {
    return {series("flux", column("frequency", flux.frequencies), column("flux", flux.flux))};
  }

  std::vector<Table> operator()(const ScatteringResult& scattering) const {
    Table pattern{"pattern", {{"frequency"}, {"angle"}, {"width_per_radian"}}};
    for (std::size_t f = 0; f < scattering.pattern.size(); ++f) {
      for (std::size_t k = 0; k < scattering.angles.size(); ++k) {
        pattern.columns[0].values.emplace_back(scattering.frequencies.at(f));
        pattern.columns[1].values.emplace_back(scattering.angles[k]);
        pattern.columns[2].values.emplace_back(scattering.pattern[f].at(k));
      }
    }
    return {series("width", column("frequency", scattering.frequencies), column("width", scattering.width)),
            pattern};
  }

  std::vector<Table> operator()(const FieldResult& field) const {
    if (estimates == nullptr) return {};
    Table table{"rms", {{"time"}, {"frequency"}, {"rms"}}};
    for (const FieldFrame& frame : field.frames) table.columns[0].values.emplace_back(frame.time);
    table.columns[1].values.resize(field.frames.size());
    for (const FieldSpectrum& spectrum : field.spectra)
      table.columns[1].values.emplace_back(spectrum.frequency);
    for (const Estimate& estimate : estimates->values) table.columns[2].values.emplace_back(estimate.value);
    for (Column& each : table.columns) each.values.resize(field.frames.size() + field.spectra.size());
    add_error_bars(table, "rms", estimates->values);
    return {table};
  }

  std::vector<Table> operator()(const ResonanceResult& resonances) const {
    Table table{"modes", {{"frequency"}, {"q", {}, 7}, {"amplitude", {}, 4}, {"error", {}, 2}}};
    for (const Mode& mode : resonances.modes) {
      table.columns[0].values.emplace_back(mode.frequency);
      table.columns[1].values.push_back(mode.q);
      table.columns[2].values.emplace_back(mode.amplitude);
      table.columns[3].values.emplace_back(mode.error);
    }
    if (estimates == nullptr) return {table};
    std::vector<Estimate> frequencies;
    std::vector<Estimate> qs;
    std::vector<Estimate> amplitudes;
    for (const ModeEstimate& mode : estimates->modes) {
      frequencies.push_back(mode.frequency);
      qs.push_back(mode.q.value_or(Estimate{}));
      amplitudes.push_back(mode.amplitude);
    }
    add_error_bars(table, "frequency", frequencies);
    add_error_bars(table, "q", qs);
    add_error_bars(table, "amplitude", amplitudes);
    return {table};
  }
};

}  // namespace

std::string_view word_for(ErrorCause cause) {
  switch (cause) {
    case ErrorCause::layers:
      return "layers";
    case ErrorCause::margin:
      return "margin";
    case ErrorCause::duration:
      return "duration";
    case ErrorCause::grid:
      break;
  }
  return "grid";
}

std::string Table::cell(std::size_t row, std::size_t column) const {
  if (columns[column].is_text) return std::string(columns[column].words.at(row));
  const std::optional<double>& value = columns[column].values.at(row);
  return value ? fmt::format("{:.{}g}", *value, columns[column].digits) : "-";
}

std::vector<Table> tables_of(const MonitorResult& monitor, const MonitorEstimates* estimates) {
  return std::visit(Tabulator{estimates}, monitor.data);
}

std::string to_csv(const Table& table) {
  std::string text;
  for (const Column& column : table.columns) {
    if (!column.is_text) text += column.name + ',';
  }
  text.back() = '\n';
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (const Column& column : table.columns) {
      if (column.is_text) continue;
      if (const auto& value = column.values.at(row)) text += fmt::format("{}", *value);
      text += ',';
    }
    text.back() = '\n';
  }
  return text;
}

std::string csv_name(const std::string& safe_name, const Table& table) {
  return fmt::format("{}-{}.csv", safe_name, table.name);
}

}  // namespace seamwave::io
