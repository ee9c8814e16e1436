#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/options.hpp"
#include "cli/program.hpp"
#include "daavm/sampler/options.hpp"
#include "daavm/surrogates/method_options.hpp"

namespace daavm::cli {

/// The options of `fit` that every model has.
struct FitOptions {
  RunOptions run;
  MethodOptions method;
  std::vector<std::string> priors;
  std::string start;
  bool quiet = false;
  bool json = false;

  void declare(Options& options);
  /// Completes `run` from the options that bear on each other, or refuses them. Gives the prior.
  Prior settle(const Loaded& model);

 private:
  std::optional<double> ess_;
  std::optional<int> chains_;
  std::optional<int> chain_id_;
  bool chain_id_is_auto_ = false;
};

}  // namespace daavm::cli
