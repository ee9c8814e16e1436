#pragma once

// Interaction point processes.

#include "daavm/models/points/point_process.hpp"
