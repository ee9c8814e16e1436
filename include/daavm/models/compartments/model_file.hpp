#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "daavm/models/compartments/statement.hpp"

namespace daavm {

struct ModelFileOptions {
  std::optional<int> substeps{};             ///< In each time unit. If unset: the file's, or 1.
  std::optional<std::int64_t> population{};  ///< Replaces the file's definition of `N`.
  std::string name = "the model";            ///< What messages call the file.
};

/// The text of a compartment model, with its syntax checked. Its names get their meanings when a
/// `CompartmentModel` joins it to data.
class ModelFile {
 public:
  /// Throws an `InputError` that gives the line and the column.
  explicit ModelFile(std::string_view text, ModelFileOptions options = {});

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] const ModelFileOptions& options() const { return options_; }
  [[nodiscard]] int substeps() const { return substeps_; }
  [[nodiscard]] const std::vector<detail::compartments::Statement>& statements() const {
    return statements_;
  }

 private:
  void settle_substeps();
  void settle_population();

  ModelFileOptions options_;
  std::string text_;
  std::vector<detail::compartments::Statement> statements_;
  int substeps_ = 1;
};

/// Messages call it by its path.
ModelFile read_model_file(const std::string& path, ModelFileOptions options = {});

}  // namespace daavm

#ifndef DAAVM_COMPILED
#include "daavm/models/compartments/model_file.ipp"
#endif
