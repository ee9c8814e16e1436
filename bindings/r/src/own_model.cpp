#include <optional>
#include <utility>

#include "daavm/fit.hpp"
#include "daavm/services/numbers.hpp"
#include "family.h"

namespace daavm::r {
namespace {

/// A model whose members are R functions.
class ModelInR {
 public:
  /// A list around the user's object, which R would evaluate if it were a bare call or name.
  using Data = cpp11::sexp;

  ModelInR(SEXP data, Session& session)
      : observed_(member(data, "observed")),
        names_(texts_from(member(data, "names"))),
        log_h_(member(data, "log_h")),
        advance_(member(data, "advance")),
        session_(&session) {
    if (!has(data, "known_constant")) return;
    SEXP known = member(data, "known_constant");
    known_ = {services::vector_of(numbers_from(member(known, "theta"))),
              number_from(member(known, "log_z"))};
  }

  [[nodiscard]] const Data& observed() const { return observed_; }
  [[nodiscard]] Texts parameter_names() const { return names_; }

  [[nodiscard]] double log_h(const Data& y, const Vector& theta) const {
    return session_->in_r([&] { return number_from(log_h_(y, services::numbers_of(theta))); });
  }

  /// R's generator is seeded from ours for each call, so a resumed run goes on as it would have.
  void advance(Data& y, const Vector& theta, int cycles, Rng& rng) const {
    constexpr double r_seeds = 0x1p31;
    const auto seed = static_cast<int>(rng.uniform() * r_seeds);
    y = session_->in_r([&] { return advance_(y, services::numbers_of(theta), cycles, seed); });
  }

  [[nodiscard]] std::optional<KnownConstant> known_constant(const Vector& /*centre*/) const {
    return known_;
  }

 private:
  Data observed_;
  Texts names_;
  cpp11::function log_h_;
  cpp11::function advance_;
  std::optional<KnownConstant> known_;
  Session* session_;
};

/// It can be fitted. R itself simulates it, and nothing else knows how to check or store it.
class OwnProblem final : public Problem {
 public:
  explicit OwnProblem(ModelInR model) : model_(std::move(model)) {}

  [[nodiscard]] Texts parameter_names() const override { return model_.parameter_names(); }

  /// The user's priors name the parameters, and so replace all of these.
  [[nodiscard]] Prior default_prior() const override {
    return Prior{std::vector<Marginal>(parameter_names().size(), Normal{0, 1})};
  }

  [[nodiscard]] Fit fit(const Prior& prior, const RunOptions& run,
                        const MethodOptions& method) const override {
    RunOptions on_one_thread = run;
    on_one_thread.threads = 1;
    return daavm::fit(model_, prior, on_one_thread, method);
  }

  [[nodiscard]] services::Inspection inspect(const std::optional<Numbers>& theta,
                                             Rng& /*rng*/) const override {
    if (!theta) return {};
    return {.log_h = model_.log_h(model_.observed(), services::vector_of(*theta))};
  }

  [[nodiscard]] services::Simulation simulate(const Numbers& /*theta*/,
                                              std::optional<int> /*inner*/) const override {
    throw InputError("a model written in R has no statistics to simulate");
  }

  [[nodiscard]] services::ModelCheck check(const Fit& /*fit*/, const SetupOptions& /*setup*/,
                                           bool /*with_figures*/) const override {
    return {};
  }

  [[nodiscard]] bool matches(const RunIdentity& /*identity*/) const override { return true; }

  void store(services::Archive& /*archive*/) const override {
    throw InputError("a model written in R is stored by R");
  }

 private:
  ModelInR model_;
};

class OwnFamily final : public Family {
 public:
  void declare(Options& /*options*/) override {}

  std::unique_ptr<Problem> problem(const Request& request) override {
    return std::make_unique<OwnProblem>(ModelInR{request.data, request.session});
  }
};

}  // namespace

std::unique_ptr<Family> own_family() { return std::make_unique<OwnFamily>(); }

}  // namespace daavm::r
