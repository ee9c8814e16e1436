#pragma once

// The particle filter, and what a state-space process of your own needs.

#include "daavm/models/state_space/particle_filter.hpp"
#include "daavm/models/state_space/process.hpp"
#include "daavm/models/state_space/variates.hpp"
#include "daavm/models/state_space/weights.hpp"
