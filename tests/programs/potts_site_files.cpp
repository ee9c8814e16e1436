#include <string>
#include <utility>
#include <vector>

#include "support/program.hpp"

using daavm::test::mentions;
using daavm::test::Scratch;
using nlohmann::json;
using Numbers = std::vector<double>;

TEST_CASE("daavm-potts reads volumes, slides, spots and graphs, and what it saves of them") {
  const Scratch folder;
  folder.write("one.csv", "1,1,2\n2,2,2\n");
  folder.write("two.csv", "1,2,2\n1,NA,2\n");
  folder.write("small.csv", "2,2\n2,1\n");
  folder.write("spots.csv",
               "barcode,array_row,array_col,cluster\nAA,0,0,u\nAC,0,2,u\nAG,1,1,u\nAT,1,3,v\nCA,2,"
               "0,v\nCC,2,2,v\n");
  folder.write("plots.csv",
               "plot,x,y,soil,label\nn,1,1,clay,10\nn,2,1,sand,9\ns,2,1,sand,10\ns,1,1,sand,10\ns,"
               "1,2,clay,9\n");
  folder.write("regions.csv", "county,label\n=Kent,a\nAvon,NA\nFife,a\nBute,b\n");
  folder.write("borders.csv", "from,to\n=Kent,Fife\nFife,=Kent\nAvon,Fife\nBute,Fife\n");
  struct Case {
    std::string files, options;
    double pairs;
    Numbers statistics;
  };
  for (const auto& [files, options, pairs, statistics] :
       std::vector<Case>{{"one.csv two.csv", "--neighbours 6", 16, {10}},
                         {"one.csv", "--neighbours 8 --field '~x'", 11, {5, 4, 9}},
                         {"one.csv small.csv", "", 11, {6}},
                         {"spots.csv", "--neighbours hex", 9, {5}},
                         {"plots.csv", "--slide-column plot --field '~soil'", 3, {1, 3, 2}},
                         {"regions.csv", "--graph borders.csv", 2, {1}}}) {
    CAPTURE(files, options);
    const json seen =
        folder.run("daavm-potts inspect --colors 2 --json " + files + " " + options).json();
    CHECK(seen["neighbour_pairs"] == pairs);
    CHECK(seen["statistics"].get<Numbers>() == statistics);
  }
  const std::string volume = " --colors 3 --neighbours 26 --boundary torus";
  const std::string drawn =
      folder.run("daavm-potts simulate --size 3x4x5 --theta 0.1 --draws 1 --save v.csv" + volume)
          .out;
  const json seen = folder.run("daavm-potts inspect v.csv --json" + volume).json();
  CHECK(seen["neighbour_pairs"] == 60 * 13);
  CHECK(seen["statistics"][0] == std::stod(drawn.substr(drawn.find('\n'))));

  folder.write("regions.csv", "county,label\n=Kent,NA\nAvon,b\nFife,a\nBute,b\n");
  REQUIRE(folder
              .run("daavm-potts fit regions.csv --graph borders.csv --colors 2 --missing unknown "
                   "--draws 100 --out run\n"
                   "daavm-summary run --out merged")
              .status == 0);
  CHECK_THAT(folder.read("merged/site_probabilities.csv"), mentions("\"'=Kent\","));
}

TEST_CASE("each slide has its own grid, and hexagons may have flat tops") {
  const Scratch folder;
  const auto inspect = [&](const std::string& arguments) {
    return folder.run("daavm-potts inspect --colors 2 --json " + arguments).json();
  };
  folder.write("plots.csv",
               "plot,x,y,label\nn,0,0,a\nn,10,0,a\nn,20,0,b\ns,5,3,a\ns,15,3,b\ns,25,3,b\n"
               "w,1,0,a\nw,1,7,a\n");
  const json plots = inspect("plots.csv --slide-column plot");
  CHECK(plots["neighbour_pairs"] == 5);
  CHECK(plots["statistics"][0] == 3);

  // Two columns of three and two hexagons: 3 pairs within the columns, and 4 between them.
  folder.write("flat.csv", "x,y,label\n0,0,a\n0,1.732,a\n0,3.464,a\n1.5,0.866,b\n1.5,2.598,b\n");
  folder.write("soil.csv", "0.5,0.5\n0.5,2\n4,0.5\n0.5,8\n16,0.5\n");
  const json flat = inspect("flat.csv --neighbours hex --field '~soil' --covariate soil=soil.csv");
  CHECK(flat["neighbour_pairs"] == 7);
  CHECK(flat["statistics"].get<Numbers>() == Numbers{3, 2, 10});
  folder.check_refuses("daavm-potts inspect flat.csv --colors 2 --field '~x'", "hexagonal");
  CHECK_THAT(folder.run("daavm-potts inspect flat.csv --colors 2 --neighbours 8 --json 2>&1").out,
             mentions("hexagonal"));
}

TEST_CASE("a site that only a further raster measured is a site") {
  const Scratch folder;
  folder.write("first.csv", "0.5,1.5,2.5,3.5\n4.5,NA,NA,7.5\n");
  folder.write("second.csv", "1.5,0.5,3.5,2.5\n6.5,5.5,NA,4.5\n");
  const std::string inspect = "daavm-potts inspect first.csv --colors 2 --hidden normal --json";
  CHECK(folder.run(inspect).json()["neighbour_pairs"] == 5);
  CHECK(folder.run(inspect + " --band b=second.csv").json()["neighbour_pairs"] == 7);
}

TEST_CASE("a raster with coordinates meets the lattice's cells, whichever way up its file is") {
  const Scratch folder;
  folder.write("sites.csv", "x,y,label\n0.5,0.5,a\n1.5,0.5,b\n0.5,1.5,a\n1.5,1.5,a\n");
  const std::string header = "ncols 2\nnrows 2\nyllcorner 0\ncellsize 1\n";
  folder.write("soil.asc", header + "xllcorner 0\n1 2\n3 4\n");
  folder.write("far.asc", header + "xllcorner 7\n1 2\n3 4\n");
  const std::string inspect =
      "daavm-potts inspect sites.csv --colors 2 --field '~soil' --json --covariate soil=";
  CHECK(folder.run(inspect + "soil.asc").json()["statistics"][2] == 4);
  folder.check_refuses(inspect + "far.asc", "far.asc: its coordinates");
}

TEST_CASE("daavm-potts names the file and the cell that spoil a field, a graph or an image") {
  const Scratch folder;
  folder.write("y.csv", "1,1,2,2\n2,NA,2,1\n1,1,2,2\n");
  folder.write("wide.csv", "0.5,1,2,3,2\n1.5,1,2,3,2\n0.5,7,2,3,2\n");
  folder.write("gap.csv", "0.5,1,2,3\n1.5,NA,2,3\n0.5,7,NA,3\n");
  folder.write("flat.csv", "5,5,5,5\n5,5,5,5\n5,5,5,5\n");
  folder.write("sites.csv", "id,soil,label\nA,1,a\nB,NA,b\nC,3,a\n");
  folder.write("edges.csv", "from,to\nA,B\nB,C\n");
  folder.write("stray.csv", "from,to\nA,B\nB,D\n");
  folder.write("loop.csv", "from,to\nA,B\nC,C\n");
  for (const auto& [arguments, cause] : std::vector<std::pair<std::string, std::string>>{
           {"y.csv --field '~soil' --covariate soil=wide.csv",
            "wide.csv: it is 3 by 5, but the lattice is 3 by 4"},
           {"y.csv --field '~soil' --covariate soil=gap.csv", "gap.csv, line 3: 'NA' in column 3"},
           {"y.csv --field '~soil' --covariate soil=gap.csv --missing unknown", "gap.csv, line 2"},
           {"y.csv --field '~soil' --covariate soil=flat.csv", "same at every site"},
           {"y.csv --field '~siol' --covariate soil=flat.csv", "did you mean 'soil'"},
           {"y.csv --field '~1' --covariate soil=flat.csv", "does not use"},
           {"y.csv --covariate soil=flat.csv", "needs --field"},
           {"y.csv --field '~soil' --covariate flat.csv", "NAME=FILE"},
           {"y.csv --neighbours 6", "needs a volume"},
           {"y.csv --neighbours hex --boundary torus", "torus"},
           {"flat.csv --hidden normal", "not all the same"},
           {"sites.csv --graph edges.csv --field '~soil'", "sites.csv, line 3: 'soil' is NA"},
           {"sites.csv --graph edges.csv --hidden normal", "sites.csv, line 2: 'a'"},
           {"sites.csv --graph edges.csv --neighbours 8", "--neighbours"},
           {"sites.csv --graph stray.csv", "stray.csv, line 3: 'D'"},
           {"sites.csv --graph loop.csv", "loop.csv, line 3"}}) {
    folder.check_refuses("daavm-potts fit --colors 2 " + arguments, cause);
  }
}
