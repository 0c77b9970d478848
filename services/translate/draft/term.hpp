#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <vector>

#include "core/source/source.hpp"
#include "services/translate/draft/type.hpp"

namespace polysetl::translating {

/// What a term is, with its text, if it has any, and its parts. `?` marks a last part that may be
/// left out. Most are SETL2's own forms. Those marked `*` are not, and a pass removes each.
enum class Shape : std::uint8_t {
  Literal,      // its spelling in SETL2
  Variable,     // name
  Routine,      // the name of a procedure, as a value
  Call,         // the name of one of the program's procedures: arguments...
  Builtin,      // the name of one of SETL2's: arguments...
  Operation,    // * the name of an entry of the library: arguments...
  Helper,       // the name of a procedure of the library: arguments...
  HelperValue,  // the name of a constant or variable of the library
  Prefix,       // operator: operand
  Infix,        // operator: left, right
  Reduction,    // * source, the total's Variable, the item's, how they combine, first?
  Compound,     // operator: source, first?
  Apply,        // whole, keys...
  Images,       // map, keys...
  Slice,        // whole, first, last?
  Tuple,        // components...
  Set,          // members...
  Range,        // "[" or "{": first, last, second?
  Former,       // "[" or "{": Iterators, item
  Quantifier,   // "exists" or "forall": Iterators
  Iterators,    // Each..., condition?
  Each,         // "in", "(" or "{": source, target, key's target?
  Choice,       // condition, value, other value
  Assign,       // "", "update", "var" or "const": target, value
  Extract,      // operator: target, source
  Skip,
  Computation,  // * a name for it: Block, result
  // Statements.
  Block,     // statements...
  If,        // condition, Block, Block
  Case,      // subject, Block for any other value, When...
  When,      // Block, labels...
  Loop,      // a name that no other loop has: Block, Iterators or Test?
  Test,      // "while" or "until": condition
  Exit,      // the name of its loop
  Continue,  // the same
  Label,     // * name
  Goto,      // * name
  Return,    // value?
  Stop,
  Assert,   // condition
  Declare,  // the name of a variable
  Remark,   // the text of a comment
};

/// A piece of a translation in the making.
struct Term {
  Shape shape;
  std::string text = {};
  std::vector<Term> parts = {};
  /// What it was made from. It is null if nothing in the source stands for it.
  Span span = {};
  Type type = {};
  /// For a Variable: it might be read here before anything has been assigned to it.
  bool may_be_unset = false;

  [[nodiscard]] bool is(auto... shapes) const { return ((shape == shapes) || ...); }
  Term& operator[](std::size_t index) { return parts.at(index); }
  const Term& operator[](std::size_t index) const { return parts.at(index); }
};

using Terms = std::vector<Term>;

/// Makes a term, and moves the parts into it.
template <class... Parts>
Term term(Shape shape, std::string text, Parts&&... parts) {
  Term made{shape, std::move(text)};
  (made.parts.push_back(std::forward<Parts>(parts)), ...);
  return made;
}

Term literal(std::string spelling);
Term string_literal(std::string_view bytes);
Term variable(std::string name);
Term assignment(Term target, Term value);
Term block(Terms statements);
Term when_true(Term condition, Terms statements);
/// Avoids `not` where an operator has an opposite that means just that.
Term negation(Term condition);
/// Gives the term a span, unless it has one.
Term placed(Term term, Span span);
void append(Terms& terms, Terms more);

/// The condition of some Iterators, or null.
Term* condition_of(Term& iterators);
bool are_alike(const Term& left, const Term& right);
/// Whether the term, or any inside it, passes the test.
bool contains(const Term& term, const std::function<bool(const Term&)>& test);
/// Visits each term after those inside it.
void for_each_term(Term& term, const std::function<void(Term&)>& visit);
/// The names of the variables that assigning to the target would change.
std::vector<std::string> variables_in_target(const Term& target);
/// Whether the term is a loop, a former or a `forall`, whose iterators have variables of their own.
bool binds_variables(const Term& term);
/// The variables that the term uses other than as those of its own iterators.
std::set<std::string, std::less<>> free_variables(const Term& term);
/// Whether control never passes from the statement to the next.
bool always_jumps(const Term& statement);

}  // namespace polysetl::translating
