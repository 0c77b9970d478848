#pragma once

#include "services/translate/draft/draft.hpp"

// The passes over a draft, in the order in which they run.
namespace polysetl::translating {

/// In SETL2 an iterator's variables are its own, and in the older dialects they are ordinary ones.
/// This rewrites each iteration in which that could be noticed, and then marks the variables that
/// may be read while they are unset. With `clears`, an iterator that runs out leaves om.
void settle_iteration_variables(Draft& draft, bool clears);

/// Gives each expression its type.
void infer_types(Draft& draft);
/// The type of an expression that only reads, from the types of its parts.
Type type_from_parts(const Term& term, const Library& library);

/// Notes each variable that is an operand beside another that may change it.
void note_order_of_operands(Draft& draft);

/// Replaces each Operation and Reduction by the plainest SETL2 that means the same for its types.
/// With `is_plain`, values may be printed in SETL2's own way.
void choose_forms(Draft& draft, bool is_plain);

/// Replaces each Computation by statements, or by a call of a nested procedure.
void place_computations(Draft& draft);

/// Removes labels and gotos, and jumps out of several loops at once.
void structure_jumps(Draft& draft);

/// Turns the general loops and conditions of the other passes into those that a person would write.
void polish(Draft& draft);

}  // namespace polysetl::translating
