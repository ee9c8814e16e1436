#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "daavm/core/compiled.hpp"
#include "daavm/core/coordinates.hpp"
#include "daavm/io/layout.hpp"
#include "daavm/io/thousands.hpp"
#include "daavm/models/compartments/data_names.hpp"
#include "daavm/models/compartments/read_series.hpp"
#include "daavm/models/sir/count_checks.hpp"
#include "daavm/models/sir/line_list.hpp"
#include "daavm/models/sir/time_axis.hpp"

namespace daavm {

namespace detail::compartments {

inline TimeSeries series_of(const std::string& name, CaseSeries cases) {
  const std::optional<double> unit = parse_number(cases.unit);
  const std::optional<double> first = parse_number(cases.time(0));
  // The rows that were put in front to open the first span have no place in the file.
  const auto in_file =
      std::ranges::find_if_not(cases.places, [](const std::string& at) { return at.empty(); });
  const auto added = static_cast<double>(cases.spans ? in_file - cases.places.begin() : 0);
  TimeSeries series{.columns = {{name, {}}},
                    .labels = std::move(cases.times),
                    .places = std::move(cases.places),
                    .unit = cases.unit,
                    .notices = std::move(cases.notices),
                    .spans = cases.spans};
  for (const std::optional<std::int64_t>& count : cases.counts) {
    series.times.push_back((unit && first ? *first / *unit : 1 - added) +
                           static_cast<double>(series.times.size()));
    series.columns[0].values.push_back(count ? static_cast<double>(*count) : not_a_number);
  }
  return series;
}

/// A name that the table lacks is left out, for the model to report by line and column.
class SeriesReader {
 public:
  SeriesReader(const std::string& path, const ModelFile& model, const CaseFileOptions& options)
      : model_(model), options_(options), table_(read_table(path, shape(), options.table)) {}

  SeriesReader(Table table, const ModelFile& model, const CaseFileOptions& options)
      : model_(model), options_(options), table_(std::move(table)) {}

  TimeSeries read() && {
    if (table_.rows() == 0) throw InputError(table_.file() + ": it has no rows of counts");
    series_.notices = table_.notices();
    find_named_columns();
    if (needs_converting()) return converted();
    find_other_columns();
    place_rows();
    for (const Source& source : sources_) read_column(source);
    for (const std::string& name : table_.names()) {
      if (std::ranges::count(sources_, name, &Source::name) == 0) series_.unread.push_back(name);
    }
    return std::move(series_);
  }

 private:
  enum class Use { counts, reals, covariate };

  struct Source {
    std::string name;
    int column;
    Use use;
  };

  static Use use_of(const Statement& law) { return law.is_count_law() ? Use::counts : Use::reals; }

  [[nodiscard]] bool counts_flows() const {
    return std::ranges::any_of(model_.statements(),
                               [](const Statement& statement) { return !statement.flows.empty(); });
  }

  [[nodiscard]] TableShape shape() const {
    TableShape wanted = case_table_shape(options_);
    for (const Statement& statement : model_.statements()) {
      if (is_likely_series(statement)) wanted.names.push_back(statement.name.text);
    }
    return wanted;
  }

  void find_named_columns() {
    const bool is_lone = std::ranges::count_if(model_.statements(), is_likely_series) == 1;
    if (!is_lone && !options_.cases_column.empty()) {
      throw InputError(
          "option `cases_column` needs a model of one series; name each column in the model");
    }
    for (const Statement& law : model_.statements()) {
      const std::string& name = law.name.text;
      const bool is_likely = is_likely_series(law);
      if (!is_likely &&
          !(law.kind == Statement::Kind::law && std::ranges::count(table_.names(), name) > 0))
        continue;
      const bool is_free = is_lone && is_likely;
      if (const auto column =
              table_.find_column({"cases_column", is_free ? options_.cases_column : "", {name}})) {
        sources_.push_back({name, *column, use_of(law)});
      } else if (is_free && (name == "cases" || !table_.has_header())) {
        unplaced_ = &law;
      }
    }
    for (const std::string& name : free_names(model_)) {
      if (const auto column = table_.find_column(name))
        sources_.push_back({name, *column, Use::covariate});
    }
  }

  /// Whether the rows must be added up or differenced, which `read_cases` does.
  [[nodiscard]] bool needs_converting() const {
    if (options_.cumulative || options_.spans || options_.line_list) return true;
    if (unplaced_ == nullptr || !sources_.empty() || options_.time_column == "none") return false;
    const int times = evident_times(table_, options_).value_or(-1);
    return times >= 0 && !table_.find_column({"", "", cases_column_names}) &&
           lists_cases(table_, times);
  }

  [[nodiscard]] TimeSeries converted() const {
    const auto law = std::ranges::find_if(model_.statements(), is_likely_series);
    if (std::ranges::count_if(model_.statements(), is_likely_series) != 1 ||
        sources_.size() > (unplaced_ ? 0U : 1U)) {
      throw InputError(
          "option `cumulative`, option `spans` and option `line_list` need a model of one series "
          "and no covariates");
    }
    CaseFileOptions options = options_;
    if (options.cases_column.empty() && !options.line_list && unplaced_ == nullptr)
      options.cases_column = law->name.text;
    TimeSeries series = series_of(law->name.text, cases_from(table_, options));
    if (!counts_flows()) {
      series.notices.push_back(
          {"new_cases", "the counts are of new cases, but the model observes no flow(...)"});
    }
    return series;
  }

  /// The times, and a lone series `cases`, go by their usual names or by position.
  void find_other_columns() {
    const ColumnQuery time_query{"time_column", options_.time_column, time_column_names};
    const ColumnQuery cases_query{"cases_column", "", cases_column_names};
    const bool has_times = options_.time_column != "none";
    if (has_times) time_column_ = evident_times(table_, options_);
    std::set<int> taken;
    for (const Source& source : sources_) taken.insert(source.column);
    if (time_column_) taken.insert(*time_column_);
    const auto spare = table_.columns() - std::ssize(taken);
    const bool seeks_cases = unplaced_ != nullptr && spare > 0;
    const bool seeks_times = has_times && !time_column_ && spare > (seeks_cases ? 1 : 0);
    std::vector<ColumnQuery> queries;
    if (seeks_times) queries.push_back(time_query);
    if (seeks_cases) queries.push_back(cases_query);
    const std::vector<int> found =
        table_.require_columns(queries, {taken.begin(), taken.end()}, &series_.notices);
    if (seeks_times) time_column_ = found.front();
    if (seeks_cases) sources_.push_back({unplaced_->name.text, found.back(), use_of(*unplaced_)});
    // pandas writes a series with its times as the row names.
    if (has_times && !time_column_ && table_.has_row_names() &&
        is_number_or_date(table_.text(0, Table::row_names))) {
      time_column_ = Table::row_names;
    }
  }

  /// The first row whose gap is not within `slack` of a whole number of `step`s, if there is one.
  [[nodiscard]] static std::optional<std::size_t> first_off_grid(const Times& times, double step,
                                                                 double slack) {
    for (std::size_t row = 1; row < times.values.size(); ++row) {
      const double gap = std::abs(times.values[row] - times.values[row - 1]) / step;
      // The time axis names a time that repeats.
      if (gap > 0 && std::abs(gap - std::max(1.0, std::round(gap))) > slack) return row;
    }
    return std::nullopt;
  }

  /// 1 if the rows are whole time units apart, and otherwise the substeps in a unit.
  [[nodiscard]] int grid_in_a_unit() {
    constexpr double slack = 0.1;  // As the time axis allows, for times that were rounded.
    constexpr double unnoticed = 0.01;
    if (!time_column_) return 1;
    const Times times = table_.times(*time_column_);
    if (times.dates && !options_.time_step) return 1;
    const double unit = options_.time_step.value_or(1);
    if (!(unit > 0 && std::isfinite(unit))) return 1;
    const int substeps = model_.substeps();
    int grid = 1;
    if (const auto row = first_off_grid(times, unit / substeps, slack)) {
      if (!options_.time_step || first_off_grid(times, unit, slack)) {
        table_.fail(*row, *time_column_,
                    "is not a whole number of substeps from the time before it; change option "
                    "`substeps`, or set the time unit with option `time_step`");
      }
    } else if (first_off_grid(times, unit, slack / substeps)) {
      grid = substeps;
    }
    if (const auto row = first_off_grid(times, unit / grid, unnoticed)) {
      series_.notices.push_back(
          {"time_unit",
           place(table_.file(), table_.line(*row)) +
               ": the gap from the time before, and any like it, is rounded to whole " +
               (grid == 1 ? "time units" : "substeps") +
               "; if the times are exact, make option `substeps` divide every gap"});
    }
    return grid;
  }

  void place_rows() {
    const int grid = grid_in_a_unit();
    const double unit = options_.time_step.value_or(1);
    const TimeAxis axis{table_, time_column_, grid > 1 ? unit / grid : options_.time_step, true};
    const bool has_dates = !parse_number(axis.unit());
    series_.unit = grid == 1 ? axis.unit() : to_text(unit) + (has_dates ? " days" : "");

    series_.notices.insert(series_.notices.end(), axis.notices().begin(), axis.notices().end());
    std::map<std::size_t, std::size_t> rows;
    for (std::size_t row = 0; row < table_.rows(); ++row) rows[axis.index(row)] = row;
    const double first =
        time_column_ && !has_dates ? table_.number(rows[0], *time_column_) / unit : 1;
    for (const auto& [index, row] : rows) {
      order_.push_back(row);
      series_.times.push_back(first + static_cast<double>(index) / grid);
      series_.labels.push_back(time_column_ ? std::string(table_.text(row, *time_column_))
                                            : std::to_string(row + 1));
      series_.places.push_back(place(table_.file(), table_.line(row)));
    }

    if ((grid > 1 || axis.length() > table_.rows()) && counts_flows()) {
      series_.notices.push_back(
          {"uneven_times", table_.file() + ": some rows are not one time unit (" + series_.unit +
                               ") apart. A flow counts all since the row before, and one unit for "
                               "the first row. If a report is missing, add its row with NA; if "
                               "the unit is wrong, set it with option `time_step`"});
    }
  }

  /// Signs that counts are not each the new cases since the row before.
  void notice_odd_counts(int column, const std::vector<std::optional<std::int64_t>>& counts) {
    CaseSeries cases;
    for (const std::size_t row : order_) cases.counts.push_back(counts[row]);
    const std::string subject = table_.file() + ", " + table_.describe(column) + ": ";
    const bool is_named_so =
        table_.has_header() && fold_name(table_.names()[column]).find("cum") != std::string::npos;
    if (is_named_so || may_be_totals(cases)) {
      series_.notices.push_back(
          {"running_totals", subject + "these may be running totals; if the model expects new "
                                       "cases, use option `cumulative`"});
    }
    if (const auto spans = long_spans_notice(cases, "use option `spans` or remove the rows of NA"))
      series_.notices.push_back({spans->code, subject + spans->message});
  }

  void notice_thousands(int column) {
    const PointEvidence points{table_.rows(),
                               [&](std::size_t row) { return table_.text(row, column); }};
    if (!points.doubtful || !points.has_hundreds) return;
    const std::size_t row = *points.doubtful;
    if (table_.number(row, column) != parse_number(table_.text(row, column))) return;
    series_.notices.push_back(thousands_notice(place(table_.file(), table_.line(row)),
                                               table_.text(row, column),
                                               mention_option("decimal")));
  }

  void read_column(const Source& source) {
    std::vector<std::optional<std::int64_t>> counts;
    if (source.use == Use::counts) counts = table_.counts(source.column, series_.notices);
    std::vector<double> values;
    std::size_t missing = 0;
    for (const std::size_t row : order_) {
      if (source.use != Use::covariate && table_.missing(row, source.column)) {
        values.push_back(not_a_number);
        ++missing;
      } else if (source.use != Use::counts) {
        values.push_back(table_.number(row, source.column));
      } else if (values.emplace_back(static_cast<double>(counts[row].value_or(0))) < 0) {
        table_.fail(row, source.column, "is negative; write NA for a count that is unknown");
      }
    }
    if (missing > 0) {
      series_.notices.push_back(
          {"missing_counts", table_.file() + ": " + std::to_string(missing) + " of " +
                                 std::to_string(values.size()) + " rows have no value in " +
                                 table_.describe(source.column) + ", and carry no weight"});
    }
    if (source.use == Use::counts && counts_flows()) notice_odd_counts(source.column, counts);
    if (source.use != Use::counts && !options_.table.decimal) notice_thousands(source.column);
    series_.columns.push_back({source.name, std::move(values)});
  }

  const ModelFile& model_;
  const CaseFileOptions& options_;
  Table table_;
  std::vector<Source> sources_;
  const Statement* unplaced_ = nullptr;  ///< A lone series that no column is named after.
  std::optional<int> time_column_;
  std::vector<std::size_t> order_;  ///< The table's rows, from the earliest.
  TimeSeries series_;
};

DAAVM_INLINE TimeSeries series_from(Table table, const ModelFile& model,
                                    const CaseFileOptions& options) {
  return SeriesReader{std::move(table), model, options}.read();
}

}  // namespace detail::compartments

DAAVM_INLINE TimeSeries read_series(const std::string& path, const ModelFile& model,
                                    const CaseFileOptions& options) {
  return detail::compartments::SeriesReader{path, model, options}.read();
}

}  // namespace daavm
