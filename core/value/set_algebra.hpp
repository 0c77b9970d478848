#pragma once

#include "core/value/set.hpp"

// Operations on whole sets. Each fixes the order of its result, since programs can see that order:
// a union has the members of `left` and then the new ones of `right`, and a difference keeps the
// order of `left`.
//
// Those that update `left` do so in place when it is unshared, at a cost that depends only on
// `right`. `right` must then be kept alive by another reference.
namespace polysetl::sets {

/// Skips undefined values.
Value make(Values members);
/// A set that was made with `room` for the most that it might need, or a copy if it needs far less.
Value trimmed(Value set, std::size_t room);
/// For defined values that all differ.
Value of_distinct(Values members);
/// A tuple of the members, in their order.
Value to_tuple(const Set& set);

void unite(Value& left, const Set& right);
/// The same, where the two are known to have no member in common.
void unite_disjoint(Value& left, const Set& right);
/// A new set of the members of `set` that `other` lacks.
Value difference(const Set& set, const Set& other);
void subtract(Value& left, const Set& right);
/// The symmetric difference.
void toggle(Value& left, const Set& right);
/// The intersection, in the order of `set`.
Value members_in(const Set& set, const Set& other);
/// In the order of the smaller operand.
Value intersection(const Set& left, const Set& right);
bool is_subset(const Set& part, const Set& whole);

Value powerset(const Set& set);
Value subsets_of_size(const Set& set, std::size_t size);

/// Throws a `Fault` unless a set can hold the subsets of that size, or all subsets.
std::size_t count_subsets(std::size_t members, std::size_t size);
std::size_t count_subsets(std::size_t members);

}  // namespace polysetl::sets
