#pragma once

#include "daavm/fit.hpp"
#include "daavm/models/ergm.hpp"
#include "daavm/models/potts.hpp"
#include "daavm/models/sir.hpp"
