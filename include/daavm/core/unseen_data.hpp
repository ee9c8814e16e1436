#pragma once

#include <algorithm>
#include <concepts>
#include <string>
#include <type_traits>
#include <vector>

#include "daavm/core/concepts.hpp"
#include "daavm/core/errors.hpp"

// Models whose data are partly unseen, as with missing ties or hidden labels.

namespace daavm {

/// `observed()` has the unseen part filled in any way that log h allows, and
/// `advance_unseen(y, theta, cycles, rng)` moves that part alone, by a Markov chain that leaves
/// h(. | theta) invariant. Each chain holds such a completion of the data.
template <class M>
concept AugmentedModel = AuxiliaryModel<M> &&
    requires(const M& model, typename M::Data& y, const Vector& theta, int cycles, Rng& rng) {
  model.advance_unseen(y, theta, cycles, rng);
};

/// A checkpoint keeps `unseen_values(y)`, and `restore_unseen(y, values)` puts them into a copy of
/// `observed()`. Data that is a number, or a vector or matrix of numbers, needs neither.
template <class M>
concept StoresUnseen = AugmentedModel<M> &&
    requires(const M& model, typename M::Data& y, const std::vector<double>& values) {
  { model.unseen_values(y) } -> std::convertible_to<std::vector<double>>;
  model.restore_unseen(y, values);
};

namespace detail {

template <class Data>
concept NumberArray = requires(Data& y) {
  requires std::is_arithmetic_v<std::remove_pointer_t<decltype(y.data())>>;
  { y.size() } -> std::integral;
};

template <class Data>
concept GrowingArray = NumberArray<Data> &&
    ((Data::IsVectorAtCompileTime == 1 && Data::SizeAtCompileTime == Eigen::Dynamic) ||
     requires(Data & y) { y.pop_back(); });

template <class M>
concept CanSaveCompletion = AugmentedModel<M> &&
    (StoresUnseen<M> || NumberArray<typename M::Data> || std::is_arithmetic_v<typename M::Data>);

template <CanSaveCompletion M>
std::vector<double> completion_values(const M& model, const typename M::Data& y) {
  if constexpr (StoresUnseen<M>) {
    return model.unseen_values(y);
  } else if constexpr (NumberArray<typename M::Data>) {
    return std::vector<double>(y.data(), y.data() + y.size());
  } else {
    return {static_cast<double>(y)};
  }
}

template <CanSaveCompletion M>
typename M::Data restored_completion(const M& model, const std::vector<double>& values) {
  typename M::Data y = model.observed();
  const auto require_size = [&](std::size_t size) {
    if (values.size() != size) throw InputError("the checkpoint's unseen data have another size");
  };
  if constexpr (StoresUnseen<M>) {
    model.restore_unseen(y, values);
  } else if constexpr (NumberArray<typename M::Data>) {
    if constexpr (GrowingArray<typename M::Data>) y.resize(values.size());
    require_size(y.size());
    std::copy(values.begin(), values.end(), y.data());
  } else {
    require_size(1);
    y = static_cast<typename M::Data>(values.front());
  }
  return y;
}

/// Parameters in two blocks: the leading ones, on which Z depends, are coupled. Given a completion
/// of the data, the others have a known density.
struct Blocking {
  Index coupled = 0;
  Vector first;               ///< Parameters that suit the completion that `observed()` is.
  std::vector<Index> rising;  ///< log h is minus infinity unless these parameters rise.
};

}  // namespace detail
}  // namespace daavm
