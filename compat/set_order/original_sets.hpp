#pragma once

#include "compat/set_order/trees.hpp"

/// Operations on sets that are arranged by member. The core does the work, and these keep the tree
/// as the original's would be. As there, an update leaves the set unshared even if it changes
/// nothing, which a later union can tell.
namespace polysetl::compat::original_sets {

/// As a set is made from a display, a range or a former.
Value make(Values members);

void insert(Value& set, const Value& member);
void erase(Value& set, const Value& member);

// In these, `other` must be kept alive by another reference than `set`. For a union or a symmetric
// difference it must have its members in order in its slots.

void unite(Value& set, const Value& other);
void subtract(Value& set, const Value& other);
void toggle(Value& set, const Value& other);

Value intersect(const Value& left, const Value& right);

/// Arranges the subsets that the core has made of a set of `size` members, and the set of them.
Value arrange_subsets(const Value& subsets, std::size_t size);

/// Gives `set` a copy of its own.
void unshare(Value& set);

}  // namespace polysetl::compat::original_sets
