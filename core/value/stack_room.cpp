#include "core/value/stack_room.hpp"

#include <memory>
#include <utility>

#include "core/value/heap.hpp"
#include "platform/stack.hpp"

namespace polysetl::detail {
namespace {

constexpr std::size_t kSegmentBytes = std::size_t{4} << 20;
/// The most that code may use between two checks, library calls included.
constexpr std::size_t kMarginBytes = std::size_t{512} << 10;

/// Kept so that work which hovers at a segment's edge does not map one for every call.
thread_local std::unique_ptr<platform::Mapping> spare_segment;

/// One more piece of stack, which counts as heap while it is in use.
struct Segment {
  Segment() {
    if (!mapping) {
      mapping = std::make_unique<platform::Mapping>(kSegmentBytes, kSegmentBytes);
    }
    charge_heap(kSegmentBytes);
    stack_floor = reinterpret_cast<std::uintptr_t>(mapping->start()) + kMarginBytes;
  }
  ~Segment() {
    stack_floor = old_floor;
    refund_heap(kSegmentBytes);
    spare_segment = std::move(mapping);
  }

  std::unique_ptr<platform::Mapping> mapping = std::move(spare_segment);
  std::uintptr_t old_floor = stack_floor;
};

}  // namespace

void run_with_more_stack(const std::function<void()>& work) {
  if (stack_floor == UINTPTR_MAX) {
    stack_floor = platform::bottom_of_stack() + kMarginBytes;
    return work();
  }
  const Segment segment;
  platform::run_on_stack(*segment.mapping, work);
}

}  // namespace polysetl::detail
