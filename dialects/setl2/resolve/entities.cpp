#include "dialects/setl2/resolve/entities.hpp"

namespace polysetl::setl2 {

bool mean_the_same(const Entity& one, const Entity& other) {
  if (one.meaning.index() != other.meaning.index()) {
    return false;
  }
  if (const auto* literal = as<LiteralName>(&one)) {
    return literal->value.is_same(as<LiteralName>(&other)->value);
  }
  if (const auto* selector = as<SelectorName>(&one)) {
    return selector->index.is_same(as<SelectorName>(&other)->index);
  }
  return &one == &other;
}

Nodes Unit::items_of(const Routine& initialiser) const {
  const auto initialiser_of = [&](const Node& item, bool is_public) -> const Routine* {
    if (item.kind == Kind::Const) {
      return initialisers[is_public ? 0 : 1];
    }
    if (item.kind == Kind::Var && is_class()) {
      return instance_initialiser;
    }
    return item.kind == Kind::Var || item.kind == Kind::ClassVar ? initialisers.back() : nullptr;
  };
  Nodes items;
  for_each_item([&](const Node& item, bool is_public) {
    if (initialiser_of(item, is_public) == &initialiser) {
      items.push_back(&item);
    }
  });
  return items;
}

}  // namespace polysetl::setl2
