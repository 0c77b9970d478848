#include "core/vm/trace.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "core/vm/interpreter.hpp"
#include "core/vm/semantics.hpp"

namespace polysetl {
namespace {

constexpr std::size_t kDeepestCallShown = 20;
constexpr std::size_t kLongestStatement = 100;

void write_trace_line(Interpreter& interpreter, std::string_view place, std::string_view text) {
  // The first two calls are the way in and the program itself.
  const std::size_t depth = std::max<std::size_t>(interpreter.machine().depth(), 2) - 2;
  // Keeps the program's output in step with the trace when both go to one place.
  interpreter.output().flush();
  interpreter.trace()->write(
      fmt::format("{:<16} {:{}}{}\n", place, "", 2 * std::min(depth, kDeepestCallShown), text));
  interpreter.trace()->flush();
}

std::string_view first_line_of(Span span) {
  return utf8::prefix(trim(span.text().substr(0, span.text().find('\n'))), kLongestStatement);
}

}  // namespace

const Native& statement_tracer() {
  static const Native tracer("trace", 0, 0, [](Interpreter& interpreter, Arguments /*none*/) {
    const Span span = interpreter.machine().current_span();
    const std::string_view path = span.source->name();
    const std::string place = fmt::format("{}:{}", path.substr(path.rfind('/') + 1),
                                          span.source->line_number(span.begin));
    write_trace_line(interpreter, place, first_line_of(span));
    return Value();
  });
  return tracer;
}

const Native& assignment_tracer() {
  static const Native tracer("trace", 1, 1, [](Interpreter& interpreter, Arguments value) {
    const Machine& machine = interpreter.machine();
    trace_remark(interpreter, fmt::format("{} = {}", first_line_of(machine.current_span()),
                                          machine.semantics().summarise(value[0])));
    return Value();
  });
  return tracer;
}

void trace_remark(Interpreter& interpreter, std::string_view remark) {
  if (interpreter.trace() != nullptr) {
    write_trace_line(interpreter, "", fmt::format("  | {}", remark));
  }
}

}  // namespace polysetl
