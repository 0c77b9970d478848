#include "dialects/balm/runtime/code_store.hpp"

#include <algorithm>
#include <span>
#include <unordered_set>

namespace polysetl::balm {
namespace {

template <class Vector>
std::size_t bytes_in(const Vector& vector) {
  return vector.capacity() * sizeof(typename Vector::value_type);
}

/// About how much memory a compiled function takes, with its module.
std::size_t footprint_of(const ir::Function& function) {
  constexpr std::size_t kModuleBytes = 3 << 10;
  const Function& code = function.code;
  return kModuleBytes + bytes_in(code.code) + bytes_in(code.spans) + bytes_in(code.cleanups) +
         bytes_in(code.constants);
}

}  // namespace

CodeStore::~CodeStore() {
  std::ranges::for_each(entries_, free_code);
}

void CodeStore::keep(const std::shared_ptr<ir::Module>& module, const CommandCode& code) {
  for (const Routine& routine : code) {
    const std::size_t bytes = footprint_of(*routine.function);
    charge_heap(bytes);
    entries_.push_back({module, routine, bytes});
  }
}

/// This lets go of the function's constants, among which are the procedures nested in it.
void CodeStore::free_code(Entry& entry) {
  entry.routine.function->code = Function();
  entry.module = nullptr;
  refund_heap(entry.charged_bytes);
}

void CodeStore::collect_if_due(const Machine& machine) {
  constexpr std::size_t kBytesPerStep = 256;
  const std::size_t steps = entries_.size() + machine.depth();
  const std::int64_t allocated = heap_account().total;
  if (static_cast<std::size_t>(allocated - allocated_at_last_search_) < steps * kBytesPerStep) {
    return;
  }
  allocated_at_last_search_ = allocated;
  std::unordered_set<const Function*> running;
  for (const Frame& frame : std::span(machine.frame + 1 - machine.depth(), machine.depth())) {
    running.insert(frame.function);
  }
  for (Entry& entry : entries_) {
    if (entry.routine.procedure.object()->references == 1 &&
        !running.contains(&entry.routine.function->code)) {
      if (entry.routine.function->code.is_pinned) {
        // Machine code keeps it, and has a bound of its own. That must not use up the limit.
        refund_heap(std::exchange(entry.charged_bytes, 0));
      } else {
        free_code(entry);
      }
    }
  }
  std::erase_if(entries_, [](const Entry& entry) { return entry.module == nullptr; });
}

}  // namespace polysetl::balm
