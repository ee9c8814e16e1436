#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/program.hpp"

// Files that could pass for something else: each is read rightly, or gets a word that says why not.

namespace daavm::test {
namespace {

/// `command` reads `file` as `in`, and what it prints on either stream holds `expected`.
struct Trial {
  std::string file;
  std::string command;
  std::string expected;
};

void check_all(const Scratch& dir, const std::vector<Trial>& trials) {
  for (const auto& [file, command, expected] : trials) {
    CAPTURE(file, command);
    dir.write("in", file);
    const Outcome outcome = dir.run(command);
    CHECK_THAT(outcome.err + outcome.out, mentions(expected));
  }
}

}  // namespace

TEST_CASE("a graph's rows that say no are no edges, and its ids are those of a network") {
  const Scratch dir;
  dir.write("sites", "id,label\n1,a\n2,a\n3,b\n4,b\n");
  dir.write("odd", "id,label\n1.1,a\n1.10,a\n\"#a\",b\n");
  const std::string graph = "daavm-potts inspect sites --colors 2 --graph in";
  check_all(dir, {{"1,2,1\n1,3,0\n", graph, "pairs: 1"},
                  {"from,to,tie\n1,2,yes\n1,3,no\n", graph, "pairs: 1"},
                  {"from,to,touch\n1,2,yes\n1,3,no\n", graph, "'touch', which holds"},
                  {"from,to,weights\n1,2,0.5\n", graph, "cannot have weights"},
                  {"0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n", graph, "matrix of neighbours"},
                  {"4\n1 1\n2\n", "cp in in.gal; " + graph + ".gal", "GAL file"},
                  {"from,to\n1.1,1.10\n#a,1.1\n", "daavm-potts inspect odd --colors 2 --graph in",
                   "pairs: 2"}});
}

TEST_CASE("a lattice's stray label, rival column and order of labels are named") {
  const std::string plain = "daavm-potts inspect in --colors 2";
  const std::string sites = "x,y,label,SOIL\n1,1,Évry,1\n1,2,Lyon,2\n2,1,Évry,4\n2,2,Lyon,8\n";
  check_all(
      {},
      {{"oka,ash\noak,ash\noak,ash\n", plain, "line 1: 'oka' in column 1 is one label more"},
       {"1121\n1222\n2211\n", plain, "each character"},
       {"1,1\n1,2\n\n2,2\n1,1\n", plain, "blocks_joined"},
       {"x,y,class,cluster\n1,1,a,1\n1,2,a,2\n", plain, "and not column 'cluster'"},
       {"x,y,label,plot\n1,1,a,1\n1,1,a,2\n", plain, "--slide-column"},
       {sites, plain + " --field ~soil", "labels: Évry, Lyon"},
       {sites, "cat in | daavm-potts inspect /dev/stdin --colors 2 --field ~soil", "sites: 4"},
       {"a,b\nb,b\n", "cat in | daavm-potts inspect /dev/stdin --colors 2 --field ~x", "sites: 4"},
       {sites, "printf '1,2\\n3,5\\n' > s; " + plain + " --field ~s --covariate s=s",
        "raster_order"}});
}

TEST_CASE("a raster keeps a row with one stray word, and loses margins that are coordinates") {
  const std::string image = "daavm-potts inspect in --colors 2 --hidden normal";
  const std::string rows = "10,3.1,4.2,1\n20,2.2,7,3\n30,1,2,9.5\n";
  check_all({}, {{"Inf,1,5,2\n" + rows, image, "line 1: 'Inf'"},
                 {",0.5,1.5,2.5\n" + rows, image, "rows: 3\ncolumns: 3"},
                 {"y/x,0.5,1.5,2.5\n" + rows, image, "rows: 3\ncolumns: 3"},
                 {"1,2,3,4\n" + rows, image, "it counts the columns"},
                 {"1,7,5,2\n2,1,4,1\n3,9,8,8\n4,2,2,6\n", image, "rows: 4\ncolumns: 3"},
                 {"1,2,3,4\n2,3,4,5\n3,4,5,6\n4,5,6,7\n", image, "rows: 4\ncolumns: 4"},
                 {"1.5,-9999\n-2,3\n", image, "missing_code"}});
}

TEST_CASE("a network's file says what was passed over, and a flawed matrix names its cell") {
  const Scratch dir;
  dir.write("ties", "from,to\n1,2\n");
  const std::string alone = "daavm-ergm inspect in --formula edges";
  const std::string nodes = "daavm-ergm inspect ties --formula edges --nodes in";
  check_all(dir,
            {{"who,tea,golf\na,1,0\nb,0,1\nc,1?,1\nd,0,0\n", alone, "line 4: '1?'"},
             {"-,1,0,0\n1,-,0,0\n0,0,-,1\n0,0,1,-\n", alone + " --header no", "on the diagonal"},
             {"from,to,kind\n1,2,kin\n1,3,foe\n1,4,none\n", alone + " --nodes 4", "unused_column"},
             {"Source,Target,Type\n1,2,Directed\n", alone + " --nodes 4", "--directed"},
             {"from,to\nAnn,Bo\nCy,ann\n", alone + " --nodes 4", "similar_labels"},
             {"id,age\n1,20\n2,-999\n", nodes, "line 3: '-999' is read as a value"},
             {"id,sex\n1,f\n2,.\n", nodes, "missing_code"},
             {"id;pay\n1;850\n2;1.000\n", nodes, "--nodes-decimal comma"},
             {"id,age\n1,20\n2,22\nMean,21\n", nodes, "'Mean' is read as a node"},
             {"0,2?,4,5\n2,0,7,3\n4,7,0,6\n5,3,6,0\n",
              "daavm-ergm inspect ties --nodes 4 --formula edges --edgecov in", "line 1: '2?'"}});
  dir.write("in", "id,level,size\n1,-999,1.125\n2,-870,2.375\n");
  CHECK(dir.run(nodes).err.empty());
}

TEST_CASE("a pattern's types, absences, radii and rings are read as meant, or named") {
  const Scratch dir;
  dir.write("one", "x,y\n9,9\n");
  dir.write("two", "x,y,m\n1,1,ash\n2,1,red oak\n");
  const std::string points = "daavm-points inspect in --model poisson --window rect:0,9,0,9";
  const std::string window = "daavm-points inspect one --model poisson --window polygon:in";
  const std::string radii =
      "daavm-points inspect two --model strauss --window rect:0,9,0,9 --marks m --radius-table in";
  const std::string outer = "0,0\n10,0\n10,10\n0,10\n";
  check_all(dir,
            {{"x,y,m\n1,1,1\n2,2,1.0\n3,3,2\n", points + " --marks m", "types: 1, 2\n"},
             {"x,y,m\n1,1,\"NA\"\n2,2,ZA\n", points + " --marks m", "types: NA, ZA"},
             {"x,y,found\n1,1,yes\n2,2,no\n", points, "each row is one point"},
             {"x,y,count\n1,1,3\n2,2,7\n", points, "each row is one point"},
             {"ASH,red.oak\n1,2\n2,1\n", radii, "close_pairs.ash.red oak"},
             {"ash,oak\n1,2\n2,1\n", radii, "but has the columns 'ash', 'oak'"},
             {outer + "2,2\n6,2\n6,6\n2,6\n", window, "column 'ring'"},
             {outer + "0,0\n6,2\n6,6\n2,6\n", window, "rings_assumed"},
             {"x,y,order\n0,0,1\n10,0,2\n10,10,4\n0,10,3\n", window, "not by column 'order'"}});
}

TEST_CASE("counts that may be something else get a notice, with a model file too") {
  const std::string built_in = "daavm-sir inspect in --population 5000 --reports incidence";
  const std::string file = "daavm-sir inspect in --population 5000 --model sir";
  for (const std::string& command : {built_in, file}) {
    check_all({}, {{"day,cumulative\n1,2\n2,5\n", command, "running_totals"},
                   {"cases\n2\n5\nNA\n19\n24\n25\n", command, "running_totals"},
                   {"cases\n2\n5\n11\n21\n20\n29\n31\n35\n36\n36\n", command, "running_totals"},
                   {"cases\nNA\nNA\n9\nNA\nNA\n25\nNA\nNA\n4\n", command, "--spans"},
                   {"cases\n0\n0\n9\n0\n0\n25\n0\n0\n4\n", command, "only every 3"},
                   {"id,onset\n7,2024-01-03\n8,2024-01-05\n", command, "each row is taken as one"},
                   {"id,onset\n7,2024-01-03\n7,2024-01-03\n", command, "repeated_cases"},
                   {"time,cases\n1,4\n2,9\n", command + " --line-list", "drop --line-list"}});
  }
  check_all({}, {{"2,5,11,4,2\n", built_in, "along a row"},
                 {"cases,note\n2,ok\n5,ok\n", built_in, "--time-column none"},
                 {"cases\n2\n5\n", file + "-prevalence --cumulative", "new_cases"}});
}

TEST_CASE("what is saved of slides, rasters and two modes reads back, or says how") {
  const Scratch dir;
  const auto reads_back = [&](const std::string& program, const std::string& source,
                              const std::string& model) {
    CAPTURE(source);
    const std::string drawn =
        dir.run(program + " simulate --draws 1 --save out " + source + " " + model + " | tail -1")
            .out;
    const nlohmann::json read = dir.run(program + " inspect out --json " + model).json();
    CHECK(read["statistics"] == nlohmann::json::parse("[" + drawn + "]"));
  };
  reads_back("daavm-potts", "--size 3x3x2 --theta 0.3", "--colors 2");
  const std::string header = "ncols 4\nnrows 4\nxllcorner 0.5\nyllcorner 0.5\ncellsize 1\n";
  dir.write("map.asc", header + "-9999 -9999 -9999 -9999\n1 2 1 1\n2 2 1 1\n1 1 2 2\n");
  dir.write("soil.asc", header + "1 2 3 4\n5 6 7 8\n20 30 40 50\n100 200 300 400\n");
  dir.run(
      "for y in 1 2 3 4; do for x in 1 2 3 4; do echo $x,$y,$((x + y * y * y)) >> soil.xyz; "
      "echo $x,$y,$((1 + x % 2)) >> map.xyz; done; done");
  const std::string field = "--colors 2 --field ~soil --covariate soil=";
  reads_back("daavm-potts", "map.asc --theta 0.1,0,0", field + "soil.xyz");
  reads_back("daavm-potts", "map.xyz --theta 0.1,0,0", field + "soil.asc");

  const std::string stars = "--formula 'edges + b1star(2) + b2star(2)'";
  dir.write("named", ",tea,golf,go\nann,1,0,0\n@bo,0,1,1\n");
  dir.write("bare", "1,0,0\n0,1,1\n");
  dir.write("konect", "% bip unweighted\n% 2 2 3\n1 1\n2 3\n");
  reads_back("daavm-ergm", "named --theta 1,0,0", stars);
  reads_back("daavm-ergm", "bare --theta 1,0,0", stars + " --format incidence");
  reads_back("daavm-ergm", "konect --theta 1,0,0", stars + " --bipartite mode");
  check_all(dir, {{"*Vertices 3\n*Arcs\n1 2\n",
                   "daavm-ergm simulate in --formula edges --theta 0 --save out",
                   "read it with --nodes in --directed"},
                  {"day,cases\n7,2\n14,5\n",
                   "daavm-sir simulate in --population 99 --theta 1,1,0.5 --save out --time-step=7 "
                   "--cumulative",
                   "read it without --time-step, --cumulative"}});
}

TEST_CASE("a run's draws merge after they were saved with semicolons and decimal commas") {
  const Scratch dir;
  const Outcome before = dir.run(
      "daavm-potts simulate --size 8 --colors 2 --theta 0.3 --save l.csv > log\n"
      "daavm-potts fit l.csv --colors 2 --draws 20 --threads 1 --out run > log\n"
      "daavm-summary run --json");
  const Outcome after = dir.run(
      "sed 's/,/;/g; 2,$s/[.]/,/' run/draws.csv > d; mv d run/draws.csv\n"
      "daavm-summary run --json");
  CHECK(after.json()["parameters"] == before.json()["parameters"]);
}

}  // namespace daavm::test
