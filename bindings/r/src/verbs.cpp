#include "verbs.h"

#include <cstddef>
#include <limits>
#include <map>
#include <sstream>
#include <utility>

#include "daavm/services/chain_merger.hpp"
#include "daavm/services/compartments.hpp"
#include "daavm/services/fit_settings.hpp"
#include "daavm/services/parameters.hpp"
#include "daavm/services/settings.hpp"
#include "family.h"
#include "results.h"
#include "stored_fit.h"

namespace daavm::r {
namespace {

using cpp11::literals::operator""_nm;

std::unique_ptr<Family> family_named(const std::string& name) {
  const std::map<std::string, std::unique_ptr<Family> (*)()> families{
      {"ergm", ergm_family},
      {"points", points_family},
      {"potts", potts_family},
      {"compartments", compartments_family},
      {"own", own_family}};
  return families.at(name)();
}

void store(const Options& options, SEXP given) {
  const Texts values = texts_from(given);
  for (std::size_t at = 0; const std::string& name : names_from(given))
    options.set(name, values[at++]);
}

std::vector<Warning> with_arguments(std::vector<Warning> warnings) {
  for (Warning& warning : warnings)
    warning.message = services::worded(warning.message, argument_of);
  return warnings;
}

/// A family's options, to which a verb adds its own before it loads the problem.
class Loader {
 public:
  explicit Loader(const std::string& family) : family_(family_named(family)) {
    options.group("Data and model");
    family_->declare(options);
    services::declare_simd(options, simd_);
  }
  Loader(const Loader&) = delete;
  Loader& operator=(const Loader&) = delete;

  std::unique_ptr<Problem> load(SEXP call, Verb verb, Session& session) {
    SEXP model = member(call, "model");
    store(options, member(model, "options"));
    store(options, member(call, "options"));
    std::unique_ptr<Problem> problem = family_->problem(
        {member(model, "data"), verb, detail::require_simd(simd_), session, notices});
    std::ranges::copy(problem->notices(), std::back_inserter(notices));
    notices = with_arguments(std::move(notices));
    return problem;
  }

  Options options;
  std::vector<Warning> notices;

 private:
  std::unique_ptr<Family> family_;
  Simd simd_ = best_simd();
};

std::string family_of(SEXP call) { return text_from(member(member(call, "model"), "family")); }

void declare_fit(Options& options, services::FitSettings& settings) {
  options.group("Priors");
  settings.declare(options);
  options.custom(
      "chain_id", "K", "Run chain K alone, for merge_fits()", [&settings](const std::string& text) {
        settings.chain_id =
            static_cast<int>(services::whole_value(text, 1, std::numeric_limits<int>::max() / 2));
      });
}

}  // namespace

cpp11::sexp list_options(SEXP call, Session& /*session*/) {
  Loader loader{text_from(member(call, "family"))};
  services::FitSettings settings;
  declare_fit(loader.options, settings);
  return r_list(loader.options.list(), [](const services::Option& option) {
    return r_list({"name"_nm = option.name, "group"_nm = option.group, "value"_nm = option.value,
                   "default"_nm = option.default_text,
                   "help"_nm = services::worded(option.help, argument_of)});
  });
}

cpp11::sexp run_fit(SEXP call, Session& session) {
  Loader loader{family_of(call)};
  services::FitSettings settings;
  declare_fit(loader.options, settings);
  const std::unique_ptr<Problem> problem = loader.load(call, Verb::fit, session);
  session.tell(loader.notices);
  const Prior prior = settings.settle(*problem);
  settings.run.on_progress = session.on_progress();
  services::FitRecord record{.program = {},
                             .title = {},
                             .command = {},
                             .fit = problem->fit(prior, settings.run, settings.method),
                             .notices = loader.notices};
  record.fit.warnings = with_arguments(std::move(record.fit.warnings));
  record.check = problem->check(record.fit, detail::setup_options(settings.run), false);
  return r_record(record, false);
}

cpp11::sexp review_fit(SEXP call, Session& session) {
  const cpp11::list runs{member(call, "runs")};
  const Texts names = texts_from(member(call, "names"));
  services::ChainMerger merger{fit_from(runs.at(0)), names.at(0)};
  for (R_xlen_t at = 1; at < runs.size(); ++at) merger.add(fit_from(runs[at]), names.at(at));

  Loader loader{family_of(call)};
  const std::unique_ptr<Problem> problem = loader.load(call, Verb::fit, session);
  services::FitRecord record{.program = {},
                             .title = text_from(member(call, "title")),
                             .command = text_from(member(call, "command")),
                             .fit = std::move(merger).finish(),
                             .notices = loader.notices};
  if (problem->parameter_names() != record.fit.names)
    throw InputError("this fit has been altered, and its draws are of another model");
  record.fit.warnings = with_arguments(std::move(record.fit.warnings));
  const bool with_figures = number_from(member(call, "figures")) != 0;
  const SetupOptions setup{record.fit.seed, static_cast<int>(number_from(member(call, "threads"))),
                           session.on_progress()};
  record.check = problem->check(record.fit, setup, with_figures);
  return r_record(record, with_figures);
}

cpp11::sexp run_inspect(SEXP call, Session& session) {
  Loader loader{family_of(call)};
  services::InspectSettings settings;
  settings.declare(loader.options);
  const std::unique_ptr<Problem> problem = loader.load(call, Verb::inspect, session);
  session.tell(loader.notices);
  const Texts names = problem->parameter_names();
  std::optional<Numbers> theta;
  if (settings.theta) theta = services::parse_theta(*settings.theta, names);
  Rng rng{settings.seed};
  return r_inspection(problem->inspect(theta, rng), names, loader.notices);
}

cpp11::sexp run_simulate(SEXP call, Session& session) {
  Loader loader{family_of(call)};
  services::SimulateSettings settings;
  settings.declare(loader.options);
  const std::unique_ptr<Problem> problem = loader.load(call, Verb::simulate, session);
  settings.check();
  const bool keeps_data = number_from(member(call, "keeps_data")) != 0;
  Rng rng{settings.seed};
  Texts names;
  Texts data;
  Numbers statistics;
  for (const std::string& theta : texts_from(member(call, "thetas"))) {
    const services::Simulation simulation =
        problem->simulate(services::parse_theta(theta, problem->parameter_names()), settings.inner);
    names = simulation.names;
    for (std::int64_t draw = 0; draw < settings.draws; ++draw) {
      cpp11::check_user_interrupt();
      std::ranges::copy(simulation.next(rng), std::back_inserter(statistics));
      if (!keeps_data) continue;
      std::ostringstream text;
      simulation.save(text);
      data.push_back(text.str());
    }
  }
  return r_list({"names"_nm = names, "statistics"_nm = statistics, "data"_nm = data});
}

cpp11::sexp find_model(SEXP call, Session& /*session*/) {
  const ModelFile file = services::find_model_file(text_from(member(call, "source")), {});
  return r_list({"name"_nm = file.options().name, "text"_nm = file.text()});
}

cpp11::sexp show_shipped_model(SEXP call, Session& /*session*/) {
  return cpp11::as_sexp(services::shipped_model_text(text_from(member(call, "name"))));
}

}  // namespace daavm::r
