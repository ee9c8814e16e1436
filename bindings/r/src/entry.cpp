// The one function that R calls, and the one place where exceptions become R's errors.

#define CPP11_PARTIAL
#include <R_ext/Visibility.h>

#include <map>
#include <new>

#include "verbs.h"

// It needs the rest of cpp11 first.
#include <cpp11/declarations.hpp>

namespace daavm::r {
namespace {

using cpp11::literals::operator""_nm;

/// R signals it, as a condition of this class.
cpp11::sexp r_failure(const char* kind, const std::string& message) {
  return r_list({"failure"_nm = kind, "message"_nm = services::worded(message, argument_of),
                 "arguments"_nm = services::blamed_options(message)});
}

cpp11::sexp outcome_of(const std::string& verb, SEXP call, Session& session) {
  const std::map<std::string, cpp11::sexp (*)(SEXP, Session&)> verbs{
      {"options", list_options},
      {"fit", run_fit},
      {"review", review_fit},
      {"inspect", run_inspect},
      {"simulate", run_simulate},
      {"find_model", find_model},
      {"shipped_model", show_shipped_model}};
  try {
    return r_list({"value"_nm = verbs.at(verb)(call, session)});
  } catch (const cpp11::unwind_exception&) {
    throw;
  } catch (const Interrupted&) {
    return R_NilValue;  // The session holds R's jump.
  } catch (const InputError& error) {
    return r_failure("daavm_input_error", error.what());
  } catch (const ModelError& error) {
    return r_failure("daavm_model_error", error.what());
  } catch (const std::bad_alloc&) {
    return r_failure("daavm_error", "out of memory");
  } catch (const std::exception& error) {
    return r_failure("daavm_error", error.what());
  }
}

SEXP answer(SEXP verb, SEXP call, SEXP listener) {
  BEGIN_CPP11
  Session session{listener};
  const cpp11::sexp outcome = outcome_of(text_from(verb), call, session);
  session.finish();
  return outcome;
  END_CPP11
}

}  // namespace
}  // namespace daavm::r

extern "C" attribute_visible void R_init_daavm(DllInfo* library) {
  static const R_CallMethodDef routines[]{
      {"answer", reinterpret_cast<DL_FUNC>(reinterpret_cast<void (*)()>(&daavm::r::answer)), 3},
      {nullptr, nullptr, 0}};
  R_registerRoutines(library, nullptr, routines, nullptr, nullptr);
  R_useDynamicSymbols(library, FALSE);
  R_forceSymbols(library, TRUE);
}
