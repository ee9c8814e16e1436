#pragma once

#include "session.h"

// What R can ask for. `call` is a list with the `model` (its `family`, `data` and `options`), the
// verb's own `options` as named texts, and whatever else the verb names here.

namespace daavm::r {

/// The rows of the option table: the `family`'s, and then those of `fit`.
cpp11::sexp list_options(SEXP call, Session& session);

cpp11::sexp run_fit(SEXP call, Session& session);

/// Merges the stored `runs`, which messages call by their `names`, and checks the model again. With
/// `figures`, it makes a report too, under `title` and `command`.
cpp11::sexp review_fit(SEXP call, Session& session);

cpp11::sexp run_inspect(SEXP call, Session& session);

/// A list with a text for each draw, and their statistics. Each of `thetas` starts from the data.
cpp11::sexp run_simulate(SEXP call, Session& session);

/// The `name` and `text` of the model file or shipped model at `source`.
cpp11::sexp find_model(SEXP call, Session& session);

/// The text of the shipped model `name`, or with no name a line about each.
cpp11::sexp show_shipped_model(SEXP call, Session& session);

}  // namespace daavm::r
