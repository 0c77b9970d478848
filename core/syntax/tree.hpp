#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <deque>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/source/source.hpp"
#include "core/syntax/macro_log.hpp"
#include "core/value/stack_room.hpp"
#include "core/value/value.hpp"

namespace polysetl::syntax {

/// A node of a dialect's tree. `Kind` is its enumeration, which says what the children are.
template <class Kind>
struct Node {
  Kind kind;
  Span span;
  /// The operator or name in it that an error should point at.
  Span focus;
  /// A missing part is null.
  std::vector<const Node*> children = {};
  /// A name, or the spelling of an operator or literal.
  std::string text = {};
  Value value = {};

  const Node& operator[](std::size_t index) const {
    assert(index < children.size() && children[index] != nullptr);
    return *children[index];
  }
  /// The enumerator, such as an operator, that `tag_value` put in its value.
  template <class Enum>
  [[nodiscard]] Enum tag() const {
    assert(value.is_small());
    return static_cast<Enum>(value.as_small());
  }
};

template <class Enum>
Value tag_value(Enum enumerator) {
  return Value::small(static_cast<std::int64_t>(enumerator));
}

/// The base of a class that names the children of some kinds of node, so that code can say
/// `If(node).condition()`. Only such classes need to know the order of the children.
template <class Kind>
class View {
 public:
  using NodeList = std::span<const Node<Kind>* const>;

 protected:
  View(const Node<Kind>& node, [[maybe_unused]] std::initializer_list<Kind> kinds) : node_(&node) {
    assert(std::ranges::find(kinds, node.kind) != kinds.end());
  }

  [[nodiscard]] const Node<Kind>& node() const { return *node_; }
  [[nodiscard]] const Node<Kind>& child(std::size_t index) const { return (*node_)[index]; }
  /// Null if that part is missing.
  [[nodiscard]] const Node<Kind>* optional_child(std::size_t index) const {
    return node_->children[index];
  }
  [[nodiscard]] NodeList children_from(std::size_t index) const {
    return NodeList(node_->children).subspan(index);
  }

 private:
  const Node<Kind>* node_;
};

/// Owns nodes side by side, so that freeing a deep tree needs no recursion. It also keeps what the
/// nodes leave out of the text, for tools that write a program out again.
template <class Kind>
class Tree {
 public:
  const Node<Kind>* add(Node<Kind> node) { return &nodes_.emplace_back(std::move(node)); }

  /// Those of each source are in the order of its text.
  std::vector<Span> comments;
  /// The definitions of macros, and each use as it was typed.
  MacroLog macros;

 private:
  std::deque<Node<Kind>> nodes_;
};

/// Appends a line for each node, indented by its depth. `name_of(kind)` must exist.
template <class Kind>
void write_tree(std::string& listing, const Node<Kind>* node, std::size_t depth = 0) {
  constexpr std::size_t kDeepestIndent = 100;
  listing.append(2 * std::min(depth, kDeepestIndent), ' ');
  if (node == nullptr) {
    listing += "-\n";
    return;
  }
  listing.append(name_of(node->kind)).append(node->text.empty() ? "" : " ").append(node->text) +=
      '\n';
  for (const Node<Kind>* child : node->children) {
    with_stack_room([&] { write_tree(listing, child, depth + 1); });
  }
}

/// What `write_tree` writes for each of `roots`.
template <class Kind>
std::string listing_of(const std::vector<const Node<Kind>*>& roots) {
  std::string listing;
  for (const Node<Kind>* root : roots) {
    write_tree(listing, root);
  }
  return listing;
}

/// Calls `visit` for `node`, and for those below it wherever it yields true.
template <class Kind, class Visit>
void walk(const Node<Kind>* node, const Visit& visit) {
  if (node != nullptr && visit(*node)) {
    for (const Node<Kind>* child : node->children) {
      with_stack_room([&] { walk(child, visit); });
    }
  }
}

}  // namespace polysetl::syntax

/// Declares `enum class Name`, and its `name_of`, from a macro that lists the enumerators.
#define POLYSETL_NAMED_ENUM(Name, LIST)                                    \
  enum class Name : std::uint8_t { LIST(POLYSETL_NAMED_ENUM_ITEM) };       \
  inline std::string_view name_of(Name value) {                            \
    static constexpr std::array kNames = {LIST(POLYSETL_NAMED_ENUM_TEXT)}; \
    return kNames[static_cast<std::size_t>(value)];                        \
  }
#define POLYSETL_NAMED_ENUM_ITEM(name) name,
#define POLYSETL_NAMED_ENUM_TEXT(name) std::string_view(#name),
