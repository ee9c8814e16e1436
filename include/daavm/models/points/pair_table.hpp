#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <utility>

#include "daavm/io/names.hpp"
#include "daavm/models/points/gibbs_options.hpp"
#include "daavm/models/points/interactions.hpp"

namespace daavm::detail {

/// A distance for each pair of types, from a checked table or from its one entry. 0 is none.
class PairTable {
 public:
  /// `name` is that of one distance.
  PairTable(Matrix given, const TypeNames& types, const std::string& name)
      : table_(std::move(given)) {
    if (table_.size() != 1 && types.empty()) {
      throw InputError("a " + name + " for each pair of types needs " + mention_option("marks"));
    }
    if (table_.size() != 1 &&
        (table_.rows() != std::ssize(types) || table_.cols() != std::ssize(types))) {
      throw InputError("the " + name + "'s table needs a row and a column for each of " +
                       list_names(types));
    }
    for (double& value : std::span{table_.data(), static_cast<std::size_t>(table_.size())}) {
      value = std::isnan(value) || value == 0 ? 0 : checked_reach(name, value).range;
      least_ = std::min(least_, value);
      most_ = std::max(most_, value);
    }
    for (std::size_t a = 0; a < types.size(); ++a) {
      for (std::size_t b = a; b < types.size(); ++b) {
        if ((*this)(a, b) == (*this)(b, a)) continue;
        throw InputError("the table gives the " + name + " of " + in_quotes(types[a]) + " and " +
                         in_quotes(types[b]) + " as both " + to_text((*this)(a, b)) + " and " +
                         to_text((*this)(b, a)));
      }
    }
  }

  [[nodiscard]] double operator()(std::size_t a, std::size_t b) const {
    return table_.size() == 1 ? most_ : table_(static_cast<Index>(a), static_cast<Index>(b));
  }
  [[nodiscard]] double least() const { return least_; }
  [[nodiscard]] double most() const { return most_; }

 private:
  Matrix table_;
  double least_ = infinity;
  double most_ = 0;
};

}  // namespace daavm::detail
