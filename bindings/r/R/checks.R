# What a model says of its data, before a fit and after it.

inspect_model <- function(x, theta = NULL, seed = NULL) {
  model <- if (inherits(x, "daavm_fit")) check_fit(x, "x")$model else x
  if (!inherits(model, "daavm_model")) refuse("x", " must be a daavm model or fit")
  if (!is.null(theta)) seed <- settle_seed(seed)
  found <- ask_about(model, "inspect", options = option_texts(list(theta = theta, seed = seed)))
  structure(
    list(
      parameters = found$names, facts = by_key(found$facts),
      statistics = stats::setNames(found$statistics, found$statistic_names),
      mple = if (!is.null(found$mple)) stats::setNames(found$mple, found$names),
      log_h = found$log_h, text = found$text
    ),
    class = "daavm_inspection"
  )
}

print.daavm_inspection <- function(x, ...) {
  cat(x$text)
  invisible(x)
}

model_check <- function(fit, threads = NULL, quiet = FALSE) {
  model <- check_fit(fit)$model
  # The programs print a network's goodness of fit only if asked, but here that is the question.
  if (model$family == "ergm" && !"gof" %in% names(model$options)) fit$model$options["gof"] <- "100"
  record <- review(list(fit), figures = TRUE, threads, quiet)
  long_tables <- by_key(record$long_tables, function(table) list2DF(by_key(table$value)))
  structure(
    c(
      list(
        facts = by_key(record$facts), remarks = record$remarks,
        tables = by_key(record$tables, frame_of_table),
        figures = c(record$check_figures, record$data_figures)
      ),
      long_tables
    ),
    class = "daavm_check"
  )
}

frame_of_table <- function(table) {
  values <- matrix(
    as.double(unlist(table$values)), length(table$rows), length(table$columns),
    byrow = TRUE, dimnames = list(NULL, table$columns)
  )
  structure(data.frame(name = table$rows, values, check.names = FALSE), title = table$title)
}

print.daavm_check <- function(x, rows = 15, ...) {
  for (key in names(x$facts)) cat(key, ": ", toString(format(x$facts[[key]])), "\n", sep = "")
  for (key in names(x$tables)) {
    table <- x$tables[[key]]
    cat("\n", attr(table, "title"), " ($tables$", key, ")\n", sep = "")
    print(utils::head(table, rows), digits = 4, row.names = FALSE)
    if (nrow(table) > rows) cat("and", nrow(table) - rows, "more rows\n")
  }
  cat(sprintf("\n%s\n", x$remarks), sep = "")
  cat("\nplot() draws", length(x$figures), "figures.\n")
  invisible(x)
}

plot.daavm_check <- function(x, which = seq_along(x$figures), ...) {
  if (!all(which %in% seq_along(x$figures))) {
    refuse("which", " must lie between 1 and ", length(x$figures))
  }
  most_a_page <- 4
  with_panels(grDevices::n2mfrow(max(1, min(length(which), most_a_page))), length(which), {
    for (figure in x$figures[which]) draw_figure(figure)
  })
  invisible(x)
}

report <- function(fit, file = tempfile("daavm-", fileext = ".html"), open = interactive(),
                   threads = NULL, quiet = FALSE) {
  if (!is_text(file) || !dir.exists(dirname(file)) || dir.exists(file)) {
    refuse("file", " must name a file in a folder that exists")
  }
  page <- review(list(check_fit(fit)), figures = TRUE, threads, quiet)$html
  writeBin(charToRaw(page), file)
  if (open) utils::browseURL(normalizePath(file))
  invisible(file)
}
