#pragma once

#include <cstddef>

#include "core/value/cells.hpp"
#include "core/value/record.hpp"
#include "core/value/set.hpp"
#include "core/value/string.hpp"
#include "core/value/tuple.hpp"
#include "core/vm/machine.hpp"

namespace polysetl {

// These classes are not of standard layout, but have no virtual bases, so `offsetof` works.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Winvalid-offsetof"

/// All that machine code knows of the insides of objects and of the machine. Offsets in an object
/// count from the word that points to it, which is one more than its address.
struct Layout {
  static constexpr int kTag = 1;
  static constexpr int kReferences = int{offsetof(Object, references)} - kTag;
  static constexpr int kType = int{offsetof(Object, type)} - kTag;

  // These serve for tuples and long strings alike.
  static_assert(sizeof(Tuple) == sizeof(LongString));
  static constexpr int kMayHoldObjects = int{offsetof(Tuple, may_hold_objects)} - kTag;
  static constexpr int kSequenceHash = int{offsetof(Tuple, cached_hash)} - kTag;
  static constexpr int kSequenceSize = int{offsetof(Tuple, size_)} - kTag;
  static constexpr int kSequenceStart = int{offsetof(Tuple, start_)} - kTag;
  static constexpr int kSequenceCapacity = int{offsetof(Tuple, capacity_)} - kTag;
  static constexpr int kSequenceItems = int{sizeof(Tuple)} - kTag;

  static constexpr int kSetSize = int{offsetof(Set, size_)} - kTag;
  static constexpr int kSetEnd = int{offsetof(Set, end_)} - kTag;
  static constexpr int kSetSlots = int{sizeof(Set)} - kTag;

  static constexpr int kRecordHash = int{offsetof(Record, cached_hash)} - kTag;
  static constexpr int kRecordShape = int{offsetof(Record, shape_)} - kTag;
  static constexpr int kRecordFields = int{sizeof(Record)} - kTag;

  static constexpr int kIsBoundMethod = int{offsetof(Procedure, is_bound_method_)} - kTag;
  static constexpr int kProcedureCode = int{offsetof(Procedure, code_)} - kTag;
  static constexpr int kEnvironment = int{offsetof(Procedure, environment_)} - kTag;

  static constexpr int kCells = int{sizeof(Cells)} - kTag;

  static constexpr int kInnermostFrame = offsetof(Machine, frame);
  static constexpr int kInterruption = offsetof(Machine, interruption_);

  static const Frame* last_frame(const Machine& machine) { return machine.last_frame_; }
  static const Value* last_register(const Machine& machine) { return machine.last_register_; }
};

#pragma GCC diagnostic pop

}  // namespace polysetl
