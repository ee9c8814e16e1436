#pragma once

#include <boost/preprocessor/seq/enum.hpp>
#include <boost/preprocessor/seq/for_each.hpp>
#include <boost/preprocessor/seq/transform.hpp>
#include <boost/preprocessor/stringize.hpp>
#include <boost/preprocessor/tuple/elem.hpp>
#include <boost/preprocessor/variadic/to_seq.hpp>
#include <functional>
#include <optional>
#include <type_traits>
#include <vector>

#include "daavm/daavm.hpp"
#include "support/catch.hpp"

namespace released {

/// What tells two values of a field apart, where its type has no == that would.
template <class T>
auto mark(const T& x) {
  if constexpr (requires { x.reshaped(); }) {
    return std::vector<double>(x.data(), x.data() + x.size());
  } else if constexpr (requires { x.target_type(); }) {
    return static_cast<bool>(x);
  } else if constexpr (requires { x.has_value(); }) {
    return x ? std::optional{mark(*x)} : std::nullopt;
  } else if constexpr (
      requires { typename T::allocator_type; } && !requires { x.c_str(); }) {
    return x.size();
  } else {
    return x;
  }
}
inline auto mark(const daavm::TableOptions& x) { return x.skip; }
inline auto mark(const daavm::DyadFile& x) { return x.path; }
inline auto mark(const daavm::PointSource& x) { return x.file; }
inline auto mark(const daavm::CheckpointOptions& x) { return x.folder; }
inline auto mark(const daavm::SubsampleOptions& x) { return x.subsets; }
inline auto mark(const daavm::GaussianProcessOptions& x) { return x.design; }
inline auto mark(const daavm::InnerLength& x) { return x.cycles; }
inline auto mark(const daavm::RunIdentity& x) { return x.data; }
inline auto mark(const daavm::Gaussian& x) { return x.mean()[0]; }
inline auto mark(const std::optional<daavm::Gaussian>& x) { return x.has_value(); }
inline auto mark(const daavm::Proposal& x) { return x.kind; }
inline auto mark(const daavm::PairDistances& x) { return x.table(0, 0); }

template <class T>
void check_field(const char* name, const T& found, const std::type_identity_t<T>& expected) {
  INFO(name);
  CHECK((mark(found) == mark(expected)));
}

/// Their numbers enter the fingerprints of stored runs.
template <auto... enumerators>
constexpr bool count_from_zero = [] {
  int next = 0;
  return ((static_cast<int>(enumerators) == next++) && ...);
}();

inline daavm::Vector column(double value) { return daavm::Vector::Constant(1, value); }
inline daavm::Matrix square(double value) { return daavm::Matrix::Constant(1, 1, value); }
inline daavm::Gaussian gaussian() { return {column(7), square(1)}; }
template <class T>
std::vector<T> some(std::size_t count) {
  return std::vector<T>(count);
}

}  // namespace released

#define FIELD_NAME(field) BOOST_PP_TUPLE_ELEM(0, field)
#define FIELD_VALUE(s, unused, field) BOOST_PP_TUPLE_ELEM(1, field)
#define FIELD_DESIGNATED(s, unused, field) .FIELD_NAME(field) = BOOST_PP_TUPLE_ELEM(1, field)
#define FIELD_LIST(form, ...) \
  BOOST_PP_SEQ_ENUM(BOOST_PP_SEQ_TRANSFORM(form, ~, BOOST_PP_VARIADIC_TO_SEQ(__VA_ARGS__)))
#define FIELD_CHECK(r, column, field)                                                  \
  released::check_field(BOOST_PP_STRINGIZE(FIELD_NAME(field)), made.FIELD_NAME(field), \
                                           BOOST_PP_TUPLE_ELEM(column, field));
#define FIELDS_CHECK(column, ...) \
  BOOST_PP_SEQ_FOR_EACH(FIELD_CHECK, column, BOOST_PP_VARIADIC_TO_SEQ(__VA_ARGS__))

/// Takes (field, value) in order. Each value must land in its field, by position and by name.
#define PIN_ORDER(Type, ...)                                                   \
  for (const Type& made : {Type{FIELD_LIST(FIELD_VALUE, __VA_ARGS__)},         \
                           Type{FIELD_LIST(FIELD_DESIGNATED, __VA_ARGS__)}}) { \
    INFO(#Type);                                                               \
    FIELDS_CHECK(1, __VA_ARGS__)                                               \
  }

/// Takes (field, value, default) in order, and checks the defaults too.
#define PIN(Type, ...)           \
  PIN_ORDER(Type, __VA_ARGS__) { \
    INFO("the default " #Type);  \
    const Type made{};           \
    FIELDS_CHECK(2, __VA_ARGS__) \
  }
