#include "daavm/models/ergm/files.hpp"

#include <sstream>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/program.hpp"

namespace daavm::test {
namespace {

struct Files {
  std::string edges;
  std::string nodes{};
  NetworkFiles options{};
  std::string covariate{};
};

struct Read {
  Network network;
  std::string notices;  ///< Each as `code: message`.

  /// As `3: a-b b-c`, after the number of nodes.
  [[nodiscard]] std::string text() const {
    std::string all = std::to_string(network.graph().nodes()) + ":";
    for (const auto& [from, to] : network.graph().edges()) {
      all +=
          " " + network.label(from) + (network.graph().directed() ? ">" : "-") + network.label(to);
    }
    return all;
  }

  [[nodiscard]] const detail::ergm::Value& attribute(const std::string& name) const {
    return detail::ergm::NetworkAccess::attribute(network, name, {0, network.graph().nodes()});
  }
};

Read read(Files files) {
  const Scratch folder;
  const auto saved = [&](const std::string& name, const std::string& bytes) {
    folder.write(name, bytes);
    return folder.path(name).string();
  };
  files.options.edges.path = saved("edges", files.edges);
  if (!files.nodes.empty()) files.options.node_table = saved("nodes", files.nodes);
  if (!files.covariate.empty()) files.options.dyad_attributes["d"] = {saved("d", files.covariate)};
  std::vector<Warning> notices;
  Read result{read_network(files.options, notices), ""};
  for (const Warning& notice : notices)
    result.notices += notice.code + ": " + notice.message + "\n";
  return result;
}

Read counted(const std::string& edges, int nodes) {
  return read({edges, "", {.node_count = nodes}});
}

const std::string graphml_keys = R"(<?xml version="1.0"?><!-- <graph> -->
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="n" for="node" attr.name="name" attr.type="string"/>
<key id='a' for='node' attr.name='age'><default>7</default></key>
<key id="w" for="edge" attr.name="weight"/><key id="g" for="node" yfiles.type="nodegraphics"/>
)";

std::string graphml(const std::string& direction, const std::string& edges) {
  return graphml_keys + "<graph edgedefault=\"" + direction + R"(">
<node id="n0"><data key="n">A &amp; B</data><data key="a"> 9 </data></node>
<node id="n1"><data key="n"><![CDATA[<c>]]></data><data key="g"><y:Label>x</y:Label></data></node>
<node id="n2"><data key="n">&#xC9;</data></node>
)" + edges +
         "</graph></graphml>";
}

}  // namespace

TEST_CASE("a column that says which rows are ties is never passed over in silence") {
  const std::string friends = "from,to,friends\n1,2,yes\n1,3,no\n";
  CHECK_THROWS_WITH(counted(friends, 3),
                    mentions("'friends'") && mentions("option `weight_column`"));
  CHECK(read({friends, "", {.edges = {.weight_column = "friends"}, .node_count = 3}}).text() ==
        "3: 1-2");
  CHECK(counted("from,to,tie\n1,2,Y\n1,3,n\n", 3).text() == "3: 1-2");
  CHECK(counted("1,2,Yes\n1,3,No\n", 3).text() == "3: 1-2");
  CHECK_THAT(counted("from,to,amis\n1,2,oui\n1,3,non\n", 3).notices,
             mentions("unused_column") && mentions("'amis'"));
  CHECK(counted("from,to,kind\n1,2,kin\n1,3,kin\n", 3).notices.empty());
}

TEST_CASE("ids that are taken by position get a notice") {
  CHECK_THAT(read({"1,2\n", "age,sex\n2,f\n1,m\n3,m\n"}).notices,
             mentions("'age'") && mentions("option `id_column`"));
  CHECK(read({"1,2\n", "sex,id\nf,2\nm,1\nm,3\n"}).notices.empty());
}

TEST_CASE("with a count of nodes, ids may start at 0 or be names") {
  CHECK(counted("0,2\n2,3\n", 4).text() == "4: 0-2 2-3");
  CHECK_THAT(counted("0,2\n2,3\n", 4).notices, mentions("0 to 3"));
  for (const std::string edges : {"kim,lee\n", "from,to\nkim,lee\n", "kim,lee,1\nlee,kim,1\n"}) {
    CHECK(counted(edges, 4).text() == "4: kim-lee");
  }
  CHECK_THROWS_WITH(counted("0,4\n", 4), mentions("1 to 4"));
  CHECK_THROWS_WITH(counted("1,2\n2,x\n", 4), mentions("line 2"));
  CHECK_THROWS_WITH(counted("a,b\nb,c\n", 2), mentions("'c'") && mentions("one id more"));
  CHECK_THROWS_WITH(counted("0,1\n1,0\n", 3),
                    mentions("matrix") && mentions("edge list") && mentions("option `format`"));
}

TEST_CASE("ids that only look alike, missing or like comments are distinct nodes") {
  CHECK(read({"from,to\n1.1,1.10\n", "id\n1.1\n1.10\n2\n"}).text() == "3: 1.1-1.10");
  CHECK(read({"from,to\n\"NA\",ZA\n", "id\n\"NA\"\nZA\nBW\n"}).text() == "3: NA-ZA");
  CHECK_THROWS_WITH(read({"from,to\nBW,ZA\n", "id\nNA\nZA\nBW\n"}), mentions("in quotes"));
  CHECK(read({"from,to\n#a,#b\n", "id\n#a\n#b\n#c\n"}).text() == "3: #a-#b");
  CHECK(read({"from,to\n#a,b\n", "id,x\n#a,1\nb,2\nc,3\n"}).text() == "3: #a-b");
  CHECK(read({"from,to\nb,c\n", "id,x\n#a,1\nb,2\nc,3\n"}).text() == "2: b-c");
}

TEST_CASE("ids that count up are found as other ids are") {
  CHECK(read({"from,to\n2.0,03\n", "id\n1\n2\n3\n"}).text() == "3: 2-3");
  CHECK(read({"from,to\nn0,n2\n", "id\nn0\nn1\nn2\n"}).text() == "3: n0-n2");
  for (const std::string id : {"n0", "n3", "n02", "n", "n2x", "2"}) {
    CHECK_THROWS_WITH(read({"from,to\nn1," + id + "\n", "id\nn1\nn2\n"}), mentions("not among"));
  }
}

TEST_CASE("a saved edge list reads back") {
  for (Files files : {Files{"@kim,-x\n-x,\"NA\"\n#a,=1\n", "id\n@kim\n-x\n\"NA\"\n#a\n=1\n"},
                      Files{"# Nodes: 4 Edges: 2\n30\t1412\n30\t7\n", "", {.node_count = 4}}}) {
    const Read first = read(files);
    REQUIRE(first.network.graph().edge_count() >= 2);
    std::ostringstream saved;
    write_edge_list(saved, first.network.graph(), first.network);
    files.edges = saved.str();
    CHECK(read(files).text() == first.text());
  }
}

TEST_CASE("a matrix of distances keeps its first row, or says that it did not") {
  const auto with = [](int side, int nodes) {
    std::string distances;
    for (int i = 0; i < side; ++i) {
      for (int j = 0; j < side; ++j)
        distances += std::to_string(std::abs(i - j)) + (j + 1 < side ? "," : "\n");
    }
    return read({"1,2\n", "", {.node_count = nodes}, distances});
  };
  for (const int side : {3, 4, 6}) {
    const Read whole = with(side, side);
    CHECK(whole.notices.empty());
    CHECK(detail::ergm::NetworkAccess::dyad_attribute(whole.network, "d")->front().back().second ==
          side - 1);
  }
  CHECK_THAT(with(7, 6).notices, mentions("names_assumed") && mentions("option `edgecov_header`"));
  CHECK_THROWS_WITH(with(8, 6), mentions("8 rows"));
}

TEST_CASE("a matrix with other names on each side is read as two-mode") {
  for (const std::string matrix :
       {",E1,E2\nann,1,0\nbo,0,1\n", "who,tea,golf\nann,1,0\nbo,0,1\ncy,1,1\n"}) {
    const Read found = read({matrix});
    CHECK_THAT(found.notices, mentions("two-mode"));
    CHECK(found.network.first_mode() == found.network.graph().nodes() - 2);
  }
  Files bare{"1,0,0,1\n0,1,0,0\n1,0,1,0\n"};
  bare.options.edges.format = NetworkFormat::incidence;
  CHECK(read(bare).text() == "7: 1-4 1-7 2-5 3-4 3-6");
}

TEST_CASE("KONECT's and SNAP's comments give the nodes") {
  CHECK(read({"% sym unweighted\n% 2 4 4\n1 2 1 1999\n2 3 1 2004\n"}).text() == "4: 1-2 2-3");
  CHECK_THAT(counted("% asym unweighted\n1 2\n", 3).notices, mentions("option `directed`"));
  const Read two = read({"% bip unweighted\n% 2 2 3\n1 1\n2 3\n"});
  CHECK(two.text() == "5: 1-3 2-5");
  CHECK(two.attribute("mode").numbers == std::vector<double>{1, 1, 2, 2, 2});
  const std::string snap = "# Directed graph: a.txt\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n";
  CHECK(read({snap + "30\t1412\n3e1\t7\n", "", {.directed = true}}).text() == "3: 30>1412 30>7");
}

TEST_CASE("a Pajek file reads in each of its forms") {
  const std::string vertices =
      "% made by hand\r\n*Vertices 4\r\n1 \"Jo Ann\" 0.1 0.2\r\n2 b\r\n3 \"c\"\r\n";
  for (const std::string ties :
       {"*Arcs\n*Edges\n1 2\n2 3 1.0 c Blue\n3 4 0\n", "*EDGESLIST\n2 1 3\n",
        "*Matrix\n0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n"}) {
    CHECK(read({vertices + ties}).text() == "4: Jo Ann-b b-c");
  }
  CHECK(read({vertices + "*Arcs\n1 2\n*Edges\n3 4\n"}).text() == "4: Jo Ann>b c>4 4>c");
  const Read joined =
      read({vertices + "*Edges\n1 2\n*Partition team.clu\n*Vertices 4\n5\n6\n7\n8\n",
            "id,x\n4,1\nc,2\nb,3\nJo Ann,4\n"});
  CHECK(joined.text() == "4: b-Jo Ann");
  CHECK(joined.attribute("team").numbers == std::vector<double>{8, 7, 6, 5});
  CHECK_THAT(read({"*Vertices 3 1\n*Matrix\n0 1\n"}).notices, mentions("two modes"));

  CHECK_THROWS_WITH(read({vertices + "*Edges\n1 5\n"}), mentions("line 7") && mentions("1 to 4"));
  CHECK_THROWS_WITH(read({vertices + "*Edges\n1 2 3\n"}), mentions("line 7") && mentions("0 or 1"));
  CHECK_THROWS_WITH(read({vertices + "*Edges\n2 2\n"}), mentions("'b' has a loop"));
  CHECK_THROWS_WITH(read({vertices + "*Arcs :1 \"a\"\n1 2\n*Arcs :2\n"}),
                    mentions("second relation"));
  CHECK_THROWS_WITH(read({"*Vertices 2000001\n"}), mentions("1 to 2000000"));
}

TEST_CASE("a GraphML file gives its ties, names and attributes") {
  const std::string edges = R"(<edge source="n0" target="n1"/>
<edge source="n2" target="n1"><data key="w">0</data></edge>)";
  const Read plain = read({graphml("undirected", edges)});
  CHECK(plain.text() == "3: A & B-<c>");
  CHECK(plain.network.label(2) == "É");
  CHECK(plain.attribute("age").numbers == std::vector<double>{9, 7, 7});
  CHECK(plain.notices.empty());
  CHECK(read({graphml("directed", edges)}).text() == "3: A & B><c>");

  const auto fails = [](const std::string& inside, const std::string& cause) {
    CHECK_THROWS_WITH(read({graphml("undirected", inside)}),
                      mentions("line 10") && mentions(cause));
  };
  fails("<edge source='n0' target='n9'/>", "'n9'");
  fails("<node id='n0'/>", "earlier node");
  fails("<hyperedge/>", "'hyperedge'");
  fails("<node id='x'><graph/></node>", "inside a node");
  fails("<node id='x'>", "end tag");
  fails("<!DOCTYPE a [<!ENTITY b 'c'>]>", "entities");
  std::string deep = "<desc>";
  for (int level = 0; level < 100; ++level) deep += "<a>";
  fails(deep, "limit of 64");
}

TEST_CASE("levels with accents sort as R sorts them") {
  const std::vector<std::string> sorted{"Ågård",  "Caen", "cote", "Cote", "coté", "côte",
                                        "Évry",   "Ezy",  "Łódź", "Lyon", "Œuf",  "Orly",
                                        "Zürich", "αλφα", "Βήτα", "ёж",   "Жук"};
  const detail::ergm::Value values{.type = detail::ergm::Value::Type::text,
                                   .texts = {sorted.rbegin(), sorted.rend()}};
  CHECK(detail::ergm::Factor("town", values).labels == sorted);
}

}  // namespace daavm::test
