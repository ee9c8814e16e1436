#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "support/program.hpp"
#include "support/shared_data.hpp"

using namespace daavm::test;

namespace {

/// The data and model options for an entry of a reference file.
std::string ergm_arguments(const nlohmann::json& entry) {
  const std::string stem = data_file(entry["data"]);
  return " '" + stem + "_edges.csv' --nodes '" + stem + "_nodes.csv' --json --formula '" +
         entry["formula"].get<std::string>() +
         (entry.value("directed", false) ? "' --directed" : "'") +
         (entry.contains("bipartite") ? " --bipartite " + entry["bipartite"].get<std::string>()
                                      : "");
}

/// Means and sds within 4.5 standard errors, of which the reference's own `ess` gives a part.
void check_ergm_posterior(const nlohmann::json& fit, const std::vector<double>& means,
                          const std::vector<double>& sds, double reference_ess = 1e9) {
  REQUIRE(fit["parameters"].size() == means.size());
  for (std::size_t at = 0; const nlohmann::json& found : fit["parameters"]) {
    INFO(found.dump());
    const double ess = std::min(found["ess_bulk"].get<double>(), found["ess_tail"].get<double>());
    const double error = 4.5 * sds[at] * std::sqrt(1 / ess + 1 / reference_ess);
    CHECK_THAT(found["mean"].get<double>(), WithinAbs(means[at], error));
    CHECK_THAT(found["sd"].get<double>(), WithinAbs(sds[at], error));
    ++at;
  }
}

std::string ergm_warnings(const nlohmann::json& fit) {
  std::string all;
  for (const nlohmann::json& warning : fit["warnings"]) {
    all += warning["code"].get<std::string>() + ": " + warning["message"].get<std::string>() + "\n";
  }
  return all;
}

nlohmann::json fit_small_network(const std::string& edges, const std::string& options) {
  const Scratch folder;
  folder.write("edges.csv", edges);
  return folder.run("daavm-ergm fit edges.csv --json --threads 1 " + options).json();
}

}  // namespace

TEST_CASE("names, statistics and MPLEs are statnet's") {
  SKIP_WITHOUT_SHARED_DATA();
  for (const nlohmann::json& entry : reference("ergm_terms.json")) {
    INFO(entry["formula"]);
    const nlohmann::json found = Scratch{}.run("daavm-ergm inspect" + ergm_arguments(entry)).json();
    REQUIRE(found["names"] == entry["names"]);
    for (std::size_t at = 0; at < entry["names"].size(); ++at) {
      CHECK_THAT(found["statistics"][at].get<double>(),
                 WithinRel(entry["statistics"][at].get<double>(), 1e-10));
      CHECK_THAT(found["mple"][at].get<double>(), WithinAbs(entry["mple"][at].get<double>(), 1e-4));
    }
  }
}

TEST_CASE("the Florentine and Sampson posteriors are Bergm's") {
  SKIP_WITHOUT_SHARED_DATA();
  for (const nlohmann::json& entry : reference("ergm_posteriors.json")) {
    const nlohmann::json fit = Scratch{}.run("daavm-ergm fit" + ergm_arguments(entry)).json();
    check_ergm_posterior(fit, entry["mean"], entry["sd"], entry["ess"][0]);
    CHECK(ergm_warnings(fit).empty());
  }
}

TEST_CASE("Faux Mesa's posterior is that of a long exchange run") {
  SKIP_WITHOUT_SHARED_DATA();
  const nlohmann::json entry = reference("paper.json")["ergm"];
  const nlohmann::json fit =
      Scratch{}.run("daavm-ergm fit --draws 1000" + ergm_arguments(entry)).json();
  const nlohmann::json& truth = entry["posterior"];
  check_ergm_posterior(fit, truth["mean"], truth["sd"], truth["ess"]);
  CHECK_THAT(ergm_warnings(fit), !mentions("degenerate"));
}

TEST_CASE("a path has no MPLE for triangles, and a posterior that the prior drives") {
  const nlohmann::json fit = fit_small_network(
      "1,2\n2,3\n3,4\n4,5\n",
      "--nodes 5 --formula 'edges + triangle' --prior 'all=normal(0,10)' --ess 1500");
  check_ergm_posterior(fit, {0.40, -8.44}, {1.03, 5.98});
  CHECK_THAT(ergm_warnings(fit), mentions("prior_driven") && mentions("triangle"));
  CHECK_THAT(ergm_warnings(fit), !mentions("degenerate"));
}

TEST_CASE("a fit among nearly empty and nearly full graphs keeps moving and warns") {
  const nlohmann::json fit =
      fit_small_network("1,2\n",
                        "--nodes 6 --formula 'edges + triangle' --draws 500 "
                        "--prior 'edges=normal(-3,0.3)' --prior 'triangle=normal(2.25,0.3)'");
  CHECK_THAT(ergm_warnings(fit), mentions("degenerate"));
  for (const nlohmann::json& parameter : fit["parameters"]) CHECK(parameter["ess_bulk"] > 30);
}

TEST_CASE("independent dyads are fitted with no simulation, and their goodness of fit is shown") {
  // With a flat prior the edge probability is beta(4, 6), whose logit has these moments.
  const nlohmann::json fit = fit_small_network(
      "1,2\n2,3\n3,4\n4,5\n",
      "--nodes 5 --formula edges --prior 'edges=uniform(-20,20)' --ess 2000 --gof 200");
  CHECK(fit["simulations"] == 0);
  check_ergm_posterior(fit, {-0.45}, {0.68202});
  CHECK(fit["gof_degree"][2]["observed"] == 3);
  CHECK(fit["gof_esp"][0]["observed"] == 4);
  CHECK(fit["gof_distance"].back()["name"] == "Inf");
}

TEST_CASE("a covariate near 50,000 gives the posterior of its rescaled form") {
  const Scratch folder;
  std::string nodes = "id,income,scaled\n";
  for (int id = 1; id <= 30; ++id) {
    const int income = 49'000 + id * 37 % 30 * 70;
    nodes += std::to_string(id) + "," + std::to_string(income) + "," +
             std::to_string(income / 1e4) + "\n";
  }
  folder.write("nodes.csv", nodes);
  folder.run(
      "daavm-ergm simulate --nodes 30 --formula edges --theta=-2 --draws 1 --save edges.csv");
  const auto fit = [&](const std::string& column, const std::string& sd) {
    return folder
        .run("daavm-ergm fit edges.csv --nodes nodes.csv --json --formula 'edges + nodecov(\"" +
             column + "\") + gwesp(0.2, T)' --prior 'nodecov." + column + "=normal(0," + sd + ")'")
        .json();
  };
  const nlohmann::json scaled = fit("scaled", "1");
  std::vector<double> means;
  std::vector<double> sds;
  for (const nlohmann::json& parameter : scaled["parameters"]) {
    const double unit = parameter["name"] == "nodecov.scaled" ? 1e-4 : 1;
    means.push_back(unit * parameter["mean"].get<double>());
    sds.push_back(unit * parameter["sd"].get<double>());
  }
  check_ergm_posterior(fit("income", "1e-4"), means, sds, 400);
}

TEST_CASE("a saved network has the statistics that simulate printed last") {
  const Scratch folder;
  folder.write("nodes.csv", "id,k\n\"Lee, A\",1\nB,2\nC c,1\nD,2\nE,1\nF,1\n");
  const std::string model =
      " --nodes nodes.csv --directed --formula 'offset(edges) + mutual + nodematch(\"k\")' "
      "--offset-coef=-0.5";
  const Outcome drawn =
      folder.run("daavm-ergm simulate --theta 1,1 --draws 3 --save y.csv" + model);
  const nlohmann::json read =
      folder.run("daavm-ergm inspect y.csv --json --theta 2,0" + model).json();
  const int mutual = read["statistics"][0];
  CHECK(drawn.out.starts_with("mutual,nodematch.k\n"));
  CHECK(drawn.out.ends_with("\n" + std::to_string(mutual) + "," +
                            std::to_string(read["statistics"][1].get<int>()) + "\n"));
  CHECK(read["log_h"] == 2 * mutual - 0.5 * read["edges"].get<double>());
}

TEST_CASE("an exploding simulation and a redundant term are clear errors") {
  const Outcome exploded =
      Scratch{}.run("daavm-ergm simulate --nodes 3000 --formula 'edges + kstar(2)' --theta=-7,0.4");
  CHECK(exploded.status == 2);
  CHECK_THAT(exploded.err, mentions("degenerate") && mentions("--max-two-paths"));

  const Outcome redundant = Scratch{}.run(
      "echo 1,2 > e.csv; daavm-ergm fit e.csv --nodes 4 --formula 'edges + kstar(1)'");
  CHECK(redundant.status == 2);
  CHECK_THAT(redundant.err, mentions("edges, kstar1 depend on each other"));
}

TEST_CASE("the further terms and operators have statnet's names and statistics") {
  SKIP_WITHOUT_SHARED_DATA();
  for (nlohmann::json entry : reference("ergm_more_terms.json")) {
    // ergm 4.12's cache of shared partners loses some of this type. This is its value without it.
    if (entry["names"][0] == "gwesp.RTP.fixed.0.4") entry["statistics"][0] = 363.7342558566;
    INFO(entry["formula"]);
    const nlohmann::json found = Scratch().run("daavm-ergm inspect" + ergm_arguments(entry)).json();
    REQUIRE(found["names"] == entry["names"]);
    for (std::size_t at = 0; at < entry["names"].size(); ++at) {
      CHECK_THAT(found["statistics"][at].get<double>(),
                 WithinRel(entry["statistics"][at].get<double>(), 1e-10));
    }
  }
}

TEST_CASE("inspect gives what is finite of an MPLE, and statistics that depend on each other") {
  const Scratch folder;
  folder.write("edges.csv", "1,2\n2,3\n3,4\n4,5\n");
  const std::string command =
      "daavm-ergm inspect edges.csv --nodes 5 --formula 'edges + triangle + kstar(1)'";
  const nlohmann::json found = folder.run(command + " --json").json();
  CHECK(found["statistics"] == nlohmann::json{4, 0, 8});
  CHECK_THAT(found["mple"][0].get<double>(), WithinAbs(std::log(4.0 / 3), 1e-6));
  CHECK(found["mple"][2].is_null());
  CHECK(found["mple_minus_infinity"] == nlohmann::json{"triangle"});
  CHECK_THAT(folder.run(command).out, mentions("-Inf"));
}

TEST_CASE("a poor MPLE does not end a fit") {
  SKIP_WITHOUT_SHARED_DATA();
  const nlohmann::json mesa{{"data", "faux_mesa"}, {"formula", "edges + triangle"}};
  const std::string brief =
      " --threads 1 --chains 1 --warmup 20 --draws 20 --inner 4 --max-two-paths 20000";
  const nlohmann::json fit = Scratch().run("daavm-ergm fit" + ergm_arguments(mesa) + brief).json();
  CHECK_THAT(ergm_warnings(fit), mentions("degenerate"));
}
