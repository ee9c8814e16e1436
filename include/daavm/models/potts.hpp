#pragma once

#include "daavm/models/potts/lattice.hpp"
#include "daavm/models/potts/model.hpp"
#include "daavm/models/potts/read.hpp"
