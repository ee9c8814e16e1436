#pragma once

#include <string>
#include <vector>

#include "daavm/models/ergm/model.hpp"

namespace daavm {

/// One distribution in the data and in networks drawn from the posterior.
struct NetworkDistribution {
  std::string name;  ///< `degree`, `idegree`, `odegree`, `esp` or `distance`; and with two
  /// modes `b1degree`, `b2degree` and `dsp`.
  std::vector<std::string> labels;  ///< The value that each column counts; `Inf` is no path.
  Vector observed;
  Matrix simulated;  ///< A row a network.
};

/// The distributions of degree, edgewise shared partners and geodesic distance in `count`
/// networks. Each is `inner` cycles from the data, at one of evenly spaced rows of `draws`. One
/// that runs away is left out. With unknown ties, each starts from a completion of the data, and
/// `observed` is the mean over those.
std::vector<NetworkDistribution> goodness_of_fit(const detail::ergm::ModelCore& model,
                                                 const Matrix& draws, int inner, int count = 100,
                                                 const SetupOptions& options = {});

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/ergm/goodness_of_fit.ipp"
#endif
