#pragma once

// Any compartment model, from its text. `CompartmentModel{file, read_series(path, file)}` is the
// model. docs/compartments.md describes the language.

#include "daavm/models/compartments/model.hpp"
#include "daavm/models/compartments/model_file.hpp"
#include "daavm/models/compartments/predictions.hpp"
#include "daavm/models/compartments/read_series.hpp"
#include "daavm/models/compartments/shipped.hpp"
