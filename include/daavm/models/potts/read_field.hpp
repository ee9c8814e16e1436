#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include "daavm/io/model_formula.hpp"
#include "daavm/io/names.hpp"
#include "daavm/models/potts/site_data.hpp"

// From the sites' covariates to the terms of their field.

namespace daavm::detail::potts {

/// Whether `name` stands in the formula as a whole word, in any case.
inline bool may_use_column(std::string_view formula, std::string_view name) {
  const std::string text = " " + to_lower(formula) + " ";
  const std::string word = to_lower(name);
  const auto goes_on = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
  for (std::size_t at = 0; !word.empty() && (at = text.find(word, at + 1)) != text.npos;) {
    if (!goes_on(text[at - 1]) && !goes_on(text[at + word.size()])) return true;
  }
  return false;
}

/// The formula must use the first `rasters` columns.
inline FieldTerms field_terms(const std::string& text, const FormulaData& data, Index sites,
                              std::size_t rasters) {
  try {
    const ModelFormula formula{text, data};
    for (std::size_t i = 0; i < rasters; ++i) {
      if (!formula.uses(i))
        throw InputError("it does not use the covariate " + in_quotes(data.columns[i].name));
    }
    const Design design = formula.design(data);
    const Index first = formula.has_intercept() ? 1 : 0;
    FieldTerms terms{Matrix::Ones(sites, first + design.values.cols()), design.names};
    std::copy_n(design.values.data(), design.values.size(), terms.values.data() + first * sites);
    terms.names.insert(terms.names.begin(), first, "");
    if (formula.has_offset()) terms.offset = design.offset;
    for (Index term = first; first > 0 && term < terms.values.cols(); ++term) {
      const double* const values = &terms.values(0, term);
      if (std::count(values, values + sites, values[0]) < sites) continue;
      throw InputError(in_quotes(terms.names[term]) +
                       " is the same at every site, and so is the intercept again");
    }
    return terms;
  } catch (const InputError& error) {
    throw InputError(std::string("option `field`: ") + error.what());
  }
}

}  // namespace daavm::detail::potts
