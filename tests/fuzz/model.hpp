#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "daavm/models/compartments/model.hpp"
#include "daavm/models/compartments/shipped.hpp"
#include "fuzz/parser_check.hpp"

namespace daavm::test {

/// Compiles a model file against a short series, and runs its filter at the priors' centre.
inline void parse_model(std::string_view bytes) {
  const TimeSeries series{.columns = {{"cases", {1, 3}}, {"y", {0.5, 2}}, {"x", {1, -1}}}};
  const CompartmentModel model{ModelFile{bytes, {.substeps = 2}}, series};
  const CompartmentModel commented{ModelFile{"# note\n" + model.file().text(), {.substeps = 2}},
                                   series};
  expect(model.fingerprint().settings == commented.fingerprint().settings,
         "a comment changes nothing");
  Vector theta(std::ssize(model.system().priors));
  for (Index j = 0; j < theta.size(); ++j) {
    theta[j] = std::visit([](const auto& law) { return law.location(); }, model.system().priors[j]);
  }
  Rng rng;
  expect(model.log_h(theta, 5, rng) < detail::infinity, "the estimate is a number, or zero");
}

inline std::vector<std::string> model_samples() {
  std::vector<std::string> samples{
      "-> S : 3 * (t < 2 & x > 0)\nS -> `I 2` : b * exp(walk(0.1)) * `I 2`^0.9\n`I 2` -> : "
      "noise(b)\n"
      "S -> : 1 / 9\nstart S = round(20 * b) # some\nstart `I 2` = S / 2\nb ~ gamma(2, 1)\n"
      "y ~ normal(ifelse(!S, -1, log(S)), 2)\ncases ~ poisson(flow(-> S) + flow(S ->) + 1)\n",
      "A -> B : max(a, 0, mod(t, 2))\nstart A = 9\ncases ~ binomial(B, plogis(a))\n"
      "a ~ normal(pi, sqrt(2))\nreport c = abs(a) * dt\nsubsteps 3"};
  for (const ShippedModel& model : shipped_models) samples.emplace_back(model.text);
  return samples;
}

inline constexpr ParserCheck model_check{model_samples, parse_model};

}  // namespace daavm::test
