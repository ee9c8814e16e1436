#pragma once

#include "daavm/fit.hpp"
