#pragma once

#include <vector>

#include "daavm/models/ergm/model.hpp"

namespace daavm {

/// The posterior probability of each of the network's `unknown_ties()`, in their order. It averages
/// each tie's chance given all others, along a chain that takes `inner` cycles at each of `count`
/// evenly spaced rows of `draws`. One that the constraints rule out has 0.
std::vector<double> tie_probabilities(const detail::ergm::ModelCore& model, const Matrix& draws,
                                      int inner, int count = 1000,
                                      const SetupOptions& options = {});

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/ergm/tie_probabilities.ipp"
#endif
