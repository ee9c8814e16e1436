#include <string>

#include "release/fields.hpp"

// The names that 0.2.0 added, with their fields' order and their signatures. Only add to this.

namespace released {

namespace {

using namespace daavm;
using Texts = std::vector<std::string>;

template <class Signature>
constexpr bool has(Signature* /*function*/) {
  return true;
}

// Each of these is one function, whose address needs no cast.
static_assert(has(&fit<Potts>) && has(&reproduction_number) && has(&simulate_epidemic) &&
              has(&epidemic_bands) && has(&goodness_of_fit) && has(&tie_probabilities));
static_assert(has<Fit(const Potts&, const Prior&, const RunOptions&, const MethodOptions&)>(fit));
static_assert(has<Matrix(const Sir&, const Fit&)>(stepped_reproduction_number));
static_assert(has<ModelFile(const std::string&, ModelFileOptions)>(read_model_file));
static_assert(
    has<TimeSeries(const std::string&, const ModelFile&, const CaseFileOptions&)>(read_series));
static_assert(
    has<Trajectories(const CompartmentModel&, const Vector&, Rng&)>(simulate_trajectories));
static_assert(
    has<Trajectories(const CompartmentModel&, const Fit&, const SetupOptions&)>(trajectory_bands));
static_assert(has<std::vector<NamedValues>(const CompartmentModel&, const Fit&)>(derived_draws));
static_assert(has<MarkedPointFile(const std::string&, const std::string&, const PointFileOptions&)>(
    read_marked_points));
static_assert(has<Covariate(const std::string&, const std::string&, std::vector<Warning>&,
                            const TableOptions&)>(read_covariate));

static_assert(static_cast<int>(Method::pooled) == 5 &&
              static_cast<int>(NetworkFormat::incidence) == 3);
static_assert(count_from_zero<WeekSystem::iso, WeekSystem::epidemiological>);
static_assert(
    count_from_zero<EdgeCorrection::none, EdgeCorrection::border, EdgeCorrection::periodic>);
static_assert(count_from_zero<Neighbours::four, Neighbours::eight, Neighbours::hexagonal,
                              Neighbours::six, Neighbours::twenty_six>);

template <class... M>
constexpr bool pool_and_give_evidence = ((NormalisableModel<M> && CostedModel<M>)&&...);
template <class... M>
constexpr bool have_unseen_data = ((AugmentedModel<M> && StoresUnseen<M>)&&...);

static_assert(pool_and_give_evidence<Potts, GraphPotts, HiddenPotts, Ergm, CurvedErgm, PointProcess,
                                     GibbsProcess>);
static_assert(have_unseen_data<PottsWithUnknownLabels, HiddenPotts, WithUnknownTies<Ergm>,
                               WithUnknownTies<CurvedErgm>>);
static_assert(ExponentialFamily<GraphPotts> && PseudoLikelihoodModel<GraphPotts>);
static_assert(ScoredModel<CurvedErgm> && BoundedModel<CurvedErgm> && ScoredModel<HiddenPotts>);
static_assert(ScoredModel<GibbsProcess> && SometimesTractable<GibbsProcess> &&
              PseudoLikelihoodModel<GibbsProcess> && GibbsInteraction<Strauss> &&
              GibbsInteraction<StraussHard> && GibbsInteraction<Geyer> &&
              GibbsInteraction<NoInteraction> && GibbsInteraction<HardCore> &&
              GibbsInteraction<AreaInteraction> && GibbsInteraction<PairPiece> &&
              GibbsInteraction<MultiStrauss>);
static_assert(ParticleModel<CompartmentModel> && SwarmModel<CompartmentModel> &&
              ExplainsZero<CompartmentModel> && Fingerprinted<CompartmentModel>);

TEST_CASE("0.2.0: new structs keep their order and defaults") {
  PIN_ORDER(Pooling, (way, "a"), (passed, true), (discrepancy, 1.5), (fresh_simulations, 2),
            (ess, some<double>(3)));
  PIN_ORDER(KnownConstant, (theta, column(1)), (log_z, 2.5), (log_z_seen, 3.5));
  PIN(ModelFileOptions, (substeps, 2, {}), (population, 3, {}), (name, "a", "the model"));
  PIN_ORDER(NamedValues, (name, "a"), (values, square(1)));
  PIN_ORDER(Trajectories, (series, some<NamedValues>(1)), (hidden, some<NamedValues>(2)));
  PIN_ORDER(ShippedModel, (name, "a"), (text, "b"));
  PIN_ORDER(TimeSeries::Column, (name, "a"), (values, some<double>(1)));
  PIN_ORDER(TimeSeries, (columns, some<TimeSeries::Column>(1)), (times, some<double>(2)),
            (labels, Texts(3)), (places, Texts(4)), (unit, "a"), (notices, some<Warning>(5)),
            (spans, true), (is_to_simulate, false), (unread, Texts(6)));
  PIN_ORDER(HardCore, (hard_core, 1.5));
  PIN_ORDER(AreaInteraction, (radius, 1.5));
  PIN_ORDER(PairPiece, (radii, some<double>(1)), (hard_core, 2.5));
  PIN_ORDER(MultiStrauss, (radii, square(1)), (hard_core, 2.5));
  PIN_ORDER(Covariate, (name, "a"), (values, square(1)), (corner, {2}), (cell_width, 3.5),
            (cell_height, 4.5));
  PIN(GibbsOptions, (trend, "a", ""), (covariates, some<Covariate>(1), {}), (marks, Texts(2), {}),
      (types, Texts(3), {}), (edge, EdgeCorrection::border, EdgeCorrection::none),
      (source, {"b"}, {}), (simd, Simd::portable, best_simd()));
  PIN_ORDER(MarkedPattern, (points, some<Point>(1)), (types, some<int>(2)));
  PIN_ORDER(FieldTerms, (values, square(1)), (names, Texts(2)), (offset, column(3)));
  PIN(GraphPottsOptions, (colors, 3, 2), (labels, Texts(4), {}),
      (kernel, PottsKernel::gibbs, PottsKernel::automatic), (simd, Simd::portable, best_simd()));
  PIN_ORDER(Measurements, (values, square(1)), (bands, Texts(2)));
  PIN(SiteGrid, (rows, 2, 0), (columns, 3, 0), (layers, 4, 1),
      (neighbours, Neighbours::six, Neighbours::four), (boundary, Boundary::torus, Boundary::free),
      (is_site, some<bool>(5), {}));
}

TEST_CASE("0.2.0: the new fields of older structs change nothing unless they are set") {
  const Fit none;
  CHECK_FALSE((none.pooling || none.log_evidence || none.log_evidence_se));
  const Summary blank;
  CHECK_FALSE((blank.pooling || blank.log_evidence || blank.log_evidence_se));
  CHECK_FALSE((RunOptions{}.evidence || Progress{}.warning || TableOptions{}.weeks));
  const CaseFileOptions cases;
  CHECK_FALSE((cases.cumulative || cases.spans || cases.line_list || CaseSeries{}.spans));
  CHECK_FALSE((NetworkFiles{}.unknown_ties || CustomPrior{}.log_normaliser));
  CHECK(ErgmOptions{}.constraints.empty());
  CHECK(MarkedPointFile{}.marks.empty());
  const auto [points, source, notices] = PointFile{};
  CHECK(points.empty());
}

TEST_CASE("0.2.0: fields, unknown labels and images") {
  const SiteGraph path{3, {{0, 1}, {1, 2}}};
  const SiteGraph strip{SiteGrid{1, 3}};
  CHECK((path.sites() == 3 && !path.grid() && strip.grid()->columns == 3));
  const GraphPotts seen{path, {0, 0, 1}, {2, {"a", "b"}}, FieldTerms::intercept(3)};
  CHECK(seen.parameter_names() == Texts{"theta", "field.b"});
  CHECK(seen.labels() == seen.labels(seen.observed()));
  CHECK((seen.graph().sites() == seen.field().values.rows() && seen.options().colors == 2));
  const PottsWithUnknownLabels partly{strip, {0, PottsWithUnknownLabels::unknown, 1}, {}};
  CHECK(partly.unseen_values(partly.observed()).size() == 1);
  const HiddenPotts hidden{strip, {Vector{{0.0, 0.1, 2.0}}}, {2, {"a", "b"}}};
  CHECK(hidden.parameter_names() == Texts{"theta", "mean.a", "mean.b", "sd.a", "sd.b"});
  CHECK(hidden.labels(hidden.observed()) == std::vector{0, 0, 1});
  CHECK(hidden.measurements().values.rows() == hidden.graph().sites());
  CHECK((hidden.default_prior().log_normaliser() && seen.default_prior().log_normaliser()));
}

TEST_CASE("0.2.0: two modes, unknown ties and decays") {
  Network network(5, {{0, 2}, {1, 2}, {1, 3}});
  CHECK(Network(network).set_first_mode(2).first_mode() == 2);
  CHECK_THROWS_AS(network.two_mode("absent"), InputError);
  CHECK(CurvedErgm{network, "edges + gwesp"}.parameter_names().back() == "gwesp.decay");
  CHECK(network.add_unknown_ties({{0, 1}}).add_nonrespondents({4}).unknown_ties().size() == 5);
  const WithUnknownTies<Ergm> model{network, "edges + triangle", {.constraints = "bd(maxout=3)"}};
  CHECK(tie_probabilities(model, Matrix::Zero(1, 2), 1, 2, {1, 1}).size() == 5);
}

TEST_CASE("0.2.0: trends, types and windows") {
  const Window window = Window::from_rings({{{0, 0}, {4, 0}, {4, 4}, {0, 4}}});
  CHECK(window.rings().size() == 1);
  const GibbsProcess model{{{1, 1}, {1, 2}, {3, 3}},
                           window,
                           MultiStrauss{1.5},
                           {.trend = "~x", .marks = {"a", "b", "b"}}};
  CHECK(model.parameter_names() ==
        Texts{"beta.a", "beta.b", "x", "gamma.a.a", "gamma.a.b", "gamma.b.b"});
  CHECK((model.observed().size() == 3 && model.observed().type(2) == 1));
  CHECK((model.types() == Texts{"a", "b"} && model.window().area() == 16));
  CHECK(std::ssize(model.count_names()) == model.counts(model.observed()).size());
  CHECK((model.default_prior().dimension() == 6 && model.notices().empty()));
}

TEST_CASE("0.2.0: model files") {
  const ModelFile file{shipped_models[0].text, {.substeps = 2, .population = 900}};
  CHECK((file.substeps() == 2 && file.options().population == 900 && !file.text().empty()));
  const CompartmentModel model{file, {{{"cases", {3, 5, 9}}}}, Simd::portable};
  CHECK(model.compartments() == Texts{"S", "I", "R"});
  CHECK((model.extended(2).times() == 5 && model.series().times.size() == 3));
  CHECK((model.file().text() == file.text() && model.notices().empty()));
  Rng rng;
  const Prior prior = model.default_prior();
  CHECK(model.draw_path(prior.location(), CompartmentModel::default_particles, rng)->rows() == 3);
}

}  // namespace
}  // namespace released
