# Lattices from matrices, arrays, images, lists of slides and tables of sites.

model_potts <- function(labels, colors = NULL, field = NULL, data = NULL, graph = NULL, ...) {
  options <- list(...)
  names(options) <- chartr(".", "_", names(options))
  columns <- options[intersect(names(options), site_column_options)]
  options <- options[setdiff(names(options), site_column_options)]
  if (is.logical(options$hidden)) options$hidden <- if (isTRUE(options$hidden)) "normal"
  is_hidden <- identical(options$hidden, "normal")
  if ((is_hidden || !is.null(colors)) && !is_count(colors)) {
    refuse("colors", " must be a whole number: that of the colours, or of the hidden classes")
  }

  layout <- site_layout(labels, columns, all.vars(field), is_hidden, !is.null(graph), options)
  if (!is.null(layout$places$z) && is.null(options$neighbours)) options$neighbours <- 6
  values <- if (is_hidden) band_parts(layout) else label_parts(layout, colors)
  sites <- c(list(site = seq_along(values$columns[[1]])), layout$places, values$columns)
  is_seen <- Reduce(`|`, lapply(values$columns, Negate(is.na)))
  is_used <- is_seen | identical(options$missing, "unknown")
  parts <- list(
    sites = sites, levels = values$names, bands = values$bands,
    graph = graph_edges(graph, layout$ids), field = field_parts(field, data, layout, is_used),
    level_values = values$levels, value_columns = layout$value_columns
  )
  options$colors <- if (is_hidden) colors else length(values$names)
  new_model("potts", parts, options, labels)
}

site_column_options <- c(
  "x_column", "y_column", "z_column", "slide_column", "id_column", "label_column", "band"
)

# The sites' `places`, their `values` in each band, their `ids`, and the `shape` that a covariate
# must have, in the order of as.vector(). A table's other `columns` may be covariates.
site_layout <- function(x, columns, covariates, is_hidden, has_graph, options) {
  if (is.data.frame(x)) {
    return(table_layout(x, columns, covariates, has_graph))
  }
  if (length(columns) > 0) refuse(names(columns)[1], " needs a data frame as `labels`")
  if (has_graph) {
    if (!is.atomic(x)) refuse("labels", " must be a vector or a data frame, with `graph`")
    values <- if (is_hidden && is.matrix(x)) as.list(as.data.frame(x)) else list(value = x)
    ids <- if (is.null(names(x))) seq_along(values[[1]]) else names(x)
    return(list(values = values, ids = ids, shape = list(length(ids))))
  }
  is_volume <- !is_hidden || isTRUE(options$neighbours %in% c(6, 26))
  slides <- lapply(slides_of(x), slide_layout, is_hidden, is_volume)
  joined <- function(part) do.call(Map, c(list(c), lapply(slides, `[[`, part)))
  if (length(unique(lapply(slides, function(one) names(c(one$places, one$values))))) > 1) {
    refuse("labels", ": all slides must have the same dimensions and bands")
  }
  shape <- lapply(slides, `[[`, "shape")
  slide <- if (length(slides) > 1) list(slide = rep(seq_along(slides), vapply(shape, prod, 1)))
  list(places = c(joined("places"), slide), values = joined("values"), shape = shape)
}

# A list of arrays. An image's first row has the least y.
slides_of <- function(x) {
  if (inherits(x, "im")) x <- x$v
  if (!is.list(x)) {
    return(list(x))
  }
  if (length(x) == 0) refuse("labels", " is an empty list")
  lapply(unname(unclass(x)), function(slide) if (inherits(slide, "im")) slide$v else slide)
}

# With measurements, a dimension past those of the lattice holds the bands.
slide_layout <- function(x, is_hidden, is_volume) {
  rank <- if (is_volume) 3 else 2
  if (!is.atomic(x) || length(x) == 0 || !length(dim(x)) %in% 2:(rank + is_hidden)) {
    refuse("labels", " must be a matrix, an array, an im, a list of these, or a data frame")
  }
  shape <- utils::head(dim(x), rank)
  index <- arrayInd(seq_len(prod(shape)), shape)
  places <- list(x = index[, 2], y = index[, 1])
  if (length(shape) == 3) places$z <- index[, 3]
  count <- length(x) / prod(shape)
  bands <- if (count > 1) dimnames(x)[[rank + 1]] else "value"
  if (is.null(bands)) bands <- paste0("band", seq_len(count))
  values <- lapply(seq_len(count) - 1, function(band) x[band * prod(shape) + seq_len(prod(shape))])
  list(places = places, values = stats::setNames(values, bands), shape = shape)
}

table_layout <- function(x, columns, covariates, has_graph) {
  find <- function(option, usual = NULL) {
    chosen <- columns[[option]]
    if (!all(chosen %in% names(x))) refuse(option, " must be among ", toString(names(x)))
    if (is.null(chosen)) utils::head(intersect(usual, names(x)), 1) else chosen
  }
  places <- c(
    x = find("x_column", c("x", "col", "column")), y = find("y_column", c("y", "row")),
    z = find("z_column"), slide = find("slide_column")
  )
  if (!has_graph && !all(c("x", "y") %in% names(places))) {
    refuse("labels", " needs the columns x and y, or else `x_column` and `y_column`, or `graph`")
  }
  id <- find("id_column", "id")
  chosen <- c(find("band"), find("label_column"))
  if (length(chosen) == 0) chosen <- find("label_column", "label")
  if (length(chosen) == 0) {
    chosen <- setdiff(names(x), c(places, id, covariates))
    if (length(chosen) != 1) refuse("label_column", " must name one of ", toString(names(x)))
  }
  list(
    places = lapply(places, function(name) attribute_values(x[[name]])),
    values = as.list(x[chosen]), ids = if (length(id) > 0) x[[id]] else seq_len(nrow(x)),
    shape = list(nrow(x)), columns = x, value_columns = chosen
  )
}

# A factor's levels keep their order. Colours that never occur take the first unused numbers.
label_parts <- function(layout, colors) {
  if (length(layout$values) > 1) refuse("band", " needs `hidden`")
  x <- layout$values[[1]]
  seen <- if (is.factor(x)) levels(droplevels(x)) else sort(unique(c(x)))
  levels <- if (is.factor(x) && !isTRUE(colors < nlevels(x))) levels(x) else seen
  if (is.null(colors)) colors <- max(2, length(levels))
  most <- 255
  if (length(levels) > min(colors, most)) {
    refuse(
      "labels", " has ", length(levels), " different values, but `colors` allows ",
      min(colors, most), "; if they are measurements, use `hidden = TRUE`"
    )
  }
  if (colors > most) refuse("colors", " can be at most ", most)
  unused <- colors - length(levels)
  if (is.logical(x) && colors == 2) {
    levels <- c(FALSE, TRUE)
  } else if (unused > 0) {
    levels <- c(levels, setdiff(seq_len(colors + length(levels)), levels)[seq_len(unused)])
  }
  if (is.numeric(x)) levels <- sort(levels)
  list(
    columns = list(label = match(x, levels)), levels = levels,
    names = if (is.numeric(levels)) number_text(levels) else as_utf8(as.character(levels))
  )
}

band_parts <- function(layout) {
  bands <- layout$values
  if (!all(vapply(bands, function(x) is.numeric(x) && !any(is.infinite(x)), NA))) {
    refuse("labels", " must hold finite numbers or NA, with `hidden`")
  }
  taken <- c("site", "x", "y", "z", "slide", "label")
  names(bands) <- make.unique(c(taken, chartr("=", "_", names(bands))))[-seq_along(taken)]
  list(columns = lapply(bands, as.double), bands = names(bands))
}

lattice_like_given <- function(model, drawn) {
  data <- model$data
  x <- model$given
  by_site <- match(data$sites$site, as.double(drawn$site))
  values <- if (is.null(data$bands)) {
    list(data$level_values[position_among(drawn$label, data$levels)])
  } else {
    lapply(utils::tail(as.list(drawn), length(data$bands)), as.double)
  }
  values <- lapply(values, `[`, by_site)
  if (is.data.frame(x)) {
    x[data$value_columns] <- Map(refilled, x[data$value_columns], values)
    return(x)
  }
  if (!is.list(x) || inherits(x, "im")) {
    return(refilled(x, unlist(values)))
  }
  slide <- if (is.null(data$sites$slide)) 1 else data$sites$slide
  x[] <- lapply(seq_along(x), function(i) refilled(x[[i]], unlist(lapply(values, `[`, slide == i))))
  x
}

refilled <- function(x, values) {
  if (inherits(x, "im")) {
    x$v <- refilled(x$v, values)
    return(x)
  }
  if (is.factor(x)) levels(x) <- union(levels(x), values[!is.na(values)])
  x[] <- values
  x
}
