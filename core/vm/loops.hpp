#pragma once

#include <vector>

#include "core/vm/machine.hpp"
#include "core/vm/set_order.hpp"

// The general form of loops. A loop's state lives in consecutive registers, so that starting one
// over a tuple, a string or most sets allocates nothing. The state holds a reference to what is
// being looped over, so an update in the loop's body changes a copy, and the loop sees the old
// value.
namespace polysetl {

/// A loop over a value: what is being looped over, and how far it has got.
constexpr std::uint32_t kEachStateSize = 2;
/// A counting loop: the counter, the last value and the step.
constexpr std::uint32_t kCountStateSize = 3;

/// What `SetOrder::start_loop` would yield for the order of insertion.
Value start_loop_by_insertion(const Value& set, LoopItems items);

void start_each(Machine& machine, Op each, Value* state, Value& source);
/// Both yield false at the end.
bool next_member(Machine& machine, Value* state, Value& member);
bool next_pair(Machine& machine, Op each, Value* state, Value& image, Value& key);

/// What a loop over `source` would yield.
std::vector<Value> members_in_order(Machine& machine, Value source);

/// The counter comes in as the first value.
void start_count(Machine& machine, Value* state);
bool next_count(Value* state);

}  // namespace polysetl
