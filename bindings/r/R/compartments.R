# Case series from data frames, vectors and time series, and the model that they are to fit.

model_compartments <- function(cases, model = NULL, ...) {
  data <- list(cases = series_columns(cases))
  options <- list(...)
  if (!is.null(model)) {
    found <- model_file(model)
    data <- c(data, model_name = found$name, model_text = found$text)
    options <- c(model = found$name, options)
  }
  new_model("compartments", data, options, cases)
}

shipped_model <- function(name = NULL) {
  if (!is.null(name) && !is_text(name)) refuse("name", " must be one name, such as \"seir\"")
  text <- ask_library("shipped_model", name = if (is.null(name)) "" else name)
  structure(text, class = "daavm_text")
}

print.daavm_text <- function(x, ...) {
  cat(x)
  invisible(x)
}

# The fit keeps the text, so that it does not depend on the file later.
model_file <- function(model) {
  if (!is.character(model) || length(model) == 0 || anyNA(model)) {
    refuse("model", " must be a file, the name of a shipped model, or a model's text")
  }
  if (length(model) > 1 || grepl("\n", model, fixed = TRUE)) {
    return(list(name = "`model`", text = paste(as_utf8(model), collapse = "\n")))
  }
  ask_library("find_model", source = path.expand(model))
}

# A vector of counts has no name, so that it serves a model's one series whatever that is called.
series_columns <- function(cases) {
  if (inherits(cases, c("Date", "POSIXt"))) cases <- data.frame(date = cases)
  if (is.matrix(cases)) cases <- as.data.frame(cases)
  if (is.numeric(cases)) {
    return(list(as.double(cases)))
  }
  if (!is.data.frame(cases)) {
    refuse("cases", " must be a data frame, a vector of counts, a ts, or the dates of the cases")
  }
  is_plain <- vapply(cases, function(x) inherits(x, "POSIXt") || is_column_of(nrow(cases))(x), NA)
  lapply(as.list(cases)[is_plain], function(x) {
    attribute_values(if (inherits(x, c("Date", "POSIXt"))) format(x, "%Y-%m-%d") else x)
  })
}

series_like_given <- function(model, drawn) {
  x <- model$given
  drawn[] <- lapply(drawn, as.double)
  if (NROW(x) != nrow(drawn)) {
    return(drawn)
  }
  if (is.numeric(x) && !is.matrix(x)) {
    x[] <- drawn[[2]]
    return(x)
  }
  dates <- if (is.data.frame(x)) Filter(function(column) inherits(column, "Date"), x)
  if (length(dates) == 1 && !anyDuplicated(dates[[1]])) {
    drawn[[1]] <- sort(dates[[1]])
    names(drawn)[1] <- names(dates)
  }
  drawn
}
