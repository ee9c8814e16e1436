#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/program.hpp"

using namespace daavm::test;

namespace {

/// The kite: Ann-Bo, Bo-Cy, Ann-Cy and Cy-Di, with Ed alone.
const std::string kite_edges = "from,to\nAnn,Bo\nBo,Cy\nAnn,Cy\nCy,Di\n";
const std::string kite_nodes = "id,x,team\nAnn,1.5,a\nBo,2,b\nCy,4,a\nDi,8,b\nEd,16,a\n";

Outcome inspect_network(const std::string& edges, const std::string& nodes,
                        const std::string& options = "",
                        const std::string& formula = "edges + triangle + nodecov('x')") {
  const Scratch folder;
  folder.write("edges.csv", edges);
  folder.write("nodes.csv", nodes);
  return folder.run("daavm-ergm inspect edges.csv --json --formula \"" + formula + "\" " +
                    (nodes.empty() ? "" : "--nodes nodes.csv ") + options);
}

void check_kite(const std::string& edges, const std::string& nodes,
                const std::string& options = "") {
  INFO(edges << "\n" << nodes);
  const Outcome outcome = inspect_network(edges, nodes, options);
  CHECK((outcome.status == 0 ? outcome.json()["statistics"].dump() : outcome.err) == "[4,1,27]");
}

void check_network_error(const Outcome& outcome, const std::vector<std::string>& words) {
  CHECK(outcome.status == 2);
  for (const std::string& word : words) CHECK_THAT(outcome.err, mentions(word));
}

std::string widened_to_utf16(const std::string& text) {
  std::string wide = "\xff\xfe";
  for (const char letter : text) wide += {letter, '\0'};
  return wide;
}

}  // namespace

TEST_CASE("an edge list reads the same as any tool saves it") {
  for (const std::string& edges : std::vector<std::string>{
           kite_edges,
           "\xef\xbb\xbf" + kite_edges,
           widened_to_utf16(kite_edges),
           "Ann Bo\nBo  Cy\n\n# a comment\nAnn Cy\nCy Di",
           "Who likes whom\n\nSOURCE;TARGET\r\nAnn;Bo\r\nBo;Cy\r\nAnn;Cy\r\nCy;Di\r\n",
           "\"\",\".tail\",\".head\"\n\"1\",\"Ann\",\"Bo\"\n\"2\",\"Bo\",\"Cy\"\n\"3\",\"Ann\","
           "\"Cy\"\n\"4\",\"Cy\",\"Di\"\n",
           ",0,1\n0,Ann,Bo\n1,Bo,Cy\n2,Ann,Cy\n3,Cy,Di\n",
           "Ann Bo {}\nBo Cy {'weight': 1.0}\nAnn Cy {'color': 'red', 'weight': 1}\nCy Di {}\nDi "
           "Ed {'weight': 0}\n",
           "pupil\tfriend\rAnn\tBo\rBo\tCy\rAnn\tCy\rCy\tDi\r",
           "Ann,Bo,1\nBo,Cy,1\nAnn,Cy,1\nCy,Di,1\nDi,Ed,0\nEd,Ed,0\n",
           "Id,Type,Source,Target,Weight\n7,U,Ann,Bo,1\n8,U,Bo,Cy,1\n9,U,Ann,Cy,1\n10,U,Cy,Di,1\n",
       }) {
    check_kite(edges, kite_nodes);
  }
  const std::string dated = "year,a,b\n1990,Ann,Bo\n1991,Bo,Cy\n1991,Ann,Cy\n1995,Cy,Di\n";
  check_network_error(inspect_network(dated, kite_nodes), {"--from-column"});
  const std::string ends = "--from-column a --to-column b";
  check_network_error(inspect_network(dated, kite_nodes, ends), {"'year'", "--weight-column"});
  check_kite(dated, kite_nodes, ends + " --weight-column none");
}

TEST_CASE("a node table is joined by its ids, however it was saved") {
  for (const std::string nodes : {
           "x,Name\n16,Ed\n8,Di\n4,Cy\n2,Bo\n1.5,Ann\n",
           "ID;X\nAnn;1,5\nBo;2\nCy;4\nDi;8\nEd;16\n",
           "\"\",\"x\"\n\"Ann\",1.5\n\"Bo\",2\n\"Cy\",4\n\"Di\",8\n\"Ed\",16\n",
           ",pupil,x\n0,Ann,1.5\n1,Bo,2\n2,Cy,4\n3,Di,8\n4,Ed,16\n",
           "x y\nAnn 1.5 a\nBo 2 a\nCy 4 b\nDi 8 a\nEd 16 b\n",
           "id,x,unused\nAnn,1.5,NA\nBo,2,\nCy,4,1\nDi,8,2\nEd,16,3\n",
       }) {
    check_kite(kite_edges, nodes);
  }
  check_kite("from,to\nRen\xe9,Bo\nBo,Cy\nRen\xe9,Cy\nCy,Di\n",
             "id,x\nRen\xc3\xa9,1.5\nBo,2\nCy,4\nDi,8\nEd,16\n");
  check_network_error(inspect_network(kite_edges, kite_nodes + "Bo,3,a\n"),
                      {"nodes.csv, line 7", "'Bo'"});
}

TEST_CASE("ids compare as numbers only when all are numbers") {
  const std::string edges = "1.0,2\n02,1e+05\n1,100000\n100000,9007199254740993\n";
  const std::string nodes = "id,x\n9007199254740992,16\n9007199254740993,8\n100000,4\n2,2\n1,1.5\n";
  check_kite(edges, nodes);
  check_network_error(inspect_network(edges, nodes + "six,0\n"), {"'1.0'", "not among the nodes"});
}

TEST_CASE("an adjacency matrix is read with or without names") {
  const std::string plain = "0,1,1,0,0\n1,0,1,0,0\n1,1,0,1,0\n0,0,1,0,0\n0,0,0,0,0\n";
  const std::string rows =
      "Ann,0,1,1,0,0\nBo,1,0,1,0,0\nCy,1,1,0,1,0\nDi,0,0,1,0,0\nEd,0,0,0,0,0\n";
  for (const std::string& matrix : std::vector<std::string>{
           plain,
           rows,
           "Ann,Bo,Cy,Di,Ed\n" + plain,
           "V1,V2,V3,V4,V5\n" + plain,
           ",Ann,Bo,Cy,Di,Ed\n" + rows,
           "name,Ann,Bo,Cy,Di,Ed\n" + rows,
           ",Ed,Di,Cy,Bo,Ann\nAnn,0,0,1,1,NA\nBo,0,0,1,NA,1\nCy,0,1,NA,1,1\nDi,0,NA,1,0,0\nEd,NA,0,"
           "0,0,0\n",
           ",0,1,2,3,4\n0,0.0,1.0,1.0,0.0,0.0\n1,1.0,0.0,1.0,0.0,0.0\n2,1.0,1.0,0.0,1.0,0.0\n"
           "3,0.0,0.0,1.0,0.0,0.0\n4,0.0,0.0,0.0,0.0,0.0\n",
           "0 1 1 0 0\n0 0 1 0 0\n0 0 0 1 0\n0 0 0 0 0\n0 0 0 0 0\n",
       }) {
    check_kite(matrix, kite_nodes);
    const Outcome alone = inspect_network(matrix, "", "", "edges + isolates");
    CHECK(alone.json()["statistics"] == nlohmann::json{4, 1});
  }
  check_kite(plain, "id,x\n5,16\n4,8\n3,4\n2,2\n1,1.5\n");
  CHECK_THAT(inspect_network(plain, kite_nodes).err, mentions("in the order of the nodes"));

  const std::string arrows = "0,1,0\n0,0,1\n0,1,0\n";
  CHECK(inspect_network(arrows, "", "--directed", "edges + idegree(2)").json()["statistics"] ==
        nlohmann::json{3, 1});
  check_network_error(inspect_network(arrows, "", "", "edges"), {"line 1", "--directed"});
  check_network_error(inspect_network(plain, "", "--nodes 6", "edges"), {"5 rows", "6 nodes"});
  check_network_error(inspect_network(plain + "0,0,0,0,0\n", "", "", "edges"), {"square"});
  check_network_error(inspect_network("0,1,0\n1,1,0\n0,0,0\n", "", "", "edges"),
                      {"line 2", "loop"});
  check_network_error(inspect_network("0,2,0\n2,0,0\n0,0,0\n", "", "", "edges"),
                      {"line 1", "0 or 1"});
  check_network_error(inspect_network("0,1,0\n1,0,NA\n0,NA,0\n", "", "", "edges"),
                      {"line 2", "missing"});
}

TEST_CASE("an edge list needs its nodes, and repeats count once") {
  check_network_error(inspect_network("1,2\n2,3\n", "", "", "edges"),
                      {"edges.csv", "isolates", "--nodes"});
  CHECK_THAT(
      inspect_network("1,2\n2,3\n", "", "--nodes 5", "edges").json()["mple"][0].get<double>(),
      WithinAbs(-1.386, 5e-4));
  const Outcome repeated = inspect_network("1,2\n2,1\n2,3\n", "", "--nodes 4", "edges");
  CHECK(repeated.json()["statistics"][0] == 2);
  CHECK_THAT(repeated.err, mentions("1 row repeats"));
  CHECK(inspect_network("from,to\n", "", "--nodes 4", "edges").json()["mple"].is_null());
}

TEST_CASE("a bad edge is an error with its file, line and cause") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"1,2\n0,4\n", "1 to 4"},
      {"1,2\n3,5\n", "1 to 4"},
      {"1,2\n2,2\n", "loop"},
      {"1,2\n2,NA\n", "missing"},
      {"1,2,1\n2,3,NA\n", "missing"},
      {"1,2,1\n2,3,2\n", "0 or 1"},
      {"1,2,1\n2,3,0.5\n1,3,1\n", "0 or 1"},

      {"1,2,1\n2,1,0\n", "weight 0"},
      {"1 2 {}\n2 3 {'weight': 3}\n", "0 or 1"},
      {"from,to,weight\n1,2,-1\n", "0 or 1"},
  };
  for (const auto& [edges, cause] : cases) {
    INFO(edges);
    check_network_error(inspect_network(edges, "", "--nodes 4", "edges"),
                        {"edges.csv, line 2", cause});
  }
  check_network_error(inspect_network(kite_edges + "Di,Edd\n", kite_nodes),
                      {"line 6", "did you mean 'Ed'?"});
  check_network_error(inspect_network("1,2\n", "", "--nodes 1e9", "edges"), {"2000000"});
}

TEST_CASE("a missing attribute is an error only if the formula uses it") {
  const std::string nodes = kite_nodes + "Flo,NA,b\n";
  check_network_error(inspect_network(kite_edges, nodes), {"nodes.csv, line 7", "'Flo'", "'x'"});
  CHECK(inspect_network(kite_edges, nodes, "", "nodematch('team')").json()["statistics"][0] == 1);
}

TEST_CASE("a dyad covariate is a matrix or a list") {
  const Scratch folder;
  folder.write("edges.csv", kite_edges);
  folder.write("nodes.csv", kite_nodes);
  folder.write("near.csv", "from,to,km\nBo,Ann,2.5\nCy,Di,-1\nDi,Ed,7\n");
  folder.write("square.csv", "9,2.5,0,0,0\n2.5,9,0,0,0\n0,0,9,-1,0\n0,0,-1,9,7\n0,0,0,7,9\n");
  for (const std::string file : {"near.csv", "near=square.csv"}) {
    const nlohmann::json found = folder
                                     .run(
                                         "daavm-ergm inspect edges.csv --nodes nodes.csv --formula "
                                         "'edgecov(near)' --json --edgecov " +
                                         file)
                                     .json();
    CHECK(found["names"][0] == "edgecov.near");
    CHECK(found["statistics"][0] == 1.5);
  }
}

TEST_CASE("NA dyads and non-respondents are unknown ties, and each gets its probability") {
  const Scratch folder;
  folder.write("ties.csv", "from,to,tie\na,b,1\nb,a,1\nb,c,1\na,c,NA\nc,d,1\n");
  folder.write("nodes.csv", "id,absent\na,0\nb,0\nc,0\nd,1\n");
  const std::string fit =
      "daavm-ergm fit ties.csv --nodes nodes.csv --directed --formula 'edges + mutual' --threads 1";
  CHECK_THAT(folder.run(fit).err, mentions("--missing unknown"));
  const std::string run =
      fit + " --missing unknown --nonrespondents absent --json --gof 20 --out run";
  const nlohmann::json found = folder.run(run + " --draws 100").json();
  CHECK(found["unknown_ties"] == 4);
  CHECK_THAT(folder.read("run/tie_probabilities.csv"), mentions("from,to,probability\na,c,0."));
  CHECK(folder.run(run + " --draws 200 --resume").status == 0);

  folder.write("matrix.csv", "0,1,NA,0\n1,0,0,1\nNA,0,0,1\n0,1,1,0\n");
  const nlohmann::json seen =
      folder.run("daavm-ergm inspect matrix.csv --missing unknown --formula edges --json").json();
  CHECK_THAT(seen["mple"][0].get<double>(), WithinAbs(std::log(1.5), 1e-6));
}

TEST_CASE("an incidence matrix and a column of modes give the same two-mode network") {
  const Scratch folder;
  folder.write("named.csv", ",x,y,z,w\nann,1,1,0,0\nbob,1,1,1,0\ncy,0,0,1,1\n");
  folder.write("bare.csv", "1,1,0,0\n1,1,1,0\n0,0,1,1\n");
  folder.write("ties.csv", "from,to\nx,ann\nann,y\nbob,x\nbob,y\nbob,z\ncy,z\ncy,w\n");
  folder.write("nodes.csv",
               "id,kind,age\nx,club,NA\nann,adult,1\ny,club,NA\nbob,adult,2\nz,club,NA\ncy,adult,"
               "4\nw,club,NA\n");
  const auto statistics = [&](const std::string& data, const std::string& more = "") {
    return folder
        .run("daavm-ergm inspect " + data + " --json --formula 'edges + b1star(2) + b2star(2)" +
             more + "'")
        .json()["statistics"];
  };
  CHECK(statistics("named.csv") == nlohmann::json{7, 5, 3});
  CHECK(statistics("bare.csv --format incidence") == nlohmann::json{7, 5, 3});
  for (const std::string data : {"named.csv", "ties.csv --bipartite kind"}) {
    CHECK(statistics(data + " --nodes nodes.csv", " + b1cov(\"age\")") ==
          nlohmann::json{7, 5, 3, 16});
  }
  const nlohmann::json fit = folder
                                 .run(
                                     "daavm-ergm fit named.csv --formula 'edges + gwb1degree' "
                                     "--gof 20 --draws 50 --threads 1 --json --out run")
                                 .json();
  CHECK(fit.contains("gof_b2degree"));
}
