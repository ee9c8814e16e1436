#pragma once

#include "daavm/fit.hpp"
#include "daavm/io/draws.hpp"
#include "daavm/io/report.hpp"
#include "daavm/models/compartments.hpp"
#include "daavm/models/ergm.hpp"
#include "daavm/models/points.hpp"
#include "daavm/models/potts.hpp"
#include "daavm/models/sir.hpp"
#include "daavm/models/state_space.hpp"
