#pragma once

#include <vector>

#include "daavm/services/fit_record.hpp"
#include "values.h"

// The services' results as R lists, which the R code turns into its classes.

namespace daavm::r {

/// The fit, its summary and its model's check; with `with_report`, the page too.
cpp11::sexp r_record(const services::FitRecord& record, bool with_report);

cpp11::sexp r_inspection(const services::Inspection& found, const Texts& names,
                         const std::vector<Warning>& notices);

}  // namespace daavm::r
