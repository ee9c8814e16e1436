# Point patterns, windows and interactions from spatstat.

model_points <- function(formula, interaction = NULL, data = NULL, window = NULL, ...) {
  has_formula <- inherits(formula, "formula")
  if (has_formula && length(formula) != 3) {
    refuse("formula", " needs a point pattern on its left, as in trees ~ x + y")
  }
  check_covariates(data, ...names())
  scope <- if (has_formula) list2env(as.list(unclass(data)), parent = environment(formula))
  given <- if (has_formula) evaluate(formula[[2]], scope, "formula") else formula
  parts <- pattern_parts(given, window)
  trend <- if (has_formula) trend_parts(formula[[3]], scope, parts)
  parts$covariates <- trend$covariates
  options <- c(interaction_options(interaction, parts, ...names()), trend = trend$text, list(...))
  new_model("points", parts, options, given)
}

# ppm takes them by either name.
check_covariates <- function(data, other_options) {
  if ("covariates" %in% other_options) refuse("data", " takes the covariates, not `covariates`")
  if (!is.null(data) && !is.list(data)) refuse("data", " must be a named list of images")
}

# What src/points.cpp reads, and the window's `frame`, as its x range and then its y range.
pattern_parts <- function(x, window) {
  if (inherits(x, "ppp")) {
    if (!is.null(window)) refuse("window", " is only for a data frame; a ppp has its own")
    window <- x$window
  } else if (!is.data.frame(x) || !is.numeric(x[["x"]]) || !is.numeric(x[["y"]])) {
    refuse("formula", " needs a ppp, or a data frame with the columns x and y, on its left")
  }
  parts <- c(list(points = cbind(as.double(x[["x"]]), as.double(x[["y"]]))), window_parts(window))
  c(parts, mark_parts(x[["marks"]]))
}

mark_parts <- function(marks) {
  if (is.null(marks)) {
    return(NULL)
  }
  if (!(is.factor(marks) || is.character(marks)) || anyNA(marks)) {
    refuse("formula", ": marks must be a factor of types, with no NA; otherwise use unmark()")
  }
  list(marks = as_utf8(as.character(marks)), types = as_utf8(levels(as.factor(marks))))
}

window_parts <- function(window) {
  if (is_text(window)) {
    return(list(window = window))
  }
  frame <- if (inherits(window, "owin")) c(window$xrange, window$yrange) else window
  if (!is.numeric(frame) || length(frame) != 4) {
    refuse("window", " must be an owin, c(x0, x1, y0, y1), or a text such as \"disc:0,0,1\"")
  }
  frame <- as.double(frame)
  if (!inherits(window, "owin") || window$type == "rectangle") {
    return(list(window = paste0("rect:", paste(number_text(frame), collapse = ",")), frame = frame))
  }
  if (window$type == "mask") {
    need_package("spatstat.geom", "to use a mask as a window")
    window <- spatstat.geom::as.polygonal(window)
  }
  list(window = lapply(unname(window$bdry), function(ring) cbind(ring$x, ring$y)), frame = frame)
}

interaction_options <- function(interaction, parts, other_options) {
  if (is.null(interaction)) {
    return(if (!"model" %in% other_options) list(model = "poisson"))
  }
  if (is_text(interaction)) {
    return(list(model = interaction))
  }
  if (!inherits(interaction, "interact")) {
    refuse("interaction", " must be one of spatstat's, such as Strauss(5), or a model's name")
  }
  given <- interaction$par
  by_pair <- function(radii) radii_by_pair(radii, given$types, parts$types)
  options <- switch(interaction$creator,
    Poisson = list(model = "poisson"),
    Strauss = list(model = "strauss", radius = given$r),
    PairPiece = list(model = "strauss", steps = given$r),
    StraussHard = list(model = "strauss-hard", radius = given$r, hard_core = given$hc),
    Hardcore = list(model = "hard-core", hard_core = given$hc),
    Geyer = list(model = "geyer", radius = given$r, saturation = given$sat),
    AreaInter = list(model = "area", radius = given$r),
    MultiStrauss = list(model = "strauss", radius = by_pair(given$radii)),
    MultiHard = list(model = "hard-core", hard_core = by_pair(given$hradii)),
    MultiStraussHard = list(
      model = "strauss-hard", radius = by_pair(given$iradii), hard_core = by_pair(given$hradii)
    ),
    refuse(
      "interaction", ": daavm has no ", interaction$creator, "(). It has Poisson, Strauss, ",
      "StraussHard, Hardcore, Geyer, AreaInter, PairPiece, MultiStrauss, MultiHard and ",
      "MultiStraussHard"
    )
  )
  if (anyNA(options$hard_core)) options$hard_core <- estimated_hard_core(parts$points)
  if (!is.null(parts$types) && interaction$creator %in% c("Strauss", "StraussHard", "PairPiece")) {
    notice("gamma_by_type", "each pair of types has its own gamma; for one gamma, use unmark()")
  }
  options
}

# One for each pair of types, in the order A.A, A.B, B.B, or just one if they are all the same.
radii_by_pair <- function(radii, own_types, types) {
  if (is.null(types)) refuse("interaction", " is for types, but the points have no marks")
  if (!is.matrix(radii) || any(dim(radii) != length(types))) {
    refuse("interaction", " needs matrices of radii, with a row and a column for each type")
  }
  if (is.null(own_types)) own_types <- rownames(radii)
  if (!is.null(own_types)) {
    order <- match(types, as.character(own_types))
    if (anyNA(order)) refuse("interaction", " must have the types ", toString(types))
    radii <- radii[order, order, drop = FALSE]
  }
  pairs <- radii[lower.tri(radii, diag = TRUE)]
  pairs[is.na(pairs)] <- 0
  if (all(pairs == pairs[1])) pairs[1] else pairs
}

# As spatstat defines it: the least distance between points, times n / (n + 1).
estimated_hard_core <- function(points) {
  need_package("spatstat.geom", "to estimate a hard core")
  count <- nrow(points)
  if (count < 2) refuse("interaction", " needs its hard core, since there are too few points")
  hard_core <- min(spatstat.geom::nndist(points)) * count / (count + 1)
  notice("estimated_hard_core", "the hard core is fixed at its estimate, ", signif(hard_core, 6))
  hard_core
}

pattern_like_given <- function(model, drawn) {
  x <- model$given
  points <- data.frame(x = as.double(drawn$x), y = as.double(drawn$y))
  types <- model$data$types
  if (!is.null(types)) points$marks <- factor(types[position_among(drawn[[3]], types)], types)
  if (!inherits(x, "ppp")) {
    return(points)
  }
  need_package("spatstat.geom", "to simulate a ppp")
  spatstat.geom::ppp(points$x, points$y, window = x$window, marks = points$marks, check = FALSE)
}
