#pragma once

#include "core/vm/machine.hpp"

// Reading and updating the parts of a value: elements, image sets, slices and members. These are
// the general forms, which try the set history, the core and the dialect in turn, as operators do.
//
// To update a part in place, code takes it out of the whole, changes it and puts it back. While it
// is out, nothing else holds it, so the change copies nothing.
namespace polysetl {

/// With `reuse`, a slice may be made out of `whole`.
Value get_part(Machine& machine, Op part, Value& whole, std::span<Value> keys, bool reuse = false);
/// May move the part out of `whole`, so that it stays unshared. `put_part` must follow.
Value take_part(Machine& machine, Op part, Value& whole, std::span<Value> keys);
/// Leaves `value` as it was if it fails.
void put_part(Machine& machine, Op part, Value& whole, std::span<Value> keys, Value&& value);

/// Applies `op` to an image set of `map`, at the cost of the change rather than of the set.
/// An extraction leaves its result in `operand`.
void update_images(Machine& machine, Op part, Value& map, std::span<Value> keys, Op op,
                   Value& operand);

/// Throws a `Fault` unless `record` is a record, and has that member for this site to see.
Shape::Member find_member(Machine& machine, const Value& record, const MemberSite& site);
/// A field's value, or a method bound to a copy of the record.
Value get_member(Machine& machine, const Value& record, const MemberSite& site);
/// A field, to be updated in place.
Value& member_slot(Machine& machine, Value& record, const MemberSite& site);

}  // namespace polysetl
