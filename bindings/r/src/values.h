#pragma once

#include <algorithm>
#include <concepts>
#include <cpp11.hpp>
#include <initializer_list>
#include <ranges>
#include <string>
#include <vector>

#include "daavm/core/errors.hpp"
#include "daavm/core/linalg.hpp"
#include "daavm/services/results.hpp"

// R's vectors and lists to and from ours. A value of the wrong type throws, and never crashes R.

namespace daavm::r {

namespace services = detail::services;
using services::Numbers;
using Texts = std::vector<std::string>;

/// NULL if the list has no such member.
inline SEXP member(SEXP list, const std::string& name) { return cpp11::list(list)[name]; }

inline bool has(SEXP list, const std::string& name) { return !Rf_isNull(member(list, name)); }

inline std::string text_from(SEXP value) { return cpp11::as_cpp<std::string>(value); }

inline Texts texts_from(SEXP value) {
  return Rf_isNull(value) ? Texts{} : cpp11::as_cpp<Texts>(value);
}

inline Texts names_from(SEXP list) { return texts_from(Rf_getAttrib(list, R_NamesSymbol)); }

/// From doubles, integers or logicals. NA is NaN.
inline Numbers numbers_from(SEXP value) {
  if (Rf_isNull(value)) return {};
  if (!Rf_isNumeric(value)) throw InputError("numbers were expected");
  const cpp11::doubles numbers{cpp11::safe[Rf_coerceVector](value, REALSXP)};
  return {numbers.begin(), numbers.end()};
}

inline double number_from(SEXP value) {
  const Numbers numbers = numbers_from(value);
  if (numbers.size() != 1) throw InputError("one number was expected");
  return numbers[0];
}

inline Matrix matrix_from(SEXP value) {
  const Numbers numbers = numbers_from(value);
  if (!Rf_isMatrix(value)) throw InputError("a matrix was expected");
  return Eigen::Map<const Matrix>(numbers.data(), Rf_nrows(value), Rf_ncols(value));
}

inline cpp11::sexp r_matrix(const Matrix& values) {
  cpp11::sexp result = cpp11::safe[Rf_allocMatrix](REALSXP, static_cast<int>(values.rows()),
                                                   static_cast<int>(values.cols()));
  std::copy_n(values.data(), values.size(), REAL(result));
  return result;
}

inline cpp11::sexp r_list(std::initializer_list<cpp11::named_arg> members) {
  const cpp11::writable::list list{members};
  return static_cast<SEXP>(list);
}

/// A list of `convert(item)` for each item.
template <std::ranges::range Items, std::invocable<std::ranges::range_value_t<Items>> Convert>
cpp11::sexp r_list(const Items& items, const Convert& convert) {
  cpp11::sexp list = cpp11::safe[Rf_allocVector](VECSXP, std::ranges::distance(items));
  for (R_xlen_t at = 0; const auto& item : items) {
    const cpp11::sexp value = convert(item);
    SET_VECTOR_ELT(list, at++, value);
  }
  return list;
}

}  // namespace daavm::r
