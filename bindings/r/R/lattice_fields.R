# A lattice's external field, and its neighbours where those are a graph.

# R's own design matrix, with a row for each site and the offset last.
field_parts <- function(field, data, layout, is_used) {
  if (is.null(field)) {
    return(NULL)
  }
  if (!inherits(field, "formula") || length(field) != 2) {
    refuse("field", " must be a one-sided formula, such as ~ soil + slope")
  }
  variables <- field_variables(field, data, layout)
  for (name in names(variables)) {
    gap <- which(is.na(variables[[name]]) & is_used)
    if (length(gap) > 0) refuse("field", ": ", name, " is NA at ", site_name(gap[1], layout))
  }
  used <- list2DF(lapply(variables, `[`, is_used), sum(is_used))
  design <- blaming("field", deparse1(field), design_of(field, used))
  names <- setdiff(colnames(design), "(offset)")
  for (name in colnames(design)) {
    gap <- which(is_used)[!is.finite(design[, name])]
    if (length(gap) == 0) next
    refuse("field", ": ", name, " is not finite at ", site_name(gap[1], layout))
  }
  constant <- Filter(function(name) all(design[, name] == design[1, name]), names)
  if (length(constant) > 1) refuse("field", ": ", constant[2], " is the same at every site")
  whole <- matrix(0, length(is_used), ncol(design))
  whole[is_used, ] <- design
  list(design = whole, names = as_utf8(replace(names, names == "(Intercept)", "")))
}

design_of <- function(field, variables) {
  frame <- stats::model.frame(field, variables, na.action = NULL, drop.unused.levels = TRUE)
  cbind(stats::model.matrix(field, frame), "(offset)" = stats::model.offset(frame))
}

# A name is looked for in `data`, the table's columns, the coordinates, and the formula's
# environment. One that does not vary over the sites is left for the formula to find.
field_variables <- function(field, data, layout) {
  if (!is.null(data) && !is.list(data)) refuse("data", " must be a named list or a data frame")
  known <- c(as.list(unclass(data)), layout$columns, layout$places)
  values <- lapply(stats::setNames(nm = all.vars(field)), function(name) {
    evaluate(as.name(name), environment(field), "field", data = known)
  })
  sites <- length(layout$values[[1]])
  is_constant <- function(x) is.null(dim(x)) && is.atomic(x) && length(x) != sites
  values <- values[names(values) %in% names(known) | !vapply(values, is_constant, NA)]
  Map(values_by_site, values, names(values), list(layout$shape), sites)
}

values_by_site <- function(x, name, shape, sites) {
  if (is.atomic(x) && is.null(dim(x)) && length(x) %in% c(1, sites)) {
    return(rep(x, length.out = sites))
  }
  slides <- slides_of(x)
  shape_text <- function(shapes) toString(vapply(shapes, paste, "", collapse = " by "))
  own <- lapply(slides, function(slide) if (is.null(dim(slide))) length(slide) else dim(slide))
  if (shape_text(own) != shape_text(shape)) {
    refuse("field", ": ", name, " is ", shape_text(own), ", but `labels` is ", shape_text(shape))
  }
  do.call(c, slides)
}

site_name <- function(site, layout) {
  if (!is.null(layout$ids)) {
    return(paste("site", site))
  }
  places <- vapply(layout$places, `[`, 1, site)
  words <- c(x = "column", y = "row", z = "layer", slide = "slide")
  toString(paste(words[names(places)], places)[c(2, 1, seq_along(places)[-(1:2)])])
}

# A data frame's edges join ids. Any other graph has a node for each site, in their order.
graph_edges <- function(graph, ids) {
  if (is.null(graph)) {
    return(NULL)
  }
  if (is.matrix(graph) && ncol(graph) == 2 && length(ids) != 2) graph <- as.data.frame(graph)
  if (is.data.frame(graph)) {
    if (ncol(graph) != 2) refuse("graph", " must have two columns, since edges have no weights")
    if (anyDuplicated(ids)) refuse("labels", " has the id ", ids[anyDuplicated(ids)], " twice")
    return(stats::setNames(lapply(graph, match_ids, ids, "labels"), c("from", "to")))
  }
  parts <- graph_parts(graph)
  if (length(parts$labels) != length(ids)) {
    refuse("graph", " has ", length(parts$labels), " nodes, but there are ", length(ids), " sites")
  }
  sites <- if (setequal(parts$labels, ids)) match(parts$labels, ids) else seq_along(ids)
  list(from = sites[parts$edges[, 1]], to = sites[parts$edges[, 2]])
}

graph_parts <- function(graph) {
  if (inherits(graph, "nb")) {
    # spdep lists a region with no neighbours as 0.
    edges <- dyad_rows(rep(seq_along(graph), lengths(graph)), unlist(graph))
    return(list(labels = character(length(graph)), edges = edges[edges[, 2] != 0, , drop = FALSE]))
  }
  is_adjacency <- is.matrix(graph) && nrow(graph) == ncol(graph) && all(graph %in% 0:1)
  if (!is_adjacency && !inherits(graph, c("network", "igraph"))) {
    refuse("graph", " must be two columns of edges, a 0/1 matrix, a network, an igraph or an nb")
  }
  parts_by_class(graph, NULL, NULL)
}
