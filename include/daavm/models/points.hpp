#pragma once

// Interaction point processes.

#include "daavm/models/points/gibbs_process.hpp"
#include "daavm/models/points/pair_correlation.hpp"
#include "daavm/models/points/point_process.hpp"
#include "daavm/models/points/read.hpp"
#include "daavm/models/points/read_covariates.hpp"
