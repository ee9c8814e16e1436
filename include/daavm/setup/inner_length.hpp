#pragma once

#include <optional>

#include "daavm/core/fit_result.hpp"
#include "daavm/estimators/mode_search.hpp"

namespace daavm::detail {

/// Finds the mode, with as much care for the inner length as it needs: one that the user `given`
/// is only checked.
Mode find_mode_and_length(ScoreSampler& scores, const Vector& guess, const Vector& safe,
                          std::optional<int> given);

/// The length that the posterior's edges need, which is at least `inner`. The edges are the
/// `draws`, a row each, that lie furthest out in the inner chain's slowest direction.
/// Test: "the inner length suits the slow edge of the posterior".
int length_at_edges(ScoreSampler& scores, const Mode& mode, const Matrix& draws, int inner);

}  // namespace daavm::detail

#ifndef DAAVM_COMPILED
#include "daavm/setup/inner_length.ipp"
#endif
