# Checks the names, statistics and MPLEs of daavm-ergm against statnet's, on random networks.
# Usage: Rscript benchmarks/peers/ergm_terms.R [DAAVM_ERGM]

program <- c(commandArgs(trailingOnly = TRUE), "build/bin/daavm-ergm")[1]
if (!requireNamespace("ergm", quietly = TRUE) || !file.exists(program)) {
  message("Skipped: this needs the ergm package and daavm-ergm.")
  quit(status = 0)
}
suppressMessages(library(ergm))
set.seed(1)

terms_in <- function(text) trimws(strsplit(text, "[;\n]")[[1]])
either <- terms_in("edges; density; meandeg; isolates; twopath; nodecov('x'); nodemain('k')
  nodecov(~log(k) / 2); nodefactor('g'); nodefactor('k', levels=-(1:2)); nodefactor('b')
  nodefactor('k', levels=c(3,1)); nodefactor('k', levels=I(c(10,8))); nodefactor('g', base=2)
  nodefactor('g', levels=c('b','A')); nodefactor(~k > 9); nodefactor(c('b','k'))
  nodematch('g'); nodematch('g', TRUE); nodematch('k', diff=T, levels=-2); match('k', keep=2:3)
  nodematch(c('g','b')); nodematch(~g, levels=1:2); nodemix('g'); nodemix('k', levels=c(4,1,2))
  nodemix('b', levels2=TRUE); nodemix('g', levels2=-c(2,3)); nodemix('g', base=2:3)
  absdiff('x'); absdiff('k', pow=0.5); absdiffcat('k'); absdiffcat('k', levels=-1)
  edgecov('w'); edgecov(w); triangle; triangles('b'); triangle('b', diff=TRUE)
  triangle('k', levels=1:2); transitiveties; cyclicalties; esp(0:3); dsp(0:3); nsp(0:2); desp(1)
  gwesp(log(2), fixed=TRUE); gwesp(0, T); gwdsp(1.5, T); gwnsp(0.3, T); dgwesp(1/3, T)")
undirected <- terms_in("degree(0:4); degree(2:3, by='b'); degree(1:2, 'g', homophily=TRUE)
  degree(2, 'k', levels=-1); kstar(1:4); kstar(2:3, 'b'); kstar(2, 'k', levels=1:2); concurrent
  degree(1, 'k', TRUE, levels=1:2); concurrent('g'); gwdegree(0.7, T); gwdegree(0.7, T, 'b')
  degree1.5; sociality; sociality(nodes=3:5)")
twins <- terms_in("node?cov('x'); node?factor('g'); ?degree(0:4); ?degree(2:3, 'b'); ?star(1:3)
  ?degree(1:2, 'b', TRUE); ?star(2, 'b'); gw?degree(0.7, T); gw?degree(0.7, T, 'g'); ?degree1.5")
typed <- terms_in("esp(0:2, ?); dsp(0:2, ?); nsp(1:2, ?); gwesp(1, T, type=?); gwdsp(1, T, type=?)")
filled <- function(terms, words) unlist(lapply(words, gsub, pattern = "?", x = terms, fixed = TRUE))
directed <- c(filled(twins, c("i", "o")), filled(typed, c("'ITP'", "'OSP'", "'ISP'")),
  terms_in("mutual; mutual('b'); mutual('g', diff=TRUE); mutual(by='g'); asymmetric; m2star
  asymmetric('b'); asymmetric('g', TRUE); ttriple; ctriple; ttriple('b'); ctriple('b', TRUE)
  sender; receiver(nodes=-(1:3)); mutual('k', levels=1:2)"))

nodes <- 40
square <- function(values, is_directed) {
  values <- matrix(values, nodes) * (1 - diag(nodes))
  if (is_directed) values else values * upper.tri(values) + t(values * upper.tri(values))
}

# What daavm-ergm's inspect gives for a term, or an empty list if it refuses.
inspected <- function(files, term, is_directed) {
  words <- c("inspect", files[1], "--nodes", files[2], "--edgecov", files[3], "--formula", term,
             "--json", if (is_directed) "--directed")
  lines <- suppressWarnings(system2(program, shQuote(words), stdout = TRUE))
  if (length(lines) > 0) jsonlite::fromJSON(lines) else list()
}

folder <- tempfile()
dir.create(folder)
faults <- 0
mples <- 0

# As an object, and as the files that hold the same.
random_network <- function(is_directed) {
  ties <- square(rbinom(nodes^2, 1, 0.11), is_directed)
  w <- square(round(rnorm(nodes^2), 2), is_directed)
  table <- data.frame(id = seq_len(nodes), x = round(rnorm(nodes), 3),
                      k = sample(8:11, nodes, TRUE),
                      g = sample(c("b", "A", "a c", "C"), nodes, TRUE), b = runif(nodes) < 0.5)
  net <- network(ties, directed = is_directed)
  for (name in names(table)[-1]) net %v% name <- table[[name]]
  net %n% "w" <- w
  files <- file.path(folder, c("ties.csv", "nodes.csv", "w.csv"))
  invisible(Map(write.csv, list(ties, table, w), files))
  list(net = net, files = files)
}

for (is_directed in c(FALSE, TRUE)) {
  data <- random_network(is_directed)
  net <- data$net
  for (term in c(either, list(undirected, directed)[[1 + is_directed]])) {
    formula <- as.formula(paste("net ~", term))
    theirs <- suppressMessages(summary(formula))
    ours <- inspected(data$files, term, is_directed)
    agree <- isTRUE(all.equal(theirs, setNames(as.numeric(ours$statistics), ours$names)))
    if (agree && is.numeric(ours$mple)) {
      mple <- coef(suppressWarnings(suppressMessages(ergm(formula, estimate = "MPLE"))))
      agree <- isTRUE(all.equal(unname(mple), ours$mple, tolerance = 1e-5))
      mples <- mples + 1
    }
    if (!agree) {
      faults <- faults + 1
      cat("Differs:", term, if (is_directed) "(directed)", "\n")
      print(theirs)
      str(ours[c("names", "statistics", "mple")])
    }
  }
}
cat(sprintf("ergm %s: %d formulas, %d with an MPLE, %d differences\n", packageVersion("ergm"),
            2 * length(either) + length(directed) + length(undirected), mples, faults))
quit(status = faults > 0)
