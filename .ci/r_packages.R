# Installs from CRAN each package that the R package links to, if it is missing
# or too old.

description <- read.dcf("bindings/r/DESCRIPTION")
wanted <- trimws(strsplit(description[, "LinkingTo"], ",")[[1]])
names <- sub(" .*", "", wanted)
least <- sub("^$", "0.0", gsub("^\\S+|[^0-9.]", "", wanted))
are_lacking <- function() {
  mapply(function(name, version) {
    !nzchar(system.file(package = name)) || packageVersion(name) < version
  }, names, least)
}

if (any(are_lacking())) {
  folder <- .libPaths()[1]
  if (file.access(folder, 2) != 0) {
    folder <- path.expand(Sys.getenv("R_LIBS_USER"))
    dir.create(folder, recursive = TRUE, showWarnings = FALSE)
    .libPaths(c(folder, .libPaths()))
  }
  if ("@CRAN@" %in% getOption("repos")) chooseCRANmirror(ind = 1)
  Sys.setenv(MAKEFLAGS = "-j2")
  install.packages(names[are_lacking()], folder, quiet = TRUE)
  if (any(are_lacking())) stop("could not install ", toString(wanted))
}
