# Networks from the packages network and igraph, from matrices and from edge lists.

model_ergm <- function(formula, constraints = NULL, nodes = NULL, directed = NULL, ...) {
  if (!inherits(formula, "formula") || length(formula) != 3) {
    refuse("formula", " needs a network on its left, as in net ~ edges")
  }
  given <- evaluate(formula[[2]], environment(formula), "formula")
  network <- list2env(network_parts(given, nodes, directed))
  network$covariates <- list()
  options <- list(
    formula = terms_text(formula[[3]], environment(formula), network, "formula"),
    constraints = constraints_text(constraints, network), bipartite = network$mode_attribute
  )
  new_model("ergm", as.list(network), c(Filter(Negate(is.null), options), list(...)), given)
}

# What src/ergm.cpp reads. `edges` and `unknown` have a row of two node numbers for each dyad.
network_parts <- function(x, nodes, directed) {
  if (!any(is.null(directed), isTRUE(directed), isFALSE(directed))) {
    refuse("directed", " must be TRUE or FALSE")
  }
  if (!is.null(nodes) && !is.data.frame(nodes)) refuse("nodes", " must be a data frame")
  parts <- parts_by_class(x, nodes, directed)
  if (!is.null(directed) && directed != parts$directed) {
    refuse("directed", " disagrees with the network, which says so itself")
  }
  size <- length(parts$labels)
  if (!is.null(nodes) && nrow(nodes) != size) {
    refuse("nodes", " has ", nrow(nodes), " rows, but the network has ", size, " nodes")
  }
  parts$attributes[names(nodes)] <- as.list(nodes)
  parts$attributes <- lapply(Filter(is_column_of(size), parts$attributes), attribute_values)
  parts$labels <- usable_labels(parts$labels)
  loops <- parts$edges[parts$edges[, 1] == parts$edges[, 2], 1]
  if (length(loops) > 0) {
    refuse("formula", ": node ", parts$labels[loops[1]], " has a loop, which the model cannot hold")
  }
  parts
}

# The nodes' numbers, unless each has a name of its own.
usable_labels <- function(labels) {
  labels <- as_utf8(as.character(labels))
  are_usable <- !anyDuplicated(labels) && !anyNA(labels) && all(nzchar(labels))
  if (are_usable) labels else as.character(seq_along(labels))
}

parts_by_class <- function(x, nodes, directed) {
  if (inherits(x, "network")) {
    parts_of_network(x)
  } else if (inherits(x, "igraph")) {
    parts_of_igraph(x)
  } else if (is.data.frame(x)) {
    parts_of_edge_list(x, nodes, isTRUE(directed))
  } else if (is.matrix(x) && (is.numeric(x) || is.logical(x))) {
    parts_of_matrix(x, directed)
  } else {
    refuse(
      "formula", " needs a network, an igraph, an adjacency matrix or a data frame of edges on ",
      "its left, not an object of class ", class(x)[1]
    )
  }
}

is_column_of <- function(size) function(x) is.atomic(x) && NCOL(x) == 1 && length(x) == size

# An empty text is a missing one.
attribute_values <- function(x) {
  if (is.factor(x) || is.character(x)) {
    return(as_utf8(replace(as.character(x), is.na(x), "")))
  }
  if (is.logical(x)) as.vector(x) else as.double(x)
}

dyad_rows <- function(from = numeric(), to = numeric()) cbind(as.double(from), as.double(to))

notice_repeats <- function(edges, directed) {
  if (!directed) edges <- cbind(pmin(edges[, 1], edges[, 2]), pmax(edges[, 1], edges[, 2]))
  repeats <- sum(duplicated(complex(real = edges[, 1], imaginary = edges[, 2])))
  if (repeats > 0) notice("repeated_edges", repeats, " edges repeat others, and count once")
}

parts_of_network <- function(x) {
  need_package("network", "to use a network object")
  if (network::is.hyper(x)) refuse("formula", ": a hypergraph is not a network of dyads")
  listed <- function(object) {
    rows <- network::as.matrix.network.edgelist(object)
    dyad_rows(rows[, 1], rows[, 2])
  }
  names <- setdiff(network::list.vertex.attributes(x), "na")
  first_mode <- as.double(network::get.network.attribute(x, "bipartite"))
  edges <- listed(x)
  if (network::is.multiplex(x)) notice_repeats(edges, network::is.directed(x))
  list(
    labels = network::network.vertex.names(x), edges = edges, directed = network::is.directed(x),
    first_mode = sum(first_mode),
    unknown = if (network::network.naedgecount(x) > 0) listed(is.na(x)) else dyad_rows(),
    attributes = lapply(stats::setNames(nm = names), network::get.vertex.attribute, x = x),
    graph_attributes = Filter(function(value) length(value) > 1, x$gal)
  )
}

# igraph has no unknown tie, so one whose weight is NA stands for it.
parts_of_igraph <- function(x) {
  need_package("igraph", "to use an igraph object")
  edges <- igraph::as_edgelist(x, names = FALSE)
  weights <- igraph::edge_attr(x, "weight")
  is_unknown <- seq_len(nrow(edges)) %in% which(is.na(weights))
  if (any(weights != 1, na.rm = TRUE)) {
    notice("ignored_weights", "every edge is a tie, whatever its weight")
  }
  notice_repeats(edges, igraph::is_directed(x))
  attributes <- igraph::vertex_attr(x)
  names <- attributes[["name"]]
  list(
    labels = if (is.null(names)) seq_len(igraph::vcount(x)) else names,
    edges = edges[!is_unknown, , drop = FALSE], unknown = edges[is_unknown, , drop = FALSE],
    directed = igraph::is_directed(x), first_mode = 0, attributes = attributes,
    mode_attribute = if (is.logical(attributes[["type"]])) "type",
    graph_attributes = igraph::graph_attr(x)
  )
}

# One that is not square is an incidence matrix, whose rows are the first mode.
parts_of_matrix <- function(x, directed) {
  first_mode <- if (nrow(x) == ncol(x)) 0 else nrow(x)
  if (!all(x %in% c(0, 1, NA))) refuse("formula", ": the network's matrix must hold 0, 1 or NA")
  is_symmetric <- first_mode > 0 || identical(unname(x), t(unname(x)))
  if (is.null(directed)) directed <- !is_symmetric
  if (!directed && !is_symmetric) refuse("directed", " is FALSE, but the matrix is not symmetric")
  listed <- function(cells) {
    at <- which(cells, arr.ind = TRUE)
    dyad_rows(at[, 1], first_mode + at[, 2])
  }
  list(
    labels = matrix_labels(x, first_mode), edges = listed(x == 1),
    unknown = listed(is.na(x)), directed = directed, first_mode = first_mode, attributes = list()
  )
}

matrix_labels <- function(x, first_mode) {
  labels <- if (first_mode > 0) c(rownames(x), colnames(x)) else rownames(x)
  if (first_mode == 0 && setequal(labels, colnames(x)) && !identical(labels, colnames(x))) {
    refuse("formula", ": the matrix has its rows and its columns in different orders")
  }
  size <- first_mode + ncol(x)
  if (length(labels) == size) labels else seq_len(size)
}

# The first column of `nodes` has the ids, and the first two of `x` each edge's ends.
parts_of_edge_list <- function(x, nodes, directed) {
  if (ncol(x) != 2 || length(nodes) == 0) {
    refuse(
      "formula", ": a data frame of edges needs just two columns, and `nodes`, whose first column ",
      "has the ids of all the nodes"
    )
  }
  ids <- nodes[[1]]
  if (anyDuplicated(ids)) refuse("nodes", " has the id ", ids[anyDuplicated(ids)], " twice")
  edges <- matrix(c(match_ids(x[[1]], ids, "nodes"), match_ids(x[[2]], ids, "nodes")), ncol = 2)
  notice_repeats(edges, directed)
  list(
    labels = ids, edges = edges, unknown = dyad_rows(), directed = directed, first_mode = 0,
    attributes = list()
  )
}

match_ids <- function(ends, ids, argument) {
  found <- match(ends, ids)
  lost <- which(is.na(found))
  if (length(lost) > 0) {
    refuse(argument, " has no id ", ends[lost[1]], ", which edge ", lost[1], " uses")
  }
  found
}

network_like_given <- function(model, drawn) {
  x <- model$given
  from <- position_among(drawn$from, model$data$labels)
  to <- position_among(drawn$to, model$data$labels)
  if (inherits(x, "network")) {
    network::delete.edges(x, network::valid.eids(x))
    if (length(from) > 0) network::add.edges(x, from, to)
    return(x)
  }
  if (inherits(x, "igraph")) {
    for (name in igraph::edge_attr_names(x)) x <- igraph::delete_edge_attr(x, name)
    return(igraph::add_edges(igraph::delete_edges(x, igraph::E(x)), rbind(from, to)))
  }
  if (is.data.frame(x)) {
    ids <- model$data$labels
    if (is.numeric(x[[1]])) ids <- as.double(ids)
    return(stats::setNames(data.frame(ids[from], ids[to]), names(x)))
  }
  x[] <- FALSE
  x[cbind(from, to - model$data$first_mode)] <- TRUE
  if (!model$data$directed && model$data$first_mode == 0) x[cbind(to, from)] <- TRUE
  x
}
