# R's arguments as the texts of the library's option table.

fit_options <- function(family = c("ergm", "points", "potts", "compartments", "own")) {
  frame_of_rows(ask_library("options", family = match.arg(family)))
}

# The shortest of R's spellings that loses nothing.
number_text <- function(x) {
  x <- as.double(x)
  text <- sprintf("%.15g", x)
  rounded <- which(is.finite(x))
  rounded <- rounded[as.double(text[rounded]) != x[rounded]]
  replace(text, rounded, sprintf("%.17g", x[rounded]))
}

option_text <- function(value, name) {
  if (!is.atomic(value) || length(value) == 0 || anyNA(value)) {
    refuse(name, " must be a number, a text, TRUE or FALSE, and not NA")
  }
  text <- if (is.numeric(value)) number_text(value) else as.character(value)
  if (name %in% c("start", "theta") && !is.null(names(value))) {
    text <- paste0(names(value), "=", text)
  }
  paste(text, collapse = ",")
}

# A NULL is left out, and a dot in a name is an underscore, as in `offset.coef`.
option_texts <- function(options) {
  if (length(options) > 0 && (is.null(names(options)) || !all(nzchar(names(options))))) {
    refuse("...", " takes only named options; fit_options() lists them")
  }
  options <- Filter(Negate(is.null), options)
  keys <- chartr(".", "_", as.character(names(options)))
  if (anyDuplicated(keys)) refuse(keys[anyDuplicated(keys)], " is given twice")
  texts <- vapply(seq_along(options), function(i) option_text(options[[i]], keys[i]), "")
  stats::setNames(texts, keys)
}

prior_texts <- function(prior) {
  if (length(prior) == 0) {
    return(character())
  }
  if (length(prior) == 1 && is.null(names(prior))) names(prior) <- "all"
  are_laws <- all(vapply(prior, is_text, NA))
  if (!are_laws || is.null(names(prior)) || !all(nzchar(names(prior)))) {
    refuse("prior", " must be a named list of laws, such as list(edges = \"normal(0, 2)\")")
  }
  stats::setNames(paste0(names(prior), "=", unlist(prior)), rep("prior", length(prior)))
}

is_text <- function(x) is.character(x) && length(x) == 1 && !is.na(x)

# A byte that is no character is spelt out, as <ff>. Not every R does that by itself.
as_utf8 <- function(x) iconv(enc2utf8(x), "UTF-8", "UTF-8", sub = "byte")

is_count <- function(x) is.numeric(x) && length(x) == 1 && isTRUE(x >= 1 && x == round(x))

# Drawn from R's generator, so that set.seed() fixes it.
settle_seed <- function(seed) if (is.null(seed)) sample.int(.Machine$integer.max, 1) else seed

# 0 is one for each core.
settle_threads <- function(threads) if (is.null(threads)) getOption("mc.cores", 0) else threads
