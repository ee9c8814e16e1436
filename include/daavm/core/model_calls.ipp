#pragma once

#include <cmath>
#include <exception>

#include "daavm/core/model_calls.hpp"

namespace daavm::detail {

DAAVM_INLINE std::string theta_text(const Vector& theta) {
  std::vector<std::string> values;
  for (const double value : theta) values.push_back(to_text(value, 9));
  return "theta = (" + join(values) + ")";
}

DAAVM_INLINE void rethrow_from_model(std::string_view what, const Vector& theta) {
  const auto failure = [&](const std::string& cause) {
    return ModelError(std::string(what) + " failed at " + theta_text(theta) + ": " + cause);
  };
  try {
    throw;
  } catch (const RunawayError&) {
    throw;
  } catch (const Interrupted&) {
    throw;
  } catch (const std::exception& error) {
    std::throw_with_nested(failure(error.what()));
  } catch (...) {
    std::throw_with_nested(failure("it threw something that is not a std::exception"));
  }
}

DAAVM_INLINE void refuse_log(std::string_view what, const Vector& theta, double value) {
  throw ModelError(std::string(what) + " returned " + (std::isnan(value) ? "NaN" : "infinity") +
                   " at " + theta_text(theta));
}

DAAVM_INLINE double log_prior(const Prior& prior, const Vector& theta) {
  return guarded_log("the prior", theta, [&] { return prior.log_density(theta); });
}

DAAVM_INLINE void require_prior_for(const std::vector<std::string>& names, const Prior& prior) {
  if (names.empty()) throw InputError("the model has no parameter to estimate");
  if (std::ssize(names) != prior.dimension()) {
    throw InputError("the model has " + std::to_string(names.size()) + " parameters (" +
                     join(names) + "), but the prior has " + std::to_string(prior.dimension()));
  }
}

}  // namespace daavm::detail
