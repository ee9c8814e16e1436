#include <cstddef>
#include <utility>

#include "daavm/models/compartments/read_series.hpp"
#include "daavm/services/epidemic_settings.hpp"
#include "daavm/services/table_settings.hpp"
#include "family.h"
#include "tables.h"

namespace daavm::r {
namespace {

class CompartmentsFamily final : public Family {
 public:
  void declare(Options& options) override {
    model_.declare(options, Verb::fit, built_in_);
    services::declare_cases(options, reading_);
    Options all;
    services::declare_table(all, reading_.table);
    offer(options, all, {"dates", "weeks"});
  }

  /// R has read the model's file, so that a fit does not depend on it later.
  std::unique_ptr<Problem> problem(const Request& request) override {
    model_.check();
    built_in_.check();
    const int forecast = request.verb == Verb::fit ? model_.forecast() : 0;
    detail::Table table = table_from(member(request.data, "cases"), "`cases`", reading_.table);
    if (!model_.is_chosen()) {
      CaseSeries cases = detail::cases_from(table, reading_);
      cases.counts.resize(cases.counts.size() + static_cast<std::size_t>(forecast));
      return services::sir_problem(std::move(cases), built_in_, request.verb, request.simd);
    }
    ModelFileOptions options = model_.file_options(built_in_.model);
    options.name = text_from(member(request.data, "model_name"));
    ModelFile file{text_from(member(request.data, "model_text")), std::move(options)};
    TimeSeries series = detail::compartments::series_from(std::move(table), file, reading_);
    return services::compartment_problem(std::move(file), std::move(series),
                                         {built_in_.particles, forecast}, request.verb,
                                         request.simd);
  }

 private:
  services::ModelFileChoice model_;
  services::SirSettings built_in_;
  CaseFileOptions reading_;
};

}  // namespace

std::unique_ptr<Family> compartments_family() { return std::make_unique<CompartmentsFamily>(); }

}  // namespace daavm::r
