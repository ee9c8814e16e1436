#include "results.h"

#include <array>
#include <cstddef>
#include <variant>

#include "daavm/services/numbers.hpp"
#include "daavm/services/presentation.hpp"
#include "session.h"
#include "stored_fit.h"

namespace daavm::r {
namespace {

using cpp11::literals::operator""_nm;
using detail::Figure;

const auto r_value = [](const auto& value) { return cpp11::sexp(cpp11::as_sexp(value)); };

cpp11::sexp r_fact(const services::Fact& fact) {
  return r_list({"key"_nm = fact.key,
                 "value"_nm = std::visit(r_value, services::value_of(fact, argument_of))});
}

cpp11::sexp r_parameter(const ParameterSummary& row) {
  return r_list({"name"_nm = row.name, "mean"_nm = row.mean, "sd"_nm = row.sd,
                 "hpd_low"_nm = row.hpd_low, "hpd_high"_nm = row.hpd_high, "mcse"_nm = row.mcse,
                 "ess_bulk"_nm = row.ess_bulk, "ess_tail"_nm = row.ess_tail, "rhat"_nm = row.rhat});
}

cpp11::sexp r_derived(const services::Derived& derived) {
  return r_list(
      {"key"_nm = derived.name, "value"_nm = r_matrix(services::matrix_of(derived.chains))});
}

cpp11::sexp r_table(const services::NumberTable& table) {
  return r_list({"key"_nm = table.key, "title"_nm = table.title, "columns"_nm = table.columns,
                 "rows"_nm = table.rows, "values"_nm = r_list(table.values, r_value)});
}

cpp11::sexp r_long_table(const services::LongTable& table) {
  const auto r_column = [](const services::LongTable::Column& column) {
    return r_list({"key"_nm = column.name, "value"_nm = std::visit(r_value, column.values)});
  };
  return r_list({"key"_nm = table.key, "value"_nm = r_list(table.columns, r_column)});
}

cpp11::sexp r_series(const detail::Series& series) {
  constexpr std::array marks{"line", "dashed", "points", "band", "bars", "segments"};
  return r_list({"mark"_nm = marks.at(static_cast<std::size_t>(series.mark)),
                 "label"_nm = series.label, "x"_nm = series.x, "y"_nm = series.y,
                 "y_high"_nm = series.y_high, "color"_nm = series.color});
}

cpp11::sexp r_raster(const detail::Raster& raster) {
  if (raster.cells.empty()) return R_NilValue;
  return r_list({"columns"_nm = static_cast<double>(raster.columns), "cells"_nm = raster.cells,
                 "labels"_nm = raster.labels,
                 "shades"_nm = raster.is_shaded ? detail::Raster::shades : 0});
}

cpp11::sexp r_figure(const Figure& figure) {
  constexpr std::array axes{"free", "equal", "none"};
  const auto r_annotation = [](const detail::Annotation& note) {
    return r_list({"x"_nm = note.x, "y"_nm = note.y, "labels"_nm = note.text});
  };
  return r_list(
      {"title"_nm = figure.title, "caption"_nm = figure.caption, "x_label"_nm = figure.x_label,
       "y_label"_nm = figure.y_label, "series"_nm = r_list(figure.series, r_series),
       "raster"_nm = r_raster(figure.raster),
       "axes"_nm = axes.at(static_cast<std::size_t>(figure.axes)), "x_names"_nm = figure.x_names,
       "annotations"_nm = r_list(figure.annotations, r_annotation)});
}

}  // namespace

cpp11::sexp r_record(const services::FitRecord& record, bool with_report) {
  const services::Presentation shown = services::present(record, argument_of, with_report);
  const services::ModelCheck& check = record.check;
  return r_list({"run"_nm = r_fit(record.fit), "notices"_nm = r_warnings(record.notices),
                 "parameters"_nm = r_list(shown.summary.parameters, r_parameter),
                 "derived_parameters"_nm = r_list(shown.derived, r_parameter),
                 "derived"_nm = r_list(check.derived, r_derived), "text"_nm = shown.text,
                 "html"_nm = shown.html, "facts"_nm = r_list(check.facts, r_fact),
                 "remarks"_nm = check.remarks, "tables"_nm = r_list(check.tables, r_table),
                 "long_tables"_nm = r_list(check.long_tables, r_long_table),
                 "data_figures"_nm = r_list(check.data, r_figure),
                 "check_figures"_nm = r_list(check.checks, r_figure)});
}

cpp11::sexp r_inspection(const services::Inspection& found, const Texts& names,
                         const std::vector<Warning>& notices) {
  return r_list({"names"_nm = names, "facts"_nm = r_list(found.facts, r_fact),
                 "statistic_names"_nm = found.statistic_names, "statistics"_nm = found.statistics,
                 "mple"_nm = found.mple ? r_value(*found.mple) : cpp11::sexp{},
                 "log_h"_nm = found.log_h ? r_value(*found.log_h) : cpp11::sexp{},
                 "notices"_nm = r_warnings(notices),
                 "text"_nm = services::inspection_text(found, names, argument_of)});
}

}  // namespace daavm::r
