#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "daavm/services/option_table.hpp"
#include "daavm/services/problem.hpp"
#include "daavm/simd/processor.hpp"
#include "session.h"

namespace daavm::r {

using services::Options;
using services::Problem;
using services::Verb;

struct Request {
  SEXP data;  ///< A list, as the family's R code lays it out.
  Verb verb;
  Simd simd;
  Session& session;
  std::vector<Warning>& notices;  ///< Gains what was assumed of the data.
};

/// Turns one family's options and R data into a problem, as a `Program` does with files.
class Family {
 public:
  virtual ~Family() = default;

  virtual void declare(Options& options) = 0;
  /// Call it once the options are stored.
  virtual std::unique_ptr<Problem> problem(const Request& request) = 0;
};

/// Adds those of `all` that are named, since the others are about files.
inline void offer(Options& options, const Options& all, const Texts& names) {
  for (const services::Option& option : all.list()) {
    if (std::ranges::count(names, option.name) == 0) continue;
    options.custom(option.name, option.value, option.help, option.set).default_text =
        option.default_text;
  }
}

std::unique_ptr<Family> ergm_family();
std::unique_ptr<Family> points_family();
std::unique_ptr<Family> potts_family();
std::unique_ptr<Family> compartments_family();
std::unique_ptr<Family> own_family();

}  // namespace daavm::r
