# The processor time of a default fit from R and by the program, for each family. The program's
# includes its start and its reading. R's includes the objects' conversion and the model's check.
# Usage, from the project's folder, with daavm installed: Rscript benchmarks/r_package.R

source("benchmarks/peers/side_by_side.R")
files <- c(edges = "faux_mesa_edges.csv", nodes = "faux_mesa_nodes.csv", lattice = "heather.csv",
           points = "swedish_pines.csv", cases = "sir_simulated.csv")
require_all(c("daavm", "network", "spatstat.model"), files)
paths <- as.list(setNames(file.path(data_folder, files), names(files)))
library(daavm)

net <- network::as.network(read.csv(paths$edges)[1:2], vertices = read.csv(paths$nodes),
                           directed = FALSE)
lattice <- as.matrix(read.csv(paths$lattice, header = FALSE))
cases <- read.csv(paths$cases)
pines <- spatstat.data::swedishpines
strauss <- spatstat.model::Strauss(6.5)

families <- list(
  ergm = list(
    fit = function(...) {
      fit_ergm(net ~ edges + nodematch("Grade") + gwesp(0.25, fixed = TRUE), ...)
    },
    words = c(paths$edges, "--nodes", paths$nodes, "--formula",
              "edges + nodematch('Grade') + gwesp(0.25, fixed=TRUE)")
  ),
  points = list(
    fit = function(...) fit_points(pines ~ x + y, strauss, ...),
    words = c(paths$points, "--window", "rect:0,96,0,100", "--model", "strauss", "--radius", 6.5,
              "--trend", "~x + y")
  ),
  potts = list(
    fit = function(...) fit_potts(lattice, colors = 2, ...),
    words = c(paths$lattice, "--colors", 2)
  ),
  sir = list(
    fit = function(...) fit_compartments(cases, population = 100000, ...),
    words = c(paths$cases, "--population", 100000)
  )
)

for (name in names(families)) {
  family <- families[[name]]
  ratios <- vapply(1:5, function(seed) {
    program <- daavm_result(name, family$words, c("--seed", seed))
    seconds <- processor_seconds(fit <- suppressMessages(family$fit(seed = seed, threads = 1)))
    stopifnot(isTRUE(all.equal(unname(coef(fit)), program$mean)))
    cat(sprintf("  %.2f s from R, %.2f s by the program\n", seconds, program$seconds))
    seconds / program$seconds
  }, numeric(1))
  cat(sprintf("%s: a median of %.2f times\n", name, median(ratios)))
}
