#pragma once

// Exponential random graph models. docs/ergm.md is the manual.

#include "daavm/models/ergm/files.hpp"
#include "daavm/models/ergm/goodness_of_fit.hpp"
#include "daavm/models/ergm/model.hpp"
#include "daavm/models/ergm/tie_probabilities.hpp"
