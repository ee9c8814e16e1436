#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "daavm/io/table.hpp"
#include "daavm/models/sir/case_series.hpp"

namespace daavm::detail {

void check_time_step(std::optional<double> step);

/// The numbers as dates, if they all are like 20240131.
std::optional<Times> packed_days(const std::vector<double>& numbers);

/// Places the rows of a table on evenly spaced times, numbered from 0.
class TimeAxis {
 public:
  /// With no column, the rows are consecutive times. With `spans`, the rows may lie unevenly on
  /// purpose. The table must outlive this.
  TimeAxis(const Table& table, std::optional<int> column, std::optional<double> step,
           bool spans = false);

  [[nodiscard]] std::size_t length() const { return index_[order_.back()] + 1; }
  [[nodiscard]] std::size_t index(std::size_t row) const { return index_[row]; }
  [[nodiscard]] const std::vector<Warning>& notices() const { return notices_; }
  [[nodiscard]] std::string unit() const;

  /// The first time, in time units, unless it is a date.
  [[nodiscard]] std::optional<double> first_number() const {
    return times_.dates ? std::nullopt : std::optional(times_.values[order_.front()] / step_);
  }

  /// A name for the time that lies `steps` after the one called `name`.
  [[nodiscard]] std::string later(const std::string& name, double steps) const;

 private:
  /// From the (i - 1)th time in order to the ith.
  [[nodiscard]] double gap(std::size_t i) const {
    return times_.values[order_[i]] - times_.values[order_[i - 1]];
  }

  [[nodiscard]] double least_gap() const;
  void read_packed_dates();
  void sort_rows();
  void choose_date_step();
  void count_in_months();
  void note_wide_spacing();
  void place_rows();

  const Table& table_;
  int column_;
  std::vector<std::size_t> order_;  ///< The rows, from the earliest.
  std::vector<std::size_t> index_;
  bool spans_;
  Times times_;
  double step_ = 1;
  bool monthly_ = false;
  std::vector<Warning> notices_;
};

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/models/sir/time_axis.ipp"
#endif
