#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "core/ir/ir.hpp"
#include "core/vm/machine.hpp"

// A BALM program can compile code without end, through EXECUTE. So its code must count towards the
// memory limit, and be freed when nothing can run it any more.
//
// Each command is compiled in a module of its own, and each of its functions has exactly one
// procedure value. The store keeps one reference to that value. A function is garbage when that
// reference is the only one and no call of it is in progress. Calls do not count as references,
// which keeps them fast, so the store looks for garbage from time to time.
namespace polysetl::balm {

struct Routine {
  ir::Function* function;
  Value procedure;
};

/// The command's own function, and one for each PROC in it. Each comes before those nested in it.
using CommandCode = std::vector<Routine>;

class CodeStore {
 public:
  CodeStore() = default;
  CodeStore(const CodeStore&) = delete;
  CodeStore& operator=(const CodeStore&) = delete;
  ~CodeStore();

  /// Takes over `module`, in which `code` has been compiled. Throws `std::bad_alloc` past the
  /// memory limit.
  void keep(const std::shared_ptr<ir::Module>& module, const CommandCode& code);
  /// Frees the garbage, if enough has been allocated since the last time to pay for the search.
  void collect_if_due(const Machine& machine);

 private:
  struct Entry {
    /// It goes when the last of its functions does.
    std::shared_ptr<ir::Module> module;
    Routine routine;
    std::size_t charged_bytes;
  };

  static void free_code(Entry& entry);

  std::vector<Entry> entries_;
  std::int64_t allocated_at_last_search_ = 0;
};

}  // namespace polysetl::balm
