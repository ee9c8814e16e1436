# The one way into the C++ library. src/verbs.h says what each verb takes.

ask_library <- function(verb, ..., listener = new_listener()) {
  outcome <- .Call(C_answer, verb, list(...), listener)
  if (!is.null(outcome$failure)) {
    fail(outcome$failure, in_rows(outcome$message), arguments = outcome$arguments)
  }
  outcome$value
}

# What the library may call while it works.
new_listener <- function(quiet = TRUE) {
  warned <- character()
  can_redraw <- interactive() || isatty(stderr())
  list(
    columns = if (can_redraw) getOption("width", 80) else 0,
    show = function(text) {
      # Not every console knows the code that wipes a line.
      wipe <- paste0("\r", strrep(" ", getOption("width", 80) - 1), "\r")
      text <- gsub("\r\033[K", wipe, text, fixed = TRUE)
      if (!quiet) message(condition(c("daavm_progress", "message"), text))
    },
    tell = notice,
    # It is of use only now, so R must not hold it back until the fit is over.
    warn = function(code, message) {
      if (code %in% warned) {
        return()
      }
      warned <<- c(warned, code)
      if (getOption("warn") == 0) {
        former <- options(warn = 1)
        on.exit(options(former))
      }
      warn(code, message)
    },
    warned = function() warned
  )
}

# The library gives named things as a list of keys and values.
by_key <- function(pairs, value = function(pair) pair$value) {
  stats::setNames(lapply(pairs, value), vapply(pairs, `[[`, "", "key"))
}

# A data frame from a list of rows, each a named list.
frame_of_rows <- function(rows) {
  columns <- stats::setNames(nm = names(rows[[1]]))
  list2DF(lapply(columns, function(column) unlist(lapply(rows, `[[`, column))))
}
