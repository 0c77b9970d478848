#include "compat/callout.hpp"

#include <fmt/core.h>

#include <array>
#include <csetjmp>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <vector>

#include "compat/include/polysetl/setl2_callout.h"
#include "core/value/tuple.hpp"
#include "platform/libraries.hpp"

namespace polysetl::compat {
namespace {

/// One call into C that has not yet returned.
struct CalloutInProgress {
  Interpreter& interpreter;
  const Value& handler;
  std::string reply = {};
  /// An exception cannot pass through C, so it waits here while a long jump leaves the C frames.
  std::exception_ptr failure = nullptr;
  std::jmp_buf escape = {};
};

/// C has no argument to carry it back in.
constinit thread_local CalloutInProgress* innermost_callout = nullptr;

CalloutInProgress& current_callout() {
  if (innermost_callout == nullptr) {
    std::fputs("polysetl: error: the call-out library called back outside any call-out\n", stderr);
    std::_Exit(1);
  }
  return *innermost_callout;
}

/// No object with a destructor may live here, or in the frames above it.
char* enter_c(CalloutInProgress& callout, char* (*entry)(int, int, char**), int service,
              std::span<char*> arguments) {
  if (setjmp(callout.escape) != 0) {  // NOLINT(cert-err52-cpp)
    return nullptr;
  }
  return entry(service, static_cast<int>(arguments.size() - 1), arguments.data());
}

[[noreturn]] void leave_c(CalloutInProgress& callout) {
  std::longjmp(callout.escape, 1);  // NOLINT(cert-err52-cpp)
}

char* call_handler(CalloutInProgress& callout, const char* service, std::va_list rest) noexcept {
  try {
    if (!callout.handler.is_procedure()) {
      throw wrong_type("the C library calls back, but callout was given no procedure for that",
                       {{"handler", callout.handler}});
    }
    std::array arguments = {service != nullptr ? Value::string(service) : Value(),
                            tuples::make({})};
    for (const char* text = service; text != nullptr && (text = va_arg(rest, char*)) != nullptr;) {
      tuples::push(arguments[1], Value::string(text));
    }
    // The handler may write to the same stream as C does.
    std::fflush(stdout);
    const Value reply = callout.interpreter.call(callout.handler, arguments);
    callout.interpreter.output().flush();
    if (reply.is_undefined()) {
      return nullptr;
    }
    if (!reply.is_string()) {
      throw wrong_type("a call-back must return a string or om", {{"result", reply}});
    }
    callout.reply = reply.as_string();
    return callout.reply.data();
  } catch (...) {
    callout.failure = std::current_exception();
    return nullptr;
  }
}

void record_abend(CalloutInProgress& callout, const char* format, std::va_list rest) {
  std::array<char, 1024> message{};
  std::vsnprintf(message.data(), message.size(), format, rest);
  const std::string_view text = message.data();
  callout.failure =
      std::make_exception_ptr(Fault(std::string(text.substr(0, text.find_last_not_of('\n') + 1))));
}

}  // namespace

CalloutLibrary::CalloutLibrary(const std::string& path) {
  std::string reason;
  handle_ = platform::load_library(path, reason);
  if (handle_ == nullptr) {
    throw SourceError(fmt::format("cannot load the call-out library: {}", reason));
  }
  entry_ = reinterpret_cast<Entry>(platform::find_symbol(handle_.get(), "setl2_callout"));
  if (entry_ == nullptr) {
    throw SourceError(fmt::format("{} does not define setl2_callout", path));
  }
}

Value CalloutLibrary::call(Interpreter& interpreter, int service, const Value& handler,
                           const Value& strings) const {
  std::vector<std::string> texts;
  for (const Value& string : strings.as<Tuple>()) {
    texts.emplace_back(string.as_string());
  }
  std::vector<char*> arguments(texts.size() + 1);
  std::ranges::transform(texts, arguments.begin(), [](std::string& text) { return text.data(); });

  interpreter.output().flush();
  CalloutInProgress callout{interpreter, handler};
  CalloutInProgress* const outer = std::exchange(innermost_callout, &callout);
  const char* result = enter_c(callout, entry_, service, arguments);
  innermost_callout = outer;
  std::fflush(stdout);
  if (callout.failure) {
    std::rethrow_exception(callout.failure);
  }
  return Value::string(result != nullptr ? result : "");
}

}  // namespace polysetl::compat

// NOLINTBEGIN(readability-non-const-parameter): old libraries declare them so
[[gnu::used, gnu::visibility("default")]] char* setl2_callback(char* service, ...) {
  auto& callout = polysetl::compat::current_callout();
  std::va_list rest;
  va_start(rest, service);
  char* reply = call_handler(callout, service, rest);
  va_end(rest);
  if (callout.failure) {
    leave_c(callout);
  }
  return reply;
}

[[gnu::used, gnu::visibility("default")]] void abend(char* format, ...) {
  auto& callout = polysetl::compat::current_callout();
  std::va_list rest;
  va_start(rest, format);
  record_abend(callout, format, rest);
  va_end(rest);
  leave_c(callout);
}
// NOLINTEND(readability-non-const-parameter)
