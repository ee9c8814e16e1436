#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "daavm/models/ergm/term_call.hpp"

// Dyad-independent terms on the sender's value less the receiver's.

namespace daavm::detail::ergm {

class Difference final : public Term {
 public:
  enum class Use { identity, absolute, positive, negative, small };

  /// `number` is a power, or for `small` the cut-off.
  Difference(const std::string& name, std::vector<double> values, Use use, double number)
      : Term({.names = {name}, .independent = true, .key = std::move(values)}),
        use_(use),
        number_(number) {}

  void change(const Graph&, Node from, Node to, Changes& changes) const override {
    changes.add(0, value(key(from) - key(to)));
  }

  /// The value is monotone on each side of zero.
  [[nodiscard]] double most(Coefficients theta, KeyRange from, KeyRange to) const override {
    const double low = from.low - to.high;
    const double high = from.high - to.low;
    return std::max({theta[0] * value(low), theta[0] * value(high),
                     theta[0] * value(std::clamp(0.0, low, high))});
  }

 private:
  [[nodiscard]] double value(double gap) const {
    if (use_ == Use::small) return std::abs(gap) <= number_ ? 1 : 0;
    if (use_ == Use::absolute) gap = std::abs(gap);
    if (gap == 0 || use_ == (gap < 0 ? Use::positive : Use::negative)) return 0;
    if (number_ == 0) return gap < 0 ? -1 : 1;
    return number_ == 1 ? gap : std::pow(gap, number_);
  }

  Use use_;
  double number_;
};

[[gnu::cold]] inline TermPointer make_small_difference(const TermCall& call) {
  auto [name, values] = call.numeric_attribute();
  const double cutoff = call.number("cutoff");
  return std::make_shared<Difference>("smalldiff." + name + to_text(cutoff, 15), std::move(values),
                                      Difference::Use::small, cutoff);
}

[[gnu::cold]] inline TermPointer make_difference(const TermCall& call) {
  const auto position = [&](const std::string& parameter, const std::vector<std::string>& words) {
    const auto found = std::ranges::find(words, call.text(parameter, words[0]));
    if (found != words.end()) return found - words.begin();
    throw InputError(in_quotes(parameter) + " must be one of " + join(words));
  };
  const std::vector<std::string> ways{"t-h", "h-t", "tail-head", "head-tail", "b1-b2", "b2-b1"};
  const std::vector<std::string> actions{"identity", "abs", "posonly", "negonly"};
  const auto way = position("dir", ways);
  const auto action = position("sign.action", actions);
  const auto use = static_cast<Difference::Use>(action);
  const bool has_sign = use != Difference::Use::absolute;
  if (has_sign && !call.graph().directed() && call.network().first_mode() == 0) {
    throw InputError("an undirected edge has no tail and head; use absdiff");
  }
  const double power = call.number("pow", 1);
  const bool may_be_negative = has_sign && use != Difference::Use::positive;
  if (power < 0 || (may_be_negative && power != std::floor(power))) {
    throw InputError("'pow' cannot be negative, and must be whole if a difference can be");
  }
  auto [attribute, values] = call.numeric_attribute();
  for (double& value : values) value = way % 2 == 0 ? value : -value;
  const std::string name = "diff" + (power == 1 ? "" : to_text(power, 15)) +
                           (action == 0 ? "" : "." + actions[action]) +
                           (has_sign ? "." + ways[way] : "") + "." + attribute;
  return std::make_shared<Difference>(name, std::move(values), use, power);
}

[[gnu::cold]] inline std::vector<TermKind> difference_terms() {
  return {{"smalldiff", Graphs::any, {"attr", "cutoff"}, make_small_difference},
          {"diff", Graphs::any, {"attr", "pow", "dir", "sign.action"}, make_difference}};
}

}  // namespace daavm::detail::ergm
