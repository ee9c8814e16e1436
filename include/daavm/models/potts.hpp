#pragma once

#include "daavm/models/potts/graph_model.hpp"
#include "daavm/models/potts/hidden_model.hpp"
#include "daavm/models/potts/lattice.hpp"
#include "daavm/models/potts/model.hpp"
#include "daavm/models/potts/read.hpp"
