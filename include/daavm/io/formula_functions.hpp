#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>

#include "daavm/core/coordinates.hpp"
#include "daavm/io/expression.hpp"
#include "daavm/io/names.hpp"

// R's operators and functions of single numbers, for every kind of formula.

namespace daavm::detail {

struct FormulaFunction {
  std::string_view name;
  std::size_t arguments;
  double (*apply)(double, double);
  bool is_logical = false;
};

/// A comparison with NaN must not pass for false.
inline double truth(bool holds, double a, double b) {
  return std::isnan(a) || std::isnan(b) ? not_a_number : static_cast<double>(holds);
}

inline constexpr auto formula_functions = std::to_array<FormulaFunction>({
    {"+", 2, [](double a, double b) { return a + b; }},
    {"-", 2, [](double a, double b) { return a - b; }},
    {"*", 2, [](double a, double b) { return a * b; }},
    {"/", 2, [](double a, double b) { return a / b; }},
    {"^", 2, [](double a, double b) { return b == 2 ? a * a : std::pow(a, b); }},
    {"<", 2, [](double a, double b) { return truth(a < b, a, b); }, true},
    {">", 2, [](double a, double b) { return truth(a > b, a, b); }, true},
    {"<=", 2, [](double a, double b) { return truth(a <= b, a, b); }, true},
    {">=", 2, [](double a, double b) { return truth(a >= b, a, b); }, true},
    {"==", 2, [](double a, double b) { return truth(a == b, a, b); }, true},
    {"!=", 2, [](double a, double b) { return truth(a != b, a, b); }, true},
    {"&", 2, [](double a, double b) { return truth(a != 0 && b != 0, a, b); }, true},
    {"|", 2, [](double a, double b) { return truth(a != 0 || b != 0, a, b); }, true},
    {"!", 1, [](double a, double /*none*/) { return truth(a == 0, a, a); }, true},
    {"+", 1, [](double a, double /*none*/) { return a; }},
    {"-", 1, [](double a, double /*none*/) { return -a; }},
    {"as.numeric", 1, [](double a, double /*none*/) { return a; }},
    {"abs", 1, [](double a, double /*none*/) { return std::abs(a); }},
    {"sqrt", 1, [](double a, double /*none*/) { return std::sqrt(a); }},
    {"exp", 1, [](double a, double /*none*/) { return std::exp(a); }},
    {"log", 1, [](double a, double /*none*/) { return std::log(a); }},
    {"log", 2, [](double a, double base) { return std::log(a) / std::log(base); }},
    {"log2", 1, [](double a, double /*none*/) { return std::log2(a); }},
    {"log10", 1, [](double a, double /*none*/) { return std::log10(a); }},
    {"log1p", 1, [](double a, double /*none*/) { return std::log1p(a); }},
    {"sin", 1, [](double a, double /*none*/) { return std::sin(a); }},
    {"cos", 1, [](double a, double /*none*/) { return std::cos(a); }},
    {"tan", 1, [](double a, double /*none*/) { return std::tan(a); }},
    {"tanh", 1, [](double a, double /*none*/) { return std::tanh(a); }},
    {"atan", 1, [](double a, double /*none*/) { return std::atan(a); }},
    {"atan2", 2, [](double a, double b) { return std::atan2(a, b); }},
    {"floor", 1, [](double a, double /*none*/) { return std::floor(a); }},
    {"ceiling", 1, [](double a, double /*none*/) { return std::ceil(a); }},
    {"round", 1, [](double a, double /*none*/) { return std::nearbyint(a); }},
    {"plogis", 1, [](double a, double /*none*/) { return 1 / (1 + std::exp(-a)); }},
    {"qlogis", 1, [](double a, double /*none*/) { return std::log(a / (1 - a)); }},
    {"pmin", 2, [](double a, double b) { return a < b || std::isnan(a) ? a : b; }},
    {"pmax", 2, [](double a, double b) { return a > b || std::isnan(a) ? a : b; }},
});

/// Arguments go by position, so each may bear only the name that R gives its place.
inline void require_usual_order(const Expression& call) {
  using Signature = std::array<std::string_view, 4>;  // A function, and then its arguments.
  constexpr auto signatures = std::to_array<Signature>({{"log", "x", "base"},
                                                        {"atan2", "y", "x"},
                                                        {"diag", "x", "nrow"},
                                                        {"ifelse", "test", "yes", "no"}});
  if (call.kind != Expression::Kind::call || call.parts.size() < 2) return;
  for (std::size_t at = 0; at < call.parts.size(); ++at) {
    const std::string& name = call.parts[at].tag;
    const auto has_it_here = [&](const Signature& signature) {
      return signature[0] == call.word && at + 1 < signature.size() && signature[at + 1] == name;
    };
    if (name.empty() || std::ranges::any_of(signatures, has_it_here)) continue;
    throw InputError(in_quotes(call.word) + " takes no argument " + in_quotes(name) + " in place " +
                     std::to_string(at + 1));
  }
}

}  // namespace daavm::detail
