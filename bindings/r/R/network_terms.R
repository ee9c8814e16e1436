# A network's formula as the text that the library reads, with each argument evaluated in the
# formula's environment. `network` is an environment, which gains the attributes and the dyad
# covariates that the arguments turn out to hold.

constraints_text <- function(constraints, network) {
  if (is.null(constraints) || is_text(constraints)) {
    return(constraints)
  }
  if (!inherits(constraints, "formula") || length(constraints) != 2) {
    refuse("constraints", " must be a one-sided formula, such as ~ bd(maxout = 5)")
  }
  if (identical(constraints[[2]], quote(.))) {
    return(NULL)
  }
  terms_text(constraints[[2]], environment(constraints), network, "constraints")
}

term_operators <- c("+", "-", "*", ":", "!", "(", "==", "!=", "<", ">", "<=", ">=")

terms_text <- function(terms, environment, network, argument) {
  if (!is.call(terms)) {
    return(deparse1(terms))
  }
  name <- deparse1(terms[[1]])
  parts <- as.list(terms)[-1]
  if (name %in% c(term_operators, "offset")) {
    texts <- vapply(parts, terms_text, "", environment, network, argument)
    return(operation_text(name, texts))
  }
  values <- lapply(parts, argument_value, environment, argument)
  if (name %in% c("edgecov", "dyadcov")) values <- covariate_arguments(values, parts, network)
  texts <- vapply(seq_along(values), function(i) {
    if (!inherits(values[[i]], "formula")) {
      return(value_text(values[[i]], name, argument))
    }
    holds_terms <- name == "F" || (name == "S" && i == 1)
    formula_text(values[[i]], name, holds_terms, network, argument)
  }, "")
  tags <- if (is.null(names(values))) character(length(values)) else names(values)
  paste0(name, "(", paste0(tags, ifelse(nzchar(tags), "=", ""), texts, collapse = ", "), ")")
}

operation_text <- function(name, texts) {
  if (name %in% c("(", "offset")) {
    return(paste0(if (name == "offset") name, "(", toString(texts), ")"))
  }
  gap <- if (name == ":") "" else " "
  if (length(texts) == 1) paste0(name, texts) else paste(texts[1], name, texts[2], sep = gap)
}

# LARGEST and SMALLEST mean something only once the levels are known, so they stay as written.
argument_value <- function(expression, environment, argument) {
  if (any(c("LARGEST", "SMALLEST") %in% all.names(expression))) {
    return(with_constants(expression, environment, keep = c("LARGEST", "SMALLEST")))
  }
  evaluate(expression, environment, argument)
}

value_text <- function(value, term, argument) {
  if (is.null(value) || is.language(value)) {
    return(deparse1(value))
  }
  if (!is.atomic(value)) {
    refuse(argument, ": ", term, "() cannot take an object of class ", class(value)[1])
  }
  text <- vector_text(if (is.factor(value)) as.character(value) else as.vector(value))
  if (inherits(value, "AsIs")) paste0("I(", text, ")") else text
}

vector_text <- function(x) {
  is_run <- is.numeric(x) && length(x) > 2 && isTRUE(all(diff(x) == 1))
  if (is_run) {
    return(paste0("(", paste(number_text(range(x)), collapse = "):("), ")"))
  }
  texts <- if (is.numeric(x)) number_text(x) else as.character(x)
  if (is.character(x)) texts <- sprintf("\"%s\"", gsub("([\"\\\\])", "\\\\\\1", as_utf8(x)))
  if (length(x) == 1) texts else paste0("c(", toString(texts), ")")
}

formula_text <- function(formula, term, holds_terms, network, argument) {
  environment <- environment(formula)
  right <- formula[[length(formula)]]
  if (holds_terms) {
    return(paste0("~", terms_text(right, environment, network, argument)))
  }
  if (term %in% c("S", "mm", "bd") || length(formula) == 3) {
    attributes(formula) <- NULL
    return(deparse1(with_constants(formula, environment, keep = names(network$attributes))))
  }
  # ergm names a computed attribute after its expression, without the blanks.
  name <- gsub("[[:space:]]", "", deparse1(right, backtick = FALSE))
  if (!(is.name(right) && deparse1(right) %in% names(network$attributes))) {
    add_computed(name, computed_attribute(right, environment, term, network, argument), network)
    return(vector_text(name))
  }
  vector_text(as.character(right))
}

# A term of one mode sees that mode's nodes alone, which matters to mean() and scale().
computed_attribute <- function(expression, environment, term, network, argument) {
  size <- length(network$labels)
  in_first <- seq_len(size) <= network$first_mode
  if (!is.null(network$mode_attribute)) in_first <- !network$attributes[[network$mode_attribute]]
  nodes <- seq_len(size)
  if (grepl("b[12]", term)) nodes <- which(in_first == grepl("b1", term))
  columns <- lapply(network$attributes, function(x) {
    if (is.character(x)) replace(x, !nzchar(x), NA)[nodes] else x[nodes]
  })
  values <- evaluate(expression, environment, argument, data = columns)
  if (!is_column_of(length(nodes))(values)) {
    refuse(argument, ": ~", deparse1(expression), " must give one value for each node")
  }
  attribute_values(values[match(seq_len(size), nodes)])
}

# The two modes' terms may compute the same expression, each for its own nodes.
add_computed <- function(name, values, network) {
  former <- network$attributes[[name]]
  is_missing <- if (is.character(values)) !nzchar(values) else is.na(values)
  if (!is.null(former)) values[is_missing] <- former[is_missing]
  network$attributes[[name]] <- values
}

# `expression` with the value of each name that stands for a plain vector, but for those in `keep`.
with_constants <- function(expression, environment, keep) {
  names <- setdiff(all.vars(expression), keep)
  values <- mget(names, environment, ifnotfound = list(NULL), inherits = TRUE)
  values <- lapply(Filter(function(x) is.atomic(x) && length(x) > 0, values), function(x) {
    str2lang(vector_text(if (is.factor(x)) as.character(x) else as.vector(x)))
  })
  do.call(substitute, list(expression, values))
}

# As in ergm, the covariate is a matrix, a network, or the name of one that the network holds.
covariate_arguments <- function(values, parts, network) {
  tags <- if (is.null(names(values))) character(length(values)) else names(values)
  tags[!nzchar(tags)] <- setdiff(c("x", "attrname"), tags)[seq_len(sum(!nzchar(tags)))]
  if (!"x" %in% tags) refuse("formula", ": edgecov() and dyadcov() need a matrix")
  x <- values[[match("x", tags)]]
  attribute <- values[match("attrname", tags)][[1]]
  name <- if (is_text(x)) x else deparse1(parts[[match("x", tags)]])
  if (is_text(x)) x <- network$graph_attributes[[x]]
  if (inherits(x, "network")) x <- network::as.matrix.network.adjacency(x, attribute)
  if (is_text(attribute)) name <- attribute
  rows <- covariate_rows(if (inherits(x, c("dist", "Matrix"))) as.matrix(x) else x, name, network)
  if (!is.null(network$covariates[[name]]) && !identical(network$covariates[[name]], rows)) {
    refuse("formula", " has two different dyad covariates called ", name)
  }
  network$covariates[[name]] <- rows
  list(name)
}

# A row of two nodes and a value, for each dyad whose value is not zero.
covariate_rows <- function(x, name, network) {
  size <- length(network$labels)
  first_mode <- network$first_mode
  shape <- if (first_mode > 0 && !identical(nrow(x), size)) first_mode else size
  shape <- c(shape, if (shape == size) size else size - first_mode)
  if (!is.matrix(x) || is.character(x) || any(dim(x) != shape)) {
    refuse("formula", ": ", name, " must be a ", shape[1], " by ", shape[2], " matrix of numbers")
  }
  if (setequal(rownames(x), network$labels) && any(rownames(x) != network$labels)) {
    refuse("formula", ": the covariate ", name, " has the nodes in another order than the network")
  }
  at <- which(is.na(x) | x != 0, arr.ind = TRUE)
  cbind(dyad_rows(at[, 1], size - ncol(x) + at[, 2]), as.double(x[at]))
}
