#pragma once

// SIR epidemics. `ParticleFilter{Sir{read_cases(path), options}}` is the model.

#include "daavm/models/sir/epidemic.hpp"
#include "daavm/models/sir/read_cases.hpp"
#include "daavm/models/sir/sir.hpp"
#include "daavm/models/state_space.hpp"
