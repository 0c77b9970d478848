#pragma once

#include <memory>
#include <span>

#include "core/value/heap.hpp"
#include "core/value/value.hpp"

// A layer above the values may need to remember something about a particular set, for just as long
// as that set lives. A table on the side could not tell when the set is copied, moved or freed, so
// the set carries the object instead. The set never looks inside it, and it is no part of the set's
// value.
namespace polysetl {

class SetAttachment : public HeapAllocated {
 public:
  SetAttachment() = default;
  SetAttachment(const SetAttachment&) = delete;
  SetAttachment& operator=(const SetAttachment&) = delete;
  virtual ~SetAttachment() = default;

  /// What to attach to the copy that is made when a shared set is updated. It may be null.
  [[nodiscard]] virtual std::unique_ptr<SetAttachment> for_copy() const = 0;
  /// Is called when the set has closed up its holes, so that its members have new positions.
  virtual void forget_positions() noexcept = 0;
  /// The values that it holds, for the code that frees objects and finds cycles.
  virtual std::span<Value> children() { return {}; }
};

}  // namespace polysetl
