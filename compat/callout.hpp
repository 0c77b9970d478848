#pragma once

#include <memory>
#include <string>

#include "core/vm/interpreter.hpp"

namespace polysetl::compat {

/// A C library that SETL2's `callout` calls. See `setl2_callout.h`.
class CalloutLibrary {
 public:
  /// Throws a `SourceError` if it cannot be loaded, or does not define `setl2_callout`.
  explicit CalloutLibrary(const std::string& path);

  /// `strings` is a tuple of them. `handler` is called for each call-back.
  Value call(Interpreter& interpreter, int service, const Value& handler,
             const Value& strings) const;

 private:
  using Entry = char* (*)(int, int, char**);

  std::shared_ptr<void> handle_;
  Entry entry_ = nullptr;
};

}  // namespace polysetl::compat
