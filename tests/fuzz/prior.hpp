#pragma once

#include "daavm/core/prior.hpp"
#include "daavm/services/parameters.hpp"
#include "daavm/services/priors.hpp"
#include "fuzz/parser_check.hpp"

namespace daavm::test {

/// The text of --prior if it has a bracket, and otherwise that of --theta.
inline void parse_prior(std::string_view bytes) {
  const std::vector<std::string> names{"a", "b.x=1,2"};
  if (bytes.find('(') == std::string_view::npos) {
    const std::vector<double> theta = detail::services::parse_theta(bytes, names);
    return expect(theta.size() == 2 && std::isfinite(theta[0]) && std::isfinite(theta[1]),
                  "theta is finite");
  }
  const Prior prior{
      detail::services::parse_priors({std::string(bytes)}, names, {Normal{}, Uniform{}})};
  for (const std::string& text : prior.texts()) {
    expect(Prior{detail::services::parse_marginal(text)}.texts()[0] == text,
           "a prior's text reads back");
  }
}

inline std::vector<std::string> prior_samples() {
  return {"all=normal(0,3)",  "a = LogNormal(-1, 2e-1)", "b.x=1,2=uniform(0,2)",
          "a=beta(1,1)",      "a=gamma(2,.5)",           "-1,2.5",
          "b.x=1,2=3, a=1e-3"};
}

inline constexpr ParserCheck prior_check{prior_samples, parse_prior};

}  // namespace daavm::test
