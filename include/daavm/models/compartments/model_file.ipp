#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "daavm/core/compiled.hpp"
#include "daavm/io/bytes.hpp"
#include "daavm/io/decode.hpp"
#include "daavm/models/compartments/limits.hpp"
#include "daavm/models/compartments/model_file.hpp"

namespace daavm {

DAAVM_INLINE ModelFile::ModelFile(std::string_view text, ModelFileOptions options)
    : options_(std::move(options)) {
  namespace parts = detail::compartments;
  if (text.size() > parts::max_model_bytes) {
    throw InputError(options_.name + ": larger than the limit of 1 MiB");
  }
  std::vector<Warning> of_encoding;  // Letters outside ASCII are mostly in comments.
  text_ = detail::decode_text(text, options_.name, of_encoding);
  statements_ = parts::parse_statements(text_, options_.name);
  if (statements_.size() > parts::max_statements) {
    parts::fail_in(
        options_.name, statements_[parts::max_statements], 0,
        "a model may have at most " + std::to_string(parts::max_statements) + " statements");
  }
  settle_substeps();
  settle_population();
}

DAAVM_INLINE void ModelFile::settle_substeps() {
  namespace parts = detail::compartments;
  const auto is_allowed = [](double count) {
    return count >= 1 && count <= parts::max_substeps && count == std::floor(count);
  };
  const std::string range =
      " must be a whole number from 1 to " + std::to_string(parts::max_substeps);
  for (bool is_set = false; const parts::Statement& statement : statements_) {
    if (statement.kind != parts::Statement::Kind::substeps) continue;
    if (std::exchange(is_set, true)) {
      parts::fail_in(options_.name, statement, statement.name.offset, "substeps is set twice");
    }
    const detail::Expression& value = statement.value;
    if (value.kind != detail::Expression::Kind::number || !is_allowed(value.number)) {
      parts::fail_in(options_.name, statement, value.offset, "substeps" + range);
    }
    substeps_ = static_cast<int>(value.number);
  }
  substeps_ = options_.substeps.value_or(substeps_);
  if (!is_allowed(substeps_)) throw InputError("option `substeps`" + range);
}

DAAVM_INLINE void ModelFile::settle_population() {
  namespace parts = detail::compartments;
  if (!options_.population) return;
  const auto people = static_cast<double>(*options_.population);
  if (people < 1 || people > parts::max_people) {
    throw InputError("option `population` must lie between 1 and 1e15");
  }
  const auto found = std::ranges::find_if(statements_, [](const parts::Statement& statement) {
    return statement.defines() && statement.name.text == "N";
  });
  if (found == statements_.end() || found->value.kind != detail::Expression::Kind::number) {
    throw InputError("option `population` replaces the number in a line such as 'N = 1000', and " +
                     options_.name + " has no such line");
  }
  found->value.number = people;
}

DAAVM_INLINE ModelFile read_model_file(const std::string& path, ModelFileOptions options) {
  options.name = path;
  return ModelFile{detail::read_bytes(path, detail::compartments::max_model_bytes),
                   std::move(options)};
}

}  // namespace daavm
