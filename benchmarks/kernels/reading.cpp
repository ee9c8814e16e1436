// Reads each kind of file at a size, and at ten and a hundred times it. Linear reading keeps the
// time and the memory for each byte level.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <functional>
#include <string>

#include "daavm/models/ergm/files.hpp"
#include "daavm/models/points/read.hpp"
#include "daavm/models/potts/read.hpp"
#include "daavm/models/sir/read_cases.hpp"

namespace {

using namespace daavm;

struct FileKind {
  const char* name;
  long least_size;
  std::function<void(std::ostream&, long size, Rng&)> write;
  std::function<void(const std::string& path, long size)> read;
};

double peak_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1000;
}

/// In a process of its own, so that the peak of memory is this reading's.
void measure(const FileKind& kind, long size, const std::string& path) {
  std::fflush(stdout);
  if (const pid_t child = fork(); child != 0) {
    waitpid(child, nullptr, 0);
    return;
  }
  const double megabytes = static_cast<double>(std::filesystem::file_size(path)) / 1e6;
  const double before = peak_megabytes();
  const std::clock_t start = std::clock();
  kind.read(path, size);
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  std::printf("%-14s %9ld %8.2f %8.3f %10.0f %10.1f\n", kind.name, size, megabytes, seconds,
              1000 * seconds / megabytes, peak_megabytes() - before);
  std::fflush(stdout);
  _exit(0);
}

void write_grid(std::ostream& out, long sites, Rng& rng) {
  const long side = std::lround(std::sqrt(sites));
  for (long site = 1; site <= side * side; ++site)
    out << rng() % 4 << (site % side == 0 ? '\n' : ',');
}

void write_edges(std::ostream& out, long edges, Rng& rng) {
  out << "from,to\n";
  const long nodes = edges / 4;
  for (long edge = 0; edge < edges; ++edge) {
    out << edge % nodes + 1 << ',' << (edge + 1 + rng() % (nodes - 1)) % nodes + 1 << '\n';
  }
}

void write_pattern(std::ostream& out, long points, Rng& rng) {
  out << "x,y\n";
  for (long point = 0; point < points; ++point)
    out << rng.uniform() << ',' << rng.uniform() << '\n';
}

void write_counts(std::ostream& out, long days, Rng& rng) {
  out << "day,cases\n";
  for (long day = 1; day <= days; ++day) out << day << ',' << rng() % 1000 << '\n';
}

void write_raster(std::ostream& out, long sites, Rng& rng) {
  const long side = std::lround(std::sqrt(sites));
  out << "ncols " << side << "\nnrows " << side << "\nxllcorner 0\nyllcorner 0\ncellsize 1\n";
  for (long site = 1; site <= side * side; ++site)
    out << rng() % 4 << (site % side == 0 ? '\n' : ' ');
}

void write_pajek(std::ostream& out, long edges, Rng& rng) {
  const long nodes = edges / 4;
  out << "*Vertices " << nodes << "\n*Edges\n";
  for (long edge = 0; edge < edges; ++edge) {
    out << edge % nodes + 1 << ' ' << (edge + 1 + rng() % (nodes - 1)) % nodes + 1 << '\n';
  }
}

void write_graphml(std::ostream& out, long edges, Rng& rng) {
  const long nodes = edges / 4;
  out << "<graphml><graph edgedefault='undirected'>\n";
  for (long node = 0; node < nodes; ++node) out << "<node id='n" << node << "'/>\n";
  for (long edge = 0; edge < edges; ++edge) {
    out << "<edge source='n" << edge % nodes << "' target='n"
        << (edge + 1 + rng() % (nodes - 1)) % nodes << "'/>\n";
  }
  out << "</graph></graphml>\n";
}

void write_wkt(std::ostream& out, long vertices, Rng& /*rng*/) {
  out.precision(12);
  out << "POLYGON ((1 0";
  for (long vertex = 1; vertex < vertices; ++vertex) {
    const double angle = 6 * static_cast<double>(vertex) / static_cast<double>(vertices);
    out << ", " << std::cos(angle) << ' ' << std::sin(angle);
  }
  out << "), (0 0, 0.1 0, 0 0.1))\n";
}

void write_holes(std::ostream& out, long holes, Rng& rng) {
  const long side = std::lround(std::ceil(std::sqrt(holes)));
  out.precision(12);
  out << "POLYGON ((0 0, " << side << " 0, " << side << ' ' << side << ", 0 " << side << ')';
  for (long hole = 0; hole < holes; ++hole) {
    const long row = hole / side;
    for (int vertex = 0; vertex < 8; ++vertex) {
      const double angle = 0.75 * (vertex + rng.uniform());
      out << (vertex == 0 ? ", (" : ", ")
          << static_cast<double>(hole % side) + 0.5 + 0.4 * std::cos(angle) << ' '
          << static_cast<double>(row) + 0.5 + 0.4 * std::sin(angle);
    }
    out << ')';
  }
  out << ")\n";
}

void write_line_list(std::ostream& out, long cases, Rng& rng) {
  out << "id,onset\n";
  for (long id = 1; id <= cases; ++id)
    out << id << ",2024-0" << 1 + rng() % 9 << '-' << 10 + rng() % 19 << '\n';
}

}  // namespace

int main() {
  const std::vector<FileKind> kinds{
      {"lattice sites", 167'772, write_grid,
       [](const std::string& path, long) { read_lattice(path, 4); }},
      {"edges", 20'000, write_edges,
       [](const std::string& path, long edges) {
         read_network({.edges = {path}, .node_count = edges / 4});
       }},
      {"points", 20'000, write_pattern, [](const std::string& path, long) { read_points(path); }},
      {"case counts", 9'000, write_counts, [](const std::string& path, long) { read_cases(path); }},
      {"ESRI sites", 40'000, write_raster,
       [](const std::string& path, long) { read_lattice(path, 4); }},
      {"Pajek edges", 10'000, write_pajek,
       [](const std::string& path, long) { read_network({.edges = {path}}); }},
      {"GraphML edges", 10'000, write_graphml,
       [](const std::string& path, long) { read_network({.edges = {path}}); }},
      {"WKT vertices", 900, write_wkt,
       [](const std::string& path, long) { read_window("polygon:" + path); }},
      {"WKT holes", 99, write_holes,
       [](const std::string& path, long) { read_window("polygon:" + path); }},
      {"listed cases", 10'000, write_line_list,
       [](const std::string& path, long) { read_cases(path); }}};
  const std::string path =
      std::filesystem::temp_directory_path() / ("daavm-reading-" + std::to_string(getpid()));
  std::printf("%-14s %9s %8s %8s %10s %10s\n", "file", "size", "MB", "seconds", "ns a byte",
              "peak MB");
  Rng rng;
  for (const FileKind& kind : kinds) {
    for (const long size : {kind.least_size, 10 * kind.least_size, 100 * kind.least_size}) {
      std::ofstream file(path);
      kind.write(file, size, rng);
      file.close();
      measure(kind, size, path);
    }
  }
  std::filesystem::remove(path);
  return 0;
}
