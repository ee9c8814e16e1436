# Draws the library's figures with R's graphics.

# 0 is the first of the palette, and -1 is black, for data.
figure_color <- function(number) {
  palette <- c(
    "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#999999"
  )
  ifelse(number < 0, "black", palette[number %% length(palette) + 1])
}

# Runs `drawing` with this `layout` of rows and columns, and asks before each later page.
with_panels <- function(layout, panels, drawing) {
  former <- graphics::par(mfrow = layout, mar = c(4, 4, 2, 1))
  asked <- grDevices::devAskNewPage(panels > prod(layout) && grDevices::dev.interactive())
  on.exit({
    graphics::par(former)
    grDevices::devAskNewPage(asked)
  })
  force(drawing)
}

draw_figure <- function(figure) {
  if (is.null(figure$raster)) draw_plot(figure) else draw_raster(figure$raster)
  graphics::title(figure$title, cex.main = 1)
  # A picture has no axes, so only its caption says how to read it.
  if (!is.null(figure$raster)) {
    caption <- paste(strwrap(figure$caption, 60), collapse = "\n")
    graphics::mtext(caption, side = 1, padj = 1, cex = 0.7)
  }
}

draw_raster <- function(raster) {
  cells <- matrix(replace(raster$cells, raster$cells < 0, NA), ncol = raster$columns, byrow = TRUE)
  colors <- if (raster$shades > 0) {
    grDevices::gray(seq(0, 1, length.out = raster$shades))
  } else {
    figure_color(seq_len(max(cells + 1, length(raster$labels), na.rm = TRUE)) - 1)
  }
  picture <- grDevices::as.raster(matrix(colors[cells + 1], nrow(cells)))
  graphics::plot(picture, interpolate = FALSE)
  if (raster$shades == 0 && length(raster$labels) > 0) {
    graphics::legend("topright", raster$labels, fill = colors, bg = "white", cex = 0.8)
  }
}

draw_plot <- function(figure) {
  span <- function(...) {
    values <- unlist(lapply(c(figure$series, figure$annotations), `[`, c(...)))
    if (any(is.finite(values))) range(values, finite = TRUE) else c(0, 1)
  }
  has_bars <- "bars" %in% vapply(figure$series, `[[`, "", "mark")
  has_names <- length(figure$x_names) > 0
  graphics::plot(
    span("x"), range(span("y", "y_high"), if (has_bars) 0),
    type = "n", xlab = figure$x_label, ylab = figure$y_label, axes = figure$axes != "none",
    asp = if (figure$axes == "free") NA else 1, xaxt = if (has_names) "n" else "s"
  )
  if (has_names) graphics::axis(1, seq_along(figure$x_names) - 1, figure$x_names)
  for (series in figure$series) draw_series(series)
  for (note in figure$annotations) graphics::text(note$x, note$y, note$labels, xpd = NA)
  named <- Filter(function(series) nzchar(series$label), figure$series)
  if (length(named) > 0) {
    graphics::legend(
      "topright", vapply(named, `[[`, "", "label"),
      fill = vapply(named, series_color, ""), border = NA, bty = "n", cex = 0.8
    )
  }
}

series_color <- function(series) {
  grDevices::adjustcolor(figure_color(series$color), if (series$mark == "band") 0.25 else 1)
}

draw_series <- function(series) {
  x <- series$x
  y <- series$y
  color <- series_color(series)
  odd <- seq_along(x) %% 2 == 1
  whole <- is.finite(y) & is.finite(series$y_high[seq_along(y)])
  switch(series$mark,
    line = graphics::lines(x, y, col = color),
    dashed = graphics::lines(x, y, col = color, lty = 2),
    points = graphics::points(x, y, col = color, pch = 20, cex = 0.7),
    bars = graphics::segments(x, 0, x, y, col = color, lwd = 4, lend = "butt"),
    segments = graphics::segments(x[odd], y[odd], x[!odd], y[!odd], col = "gray70"),
    band = graphics::polygon(
      c(x[whole], rev(x[whole])), c(y[whole], rev(series$y_high[whole])),
      col = color, border = NA
    )
  )
}
