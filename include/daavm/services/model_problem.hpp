#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "daavm/fit.hpp"
#include "daavm/io/names.hpp"
#include "daavm/services/numbers.hpp"
#include "daavm/services/problem.hpp"

// Only a family's .ipp includes this, since it compiles a whole fit.

namespace daavm::detail::services {

/// The part of a `Problem` that is the same for every model.
template <Fingerprinted M>
class ModelProblem : public Problem {
 public:
  ModelProblem(M model, Verb verb) : model_(std::move(model)), verb_(verb) {}

  [[nodiscard]] std::vector<std::string> parameter_names() const final {
    return model_.parameter_names();
  }

  [[nodiscard]] Fit fit(const Prior& prior, const RunOptions& run,
                        const MethodOptions& method) const override {
    if (verb_ == Verb::simulate) throw InputError("this problem was built only to simulate");
    return daavm::fit(model_, prior, run, method);
  }

  [[nodiscard]] bool matches(const RunIdentity& identity) const final {
    const Fingerprint own = model_.fingerprint();
    return identity.data == own.data &&
           identity.model == Hash{}.add(own.settings).add_each(parameter_names()).value();
  }

 protected:
  [[nodiscard]] const M& model() const { return model_; }
  [[nodiscard]] Verb verb() const { return verb_; }

  [[nodiscard]] Vector theta_of(const Numbers& values) const {
    const std::vector<std::string> names = parameter_names();
    if (values.size() != names.size()) {
      throw InputError("option `theta` needs one value for each of " + list_names(names) +
                       ", but has " + std::to_string(values.size()));
    }
    return vector_of(values);
  }

  /// Adds the MPLE and log h, for a model that has both.
  void add_estimates(Inspection& found,
                     const std::optional<Numbers>& theta) const requires PseudoLikelihoodModel<M> {
    if (theta) found.log_h = model_.log_h(model_.observed(), theta_of(*theta));
    if (const std::optional<Estimate> estimate = mple(model_))
      found.mple = numbers_of(estimate->theta);
  }

 private:
  M model_;
  Verb verb_;
};

}  // namespace daavm::detail::services
