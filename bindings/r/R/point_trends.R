# A pattern's trend as the text that the library reads, with a raster for each image that it names.

trend_operators <- c("+", "-", "*", ":", "^", "(")

trend_parts <- function(trend, scope, pattern) {
  trend <- without_marks(trend, pattern)
  if (is.null(trend) || identical(trend, 1)) {
    return(NULL)
  }
  variables <- setdiff(all.vars(trend), c("x", "y"))
  values <- lapply(stats::setNames(nm = variables), function(name) {
    evaluate(as.name(name), scope, "formula")
  })
  is_constant <- vapply(values, function(value) is.numeric(value) && length(value) == 1, NA)
  images <- Map(image_of, values[!is_constant], variables[!is_constant], list(pattern))
  factors <- Filter(function(image) is.factor(image$v) || is.logical(image$v), images)
  indicators <- Map(indicator_images, factors, names(factors))
  trend <- with_indicators(trend, lapply(indicators, names))
  trend <- with_constants(trend, scope, keep = setdiff(all.vars(trend), variables[is_constant]))
  images <- c(images, unlist(unname(indicators), recursive = FALSE))
  images <- images[intersect(names(images), all.vars(trend))]
  for (name in names(Filter(function(image) is.factor(image$v), images))) {
    refuse("formula", ": the factor ", name, " can be a term, but not an argument of a function")
  }
  list(
    text = paste0("~", deparse1(trend)),
    covariates = lapply(images, raster_of, pattern)
  )
}

# Each type always has its own beta, so the main effect of the marks is left out.
without_marks <- function(trend, pattern) {
  if (!"marks" %in% all.vars(trend)) {
    return(trend)
  }
  if (is.null(pattern$types)) refuse("formula", " uses marks, but the points have none")
  if (identical(trend, quote(marks))) {
    return(NULL)
  }
  if (!identical(trend[[1]], quote(`+`))) {
    refuse("formula", ": all types share one trend, so marks can only be a term by itself")
  }
  kept <- Filter(Negate(is.null), lapply(as.list(trend)[-1], without_marks, pattern))
  Reduce(function(left, right) call("+", left, right), kept)
}

image_of <- function(value, name, pattern) {
  if (inherits(value, "im")) {
    return(value)
  }
  if (!inherits(value, c("function", "owin", "tess")) || is.null(pattern$frame)) {
    refuse("formula", ": ", name, " must be an im, an owin, a tess, a function or a number")
  }
  need_package("spatstat.geom", "to make an image of a covariate")
  pixels <- 512
  notice("rasterised_covariate", name, " is taken at ", pixels, " by ", pixels, " pixels")
  frame <- spatstat.geom::owin(pattern$frame[1:2], pattern$frame[3:4])
  at_pixels <- value
  if (inherits(value, "owin")) at_pixels <- function(x, y) spatstat.geom::inside.owin(x, y, value)
  blaming("formula", name, spatstat.geom::as.im(at_pixels, W = frame, dimyx = pixels))
}

# One for each level but the first, under the name that R gives its coefficient.
indicator_images <- function(image, name) {
  levels <- if (is.factor(image$v)) levels(image$v) else c("FALSE", "TRUE")
  if (length(levels) < 2) refuse("formula", ": the factor ", name, " has only one level")
  indicators <- lapply(levels[-1], function(level) {
    image$v <- matrix(as.double(as.character(image$v) == level), image$dim[1])
    image
  })
  stats::setNames(indicators, paste0(name, levels[-1]))
}

# Puts the sum of a factor's indicators wherever the factor is a term.
with_indicators <- function(trend, indicators) {
  if (is.name(trend) && as.character(trend) %in% names(indicators)) {
    parts <- lapply(indicators[[as.character(trend)]], as.name)
    return(call("(", Reduce(function(left, right) call("+", left, right), parts)))
  }
  if (is.call(trend) && deparse1(trend[[1]]) %in% trend_operators) {
    trend[-1] <- lapply(trend[-1], with_indicators, indicators)
  }
  trend
}

raster_of <- function(image, pattern) {
  values <- matrix(as.double(image$v), image$dim[1])
  corner <- c(image$xrange[1], image$yrange[1])
  cell <- c(image$xstep, image$ystep)
  if (is.list(pattern$window)) {
    overhang <- (c(image$xrange, image$yrange) - pattern$frame) * c(1, -1)
    if (any(overhang > 0)) {
      values <- with_margin(values)
      corner <- corner - cell
    }
    values <- with_rim(values)
  }
  list(
    values = values[rev(seq_len(nrow(values))), , drop = FALSE], left = corner[1],
    bottom = corner[2], cell_width = cell[1], cell_height = cell[2]
  )
}

with_margin <- function(values) rbind(NA, cbind(NA, values, NA), NA)

# An image leaves out a pixel whose centre is outside its polygon, though part of the pixel may be
# inside. So an NA pixel beside a known one takes that one's value.
with_rim <- function(values) {
  rows <- seq_len(nrow(values))
  columns <- seq_len(ncol(values))
  padded <- with_margin(values)
  steps <- list(c(0, 1), c(2, 1), c(1, 0), c(1, 2), c(0, 0), c(0, 2), c(2, 0), c(2, 2))
  for (step in steps) {
    gaps <- is.na(values)
    values[gaps] <- padded[rows + step[1], columns + step[2], drop = FALSE][gaps]
  }
  values
}
