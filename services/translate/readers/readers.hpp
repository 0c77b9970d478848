#pragma once

#include <memory>

#include "core/dialect.hpp"
#include "core/syntax/tree.hpp"
#include "services/translate/draft/draft.hpp"

namespace polysetl::translating {

// Each of these parses and resolves a source, and fills the draft unless `diagnostics` gets an
// error. It yields what owns any other files that the draft's spans point into.
std::shared_ptr<const void> read_setl(const Source& source, const Settings& settings, Draft& draft,
                                      Diagnostics& diagnostics);
std::shared_ptr<const void> read_setlb(const Source& source, const Settings& settings, Draft& draft,
                                       Diagnostics& diagnostics);

/// The passes recurse freely, so a tree that is deeper than a person would write is refused first.
template <class Kind>
bool is_shallow(const syntax::Node<Kind>* node, Draft& draft, std::size_t depth = 0) {
  constexpr std::size_t kDeepest = 150;
  if (node != nullptr && depth > kDeepest) {
    draft.refuse(node->focus, "this", "it is nested more than 150 deep");
    return false;
  }
  return node == nullptr ||
         std::ranges::all_of(node->children, [&](const syntax::Node<Kind>* child) {
           return is_shallow(child, draft, depth + 1);
         });
}

/// The term for an atomic constant. Requires a number, a string, a truth value or om.
Term literal_of(const Value& value);
/// Prints the items as the older dialects do, with a blank between them.
Term printing(std::string procedure, Terms items);
/// The items as one string, with those blanks.
Term printed_text(Terms items);
/// An Operation with its place in the source.
template <class... Parts>
Term operation(Span span, std::string name, Parts&&... parts) {
  return placed(term(Shape::Operation, std::move(name), std::forward<Parts>(parts)...), span);
}

}  // namespace polysetl::translating
