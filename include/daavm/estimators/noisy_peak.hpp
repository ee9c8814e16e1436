#pragma once

// Forwards to the header's present place.
#include "daavm/estimators/noisy_laplace.hpp"
