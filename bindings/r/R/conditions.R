# Errors, warnings and notices, as conditions whose classes a caller can catch.

condition <- function(classes, message, ...) {
  structure(list(message = message, call = NULL, ...), class = c(classes, "condition"))
}

fail <- function(class, message, ...) {
  stop(condition(unique(c(class, "daavm_error", "error")), message, ...))
}

# `argument` is the one to blame, and the message begins with it.
refuse <- function(argument, ...) {
  fail("daavm_input_error", paste0("`", argument, "`", ...), arguments = argument)
}

warn <- function(code, message) {
  warning(condition(c(code, "daavm_warning", "warning"), in_rows(message), code = code))
}

notice <- function(code, ...) {
  text <- paste0("Notice [", code, "]: ", in_rows(paste0(...)), "\n")
  message(condition(c(code, "daavm_notice", "message"), text, code = code))
}

# The library's readers count the rows of an argument as lines.
in_rows <- function(message) {
  is_of_table <- grepl("`(cases|labels|graph)`, line ", message)
  if (is_of_table) gsub("\\bline ([0-9]+)", "row \\1", message) else message
}

# Runs `code`, which works out the user's `subject`, and blames `argument` if that fails.
blaming <- function(argument, subject, code) {
  withCallingHandlers(code, error = function(error) {
    refuse(argument, ": cannot evaluate ", subject, ": ", conditionMessage(error))
  })
}

evaluate <- function(expression, environment, argument, data = environment) {
  blaming(argument, deparse1(expression), eval(expression, data, environment))
}

need_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    fail("daavm_input_error", paste0("install the package ", package, " ", purpose))
  }
}
