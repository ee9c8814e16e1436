#include <cmath>
#include <functional>
#include <numbers>

#include "daavm/core/distributions.hpp"
#include "support/catch.hpp"
#include "support/program.hpp"
#include "support/shared_data.hpp"
#include "support/sites.hpp"

using daavm::Index;
using daavm::Marginal;
using daavm::test::LogWeight;
using daavm::test::mentions;
using daavm::test::Scratch;
using daavm::test::strip_log_z;
using daavm::test::WithinAbs;
using nlohmann::json;

namespace {

using Numbers = std::vector<double>;

// A strip of two rows. Site 2 c + r is in row r and column c.
constexpr Index columns = 20;
const std::string strip_labels = "aaaabababbbbbbabaaaaaaabbbbbbbbaaaaabbbb";

double soil(Index site) { return static_cast<double>((site * 7) % 11 - 5) / 4; }
double grey(Index site) {
  return (strip_labels[site] == 'b' ? 2 : 0) + static_cast<double>((site * 5) % 13 - 6) / 5;
}

std::string raster(const std::function<std::string(Index)>& cell) {
  std::string text;
  for (Index at = 0; at < 2 * columns; ++at) {
    text += cell(2 * (at % columns) + at / columns) + (at % columns + 1 < columns ? "," : "\n");
  }
  return text;
}

void write_strip(const Scratch& folder) {
  folder.write("labels.csv", raster([](Index site) { return strip_labels.substr(site, 1); }));
  folder.write("gaps.csv", raster([](Index site) {
                 return site % 5 == 2 ? "NA" : strip_labels.substr(site, 1);
               }));
  folder.write("soil.csv", raster([](Index site) { return std::to_string(soil(site)); }));
  folder.write("grey.csv", raster([](Index site) { return std::to_string(grey(site)); }));
  std::string sites = "id,soil,plant\n", edges = "from,to\n";
  for (Index site = 0; site < 2 * columns; ++site) {
    sites += "s" + std::to_string(site) + "," + std::to_string(soil(site)) + "," +
             strip_labels[site] + "\n";
    for (Index other = 0; other < site; ++other) {
      if (site / 2 - other / 2 < 2)
        edges += "s" + std::to_string(site) + ",s" + std::to_string(other) + "\n";
    }
  }
  folder.write("sites.csv", sites);
  folder.write("edges.csv", edges);
}

/// Weighs draws of the prior by the exact likelihood.
struct Exact {
  std::vector<Numbers> draws;
  Numbers weights;
  double log_evidence = 0;
  double ess = 0;

  /// A log likelihood of NaN marks a draw that the prior leaves out.
  Exact(const std::vector<Marginal>& priors,
        const std::function<double(const Numbers&)>& log_likelihood) {
    daavm::Rng rng;
    double total = 0, squares = 0;
    while (draws.size() < 60'000) {
      Numbers theta;
      for (const Marginal& prior : priors)
        theta.push_back(std::visit([&](const auto& law) { return law.draw(rng); }, prior));
      const double weight = std::exp(log_likelihood(theta));
      if (std::isnan(weight)) continue;
      draws.push_back(theta);
      weights.push_back(weight);
      total += weight;
      squares += weight * weight;
    }
    for (double& weight : weights) weight /= total;
    log_evidence = std::log(total / static_cast<double>(draws.size()));
    ess = total * total / squares;
  }

  [[nodiscard]] double mean(const std::function<double(const Numbers&)>& quantity) const {
    double sum = 0;
    for (std::size_t i = 0; i < draws.size(); ++i) sum += weights[i] * quantity(draws[i]);
    return sum;
  }

  /// To 4 standard errors, the fit's and these weights' together.
  void check(const json& fit) const {
    REQUIRE(ess > 500);
    for (std::size_t i = 0; const json& found : fit["parameters"]) {
      CAPTURE(found["name"]);
      const double centre = mean([&](const Numbers& theta) { return theta[i]; });
      const double sd =
          std::sqrt(mean([&](const Numbers& theta) { return std::pow(theta[i] - centre, 2); }));
      const double error = std::hypot(found["mcse"].get<double>(), sd / std::sqrt(ess));
      CHECK_THAT(found["mean"].get<double>(), WithinAbs(centre, 4 * error));
      CHECK_THAT(found["sd"].get<double>(), WithinAbs(sd, 4 * error));
      ++i;
    }
    CHECK_THAT(fit["log_evidence"].get<double>(),
               WithinAbs(log_evidence,
                         4 * std::hypot(fit["log_evidence_se"].get<double>(), 1 / std::sqrt(ess))));
  }
};

LogWeight field_at(const Numbers& theta) {
  return [&theta](Index site, int color) { return color * (theta[1] + theta[2] * soil(site)); };
}

/// Of the labels of the sites that `is_seen`.
double log_likelihood(const Numbers& theta, int diagonals,
                      const std::function<bool(Index)>& is_seen) {
  const LogWeight field = field_at(theta);
  const LogWeight given = [&](Index site, int color) {
    return !is_seen(site) || strip_labels[site] == 'a' + color ? field(site, color) : -HUGE_VAL;
  };
  return strip_log_z(columns, diagonals, theta[0], given) -
         strip_log_z(columns, diagonals, theta[0], field);
}

const std::vector<Marginal> field_priors{daavm::Uniform{0, 2}, daavm::Normal{0, 0.5},
                                         daavm::Normal{0, 0.7}};
const std::string field_options =
    " --colors 2 --field '~soil' --prior 'field.b=normal(0,0.5)' --prior "
    "'field.b.soil=normal(0,0.7)'";
const std::string precisely = " --ess 3000 --evidence --threads 1 --json";
const std::string pooled_flags = " --method pooled --evidence --threads 1 --json";

/// The last cell of the line that begins so.
double last_number(const std::string& table, const std::string& start) {
  const std::size_t end = table.find('\n', table.find("\n" + start) + 1);
  return std::stod(table.substr(table.rfind(',', end) + 1));
}

}  // namespace

TEST_CASE(
    "a strip with a covariate has the exact posterior and evidence, as a grid and as a graph") {
  const Scratch folder;
  write_strip(folder);
  const Exact exact{field_priors, [](const Numbers& theta) {
                      return log_likelihood(theta, 1, [](Index) { return true; });
                    }};
  for (const std::string data : {"labels.csv --neighbours 8 --covariate soil=soil.csv",
                                 "sites.csv --graph edges.csv --label-column plant"}) {
    CAPTURE(data);
    exact.check(folder.run("daavm-potts fit " + data + field_options + precisely).json());
  }
}

TEST_CASE("a strip with unknown labels has the exact posterior, evidence and probabilities") {
  const Scratch folder;
  write_strip(folder);
  const auto is_seen = [](Index site) { return site % 5 != 2; };
  const Exact exact{field_priors,
                    [&](const Numbers& theta) { return log_likelihood(theta, 0, is_seen); }};
  const std::string fit =
      "daavm-potts fit gaps.csv --missing unknown --covariate soil=soil.csv" + field_options;
  exact.check(folder.run(fit + precisely + " --out run").json());
  const json pooled = folder.run(fit + pooled_flags + " --ess 1000").json();
  CHECK(pooled["method"] == "pooled");
  exact.check(pooled);
  // That of the label a, which site 7 has in the full strip.
  const double chance = exact.mean([&](const Numbers& theta) {
    return std::exp(
        log_likelihood(theta, 0, [&](Index site) { return is_seen(site) || site == 7; }) -
        log_likelihood(theta, 0, is_seen));
  });
  const std::string table = folder.read("run/site_probabilities.csv");
  CHECK(table.starts_with("column,row,likeliest,p.a,p.b\n"));
  CHECK(std::ranges::count(table, '\n') == 9);
  CHECK_THAT(1 - last_number(table, "4,2,"),
             WithinAbs(chance, 4 * std::sqrt(chance * (1 - chance) / 1000)));
  CHECK(folder.run("daavm-potts inspect gaps.csv --colors 2 --field '~1' --json").json()["holes"] ==
        8);
}

TEST_CASE("a hidden strip has the exact posterior and evidence, screened or pooled") {
  const Scratch folder;
  write_strip(folder);
  const auto exact_with = [](const daavm::LogNormal& spread) {
    return Exact{
        {daavm::Uniform{0, 2}, daavm::Normal{0.3, 0.6}, daavm::Normal{1.5, 0.6}, spread, spread},
        [](const Numbers& theta) {
          if (theta[1] > theta[2]) return std::nan("");
          const LogWeight density = [&](Index site, int color) {
            const double sd = theta[3 + color], z = (grey(site) - theta[1 + color]) / sd;
            return -z * z / 2 - std::log(sd * std::sqrt(2 * std::numbers::pi));
          };
          return strip_log_z(columns, 0, theta[0], density) -
                 strip_log_z(columns, 0, theta[0], [](Index, int) { return 0.0; });
        }};
  };
  const auto fit_with = [&](const daavm::LogNormal& spread, const std::string& options) {
    return folder
        .run(
            "daavm-potts fit grey.csv --colors 2 --hidden normal --prior 'mean.1=normal(0.3,0.6)' "
            "--prior 'mean.2=normal(1.5,0.6)' --prior 'sd.1=" +
            spread.text() + "' --prior 'sd.2=" + spread.text() + "'" + options)
        .json();
  };
  const daavm::LogNormal sharp{-0.3, 0.25}, blurred{0.8, 0.25};
  const Exact exact = exact_with(sharp);
  const json screened = fit_with(sharp, precisely);
  CHECK(screened["method"] == "gaussian");
  CHECK(screened["parameters"][3]["name"] == "sd.1");
  exact.check(screened);

  const json reweighted = fit_with(sharp, pooled_flags + " --ess 1000");
  CHECK(reweighted["method"] == "pooled");
  CHECK(reweighted["pooling"]["way"] == "reweighting");
  exact.check(reweighted);

  // With sds this wide, the image says little of the labels.
  const json stepped = fit_with(blurred, pooled_flags);
  CHECK(stepped["method"] == "pooled");
  CHECK(stepped["pooling"]["way"] == "langevin");
  exact_with(blurred).check(stepped);
}

TEST_CASE("the endive field has the reference's posterior and evidence") {
  SKIP_WITHOUT_SHARED_DATA();
  const json reference = daavm::test::reference("fields.json")[0];
  const json fit =
      Scratch{}
          .run("daavm-potts fit --colors 2 --field '~1' --prior 'field.Y=normal(0,2)' '" +
               daavm::test::data_file("endive.csv") + "'" + precisely)
          .json();
  for (std::size_t i = 0; const json& found : fit["parameters"]) {
    const double error =
        std::hypot(found["mcse"].get<double>(),
                   reference["sd"][i].get<double>() / std::sqrt(reference["ess"].get<double>()));
    CHECK(found["name"] == reference["names"][i]);
    CHECK_THAT(found["mean"].get<double>(),
               WithinAbs(reference["mean"][i].get<double>(), 4 * error));
    CHECK_THAT(found["sd"].get<double>(), WithinAbs(reference["sd"][i].get<double>(), 4 * error));
    ++i;
  }
  CHECK_THAT(
      fit["log_evidence"].get<double>(),
      WithinAbs(reference["log_evidence"].get<double>(), 4 * fit["log_evidence_se"].get<double>()));
}

TEST_CASE("a hidden fit finds what was simulated, resumes exactly, and merges without its data") {
  const Scratch folder;
  const std::string model = " --colors 2 --hidden normal --neighbours hex --band red --band blue";
  const std::string method = GENERATE("gaussian", "pooled");
  const Numbers truth{0.4, 10, 500, 13, 300, 1, 100, 1.5, 80};
  const std::string fit =
      "daavm-potts fit y.csv --threads 1 --quiet --chains 2 --inner 10 --method " + method + model;
  const auto outcome = folder.run(
      "daavm-potts simulate --size 20x24 --theta 0.4,10,500,13,300,1,100,1.5,80 --save y.csv" +
      model + " >/dev/null\n" + fit + " --draws 300 --out whole >/dev/null\n" + fit +
      " --draws 100 --out parts >/dev/null\n" + fit +
      " --draws 300 --out parts --resume >/dev/null\nrm y.csv\ndaavm-summary parts --out merged "
      "--json");
  const json merged = outcome.json();
  CHECK(merged["method"] == method);
  CHECK(folder.read("parts/draws.csv") == folder.read("whole/draws.csv"));
  CHECK(folder.read("merged/site_probabilities.csv") ==
        folder.read("whole/site_probabilities.csv"));
  CHECK(folder.read("whole/site_probabilities.csv").starts_with("x,y,likeliest,p.1,p.2\n"));
  CHECK_THAT(folder.read("merged/report.html"),
             mentions("The segmentation") && mentions("Semivariance"));
  CHECK(merged["parameters"][2]["name"] == "mean.1.blue");
  for (std::size_t i = 0; const json& found : merged["parameters"]) {
    CHECK_THAT(found["mean"].get<double>(),
               WithinAbs(truth.at(i++), 4 * found["sd"].get<double>()));
  }
  REQUIRE(folder
              .run("daavm-potts simulate --size 8 --colors 2 --theta 0.3 --save z.csv\n"
                   "daavm-potts fit z.csv --colors 2 --draws 50 --out whole --overwrite")
              .status == 0);
  CHECK(!folder.has("whole/site_probabilities.csv"));
}
