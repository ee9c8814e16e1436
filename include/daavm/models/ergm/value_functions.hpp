#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/models/ergm/value.hpp"

// R's functions of whole vectors.

namespace daavm::detail::ergm {

/// Of those that are not missing.
inline double mean_of(const std::vector<double>& numbers) {
  double sum = 0;
  double count = 0;
  for (const double number : numbers) {
    if (std::isnan(number)) continue;
    sum += number;
    ++count;
  }
  return sum / count;
}

inline double sd_of(std::vector<double> numbers) {
  std::erase_if(numbers, [](double number) { return std::isnan(number); });
  const double mean = mean_of(numbers);
  double squares = 0;
  for (const double number : numbers) squares += (number - mean) * (number - mean);
  return std::sqrt(squares / (static_cast<double>(numbers.size()) - 1));
}

inline Value standardised(std::vector<double> numbers) {
  const double mean = mean_of(numbers);
  const double sd = sd_of(numbers);
  for (double& number : numbers) number = (number - mean) / sd;
  return {Value::Type::number, std::move(numbers)};
}

/// `ifelse(test, yes, no)`.
inline Value chosen_between(const std::vector<Value>& arguments) {
  const Value& test = arguments[0];
  if (test.is_text() || arguments[1].size() == 0 || arguments[2].size() == 0) {
    throw InputError("ifelse() needs a test and two values");
  }
  Value result{std::max(arguments[1].type, arguments[2].type)};
  for (std::size_t at = 0; at < test.size(); ++at) {
    const Value& source = arguments[test.numbers[at] != 0 ? 1 : 2];
    result.is_text() ? result.texts.push_back(source.label(at % source.size()))
                     : result.numbers.push_back(source.numbers[at % source.size()]);
  }
  return result;
}

/// `values %in% set`.
inline Value membership(Value values, Value set) {
  if (!values.is_text() && !set.is_text()) values.type = set.type = Value::Type::number;
  std::set<std::string> members;
  for (std::size_t at = 0; at < set.size(); ++at) members.insert(set.label(at));
  Value result{Value::Type::logical};
  for (std::size_t at = 0; at < values.size(); ++at) {
    result.numbers.push_back(members.contains(values.label(at)) ? 1 : 0);
  }
  return result;
}

/// `diag(TRUE, size)`, column by column.
inline Value diagonal_matrix(const std::vector<Value>& arguments) {
  constexpr double largest = 1000;
  const std::vector<double>& size = arguments[1].numbers;
  if (arguments[0].type != Value::Type::logical || size.size() != 1 ||
      !(size[0] >= 1 && size[0] <= largest)) {
    throw InputError("diag() is written as diag(TRUE, 2), with a size up to " + to_text(largest));
  }
  const auto rows = static_cast<std::size_t>(size[0]);
  Value result{Value::Type::logical, std::vector<double>(rows * rows)};
  for (std::size_t row = 0; row < rows; ++row) {
    result.numbers[row * (rows + 1)] = arguments[0].numbers[row % arguments[0].size()];
  }
  return result;
}

}  // namespace daavm::detail::ergm
