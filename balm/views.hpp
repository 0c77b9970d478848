#pragma once

#include "core/syntax/tree.hpp"

// The shapes of node that SETLB, BALM and LITTLE all have. A dialect lists the kinds of its own
// nodes that have each shape.
namespace polysetl::cdc {

template <class Kind, Kind... kinds>
struct Unary : syntax::View<Kind> {
  explicit Unary(const syntax::Node<Kind>& node) : syntax::View<Kind>(node, {kinds...}) {}
  [[nodiscard]] const auto& operand() const { return this->child(0); }
};

template <class Kind, Kind... kinds>
struct Binary : syntax::View<Kind> {
  explicit Binary(const syntax::Node<Kind>& node) : syntax::View<Kind>(node, {kinds...}) {}
  [[nodiscard]] const auto& left() const { return this->child(0); }
  [[nodiscard]] const auto& right() const { return this->child(1); }
};

template <class Kind, Kind... kinds>
struct Assignment : syntax::View<Kind> {
  explicit Assignment(const syntax::Node<Kind>& node) : syntax::View<Kind>(node, {kinds...}) {}
  [[nodiscard]] const auto& target() const { return this->child(0); }
  [[nodiscard]] const auto& value() const { return this->child(1); }
};

template <class Kind, Kind... kinds>
struct Application : syntax::View<Kind> {
  explicit Application(const syntax::Node<Kind>& node) : syntax::View<Kind>(node, {kinds...}) {}
  [[nodiscard]] const auto& callee() const { return this->child(0); }
  [[nodiscard]] auto arguments() const { return this->children_from(1); }
};

}  // namespace polysetl::cdc
