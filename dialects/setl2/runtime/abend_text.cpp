#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/setl2/runtime/semantics.hpp"
#include "dialects/setl2/setl2.hpp"

// Run-time errors as the original system showed them, for old scripts that look for its words.
namespace polysetl::setl2 {
namespace {

/// "integer: 5"
std::string typed(const Value& value, const Semantics& semantics) {
  constexpr std::array kTypeNames = {"omega",     "integer", "real", "atom",   "string", "atom",
                                     "procedure", "tuple",   "set",  "object", "value",  "value"};
  const std::string text = semantics.summarise(value);
  const bool is_quoted = value.is_string() && text.ends_with('"');
  return fmt::format("{}: {}", kTypeNames[static_cast<std::size_t>(value.type())],
                     is_quoted ? text.substr(1, text.size() - 2) : text);
}

/// Words a fault as the original SETL2 system does, since old test scripts compare that text.
/// Yields "" if the original's words for it are not known.
std::string original_message(const Fault& fault, Op op, bool is_in_native,
                             const Semantics& semantics) {
  using enum Fault::Code;
  constexpr const char* kNotANumber = "Floating point error -- Not a number";
  const auto& operands = fault.operands;
  const auto operand = [&](std::size_t index) { return typed(operands[index].value, semantics); };
  switch (fault.code) {
    case DivisionByZero:
      return operands[0].value.is_real() || operands[1].value.is_real() ? kNotANumber
                                                                        : "Divide by zero";
    case NotFinite:
      return kNotANumber;
    case InexactInteger:
      return "Loss of significance in integer conversion:\nReal => " + operand(0);
    case NotAMap:
      return "Invalid use of set as map:\nSet => " + operand(1);
    case SliceOutOfRange:
      return "Invalid slice limits:\nSource => " + operand(0) +
             (std::ranges::count(operands, "index", &Fault::Operand::role) > 1
                  ? fmt::format("\nLeft => {}\nRight => {}", operand(1), operand(2))
                  : "\nIndex => " + operand(1));
    case IndexOutOfRange:
      return "Invalid index:\n" + operand(1);
    default:
      break;
  }
  // The original has these words only for its primitives.
  switch (is_in_native ? Unspecified : fault.code) {
    case NotACondition:
      return "Expected TRUE or FALSE";
    case NotIterable:
      return "Can not iterate over source:\nSource => " + operand(0);
    case NotATuple:
      return "Expected tuple, but found:\n" + operand(0);
    case NotCallable:
      return "Expected procedure, but found:\nOpnd => " + operand(0);
    case WrongOperands: {
      const std::string name = op == Op::Size ? "NELT" : upper_case(semantics.spelling(op));
      return operands.size() == 1
                 ? fmt::format("Bad operand for {} operator:\nOpnd => {}", name, operand(0))
                 : fmt::format("Bad operands for {} operator:\nLeft  => {}\nRight => {}", name,
                               operand(0), operand(1));
    }
    default:
      return {};
  }
}

}  // namespace

void Setl2Semantics::annotate(Diagnostic& report, const Fault& fault, Op op,
                              std::string_view native) const {
  std::string message =
      uses_original_wording_ ? original_message(fault, op, !native.empty(), *this) : "";
  if (!message.empty()) {
    report.message = std::move(message);
    report.notes.clear();
  }
}

std::string render_as_abend(const Diagnostic& report) {
  std::string text = "\n*** Abnormal End";
  if (const Source* source = report.span.source) {
    const Position position = source->position(report.span.begin);
    text += fmt::format(" -- source file => {}\n{:20}line   => {}\n{:20}column => {}",
                        source->name(), "", position.line, "", position.column);
  }
  text += fmt::format("\n\n{}\n", report.message);
  for (const Note& note : report.notes) {
    text += note.message + '\n';
  }
  if (report.calls.size() > 1) {
    text += "  Call Stack\n  ----------\n\n  Line  Column  File\n  ----  ------  " +
            std::string(32, '-') + '\n';
    for (const CallSite& call : std::span(report.calls).subspan(1)) {
      if (call.span.source == nullptr) {
        text += fmt::format("  ... {} ...\n", count_of(call.folded, "more call"));
        continue;
      }
      const Position position = call.span.source->position(call.span.begin);
      text +=
          fmt::format("{:6}  {:6}  {}\n", position.line, position.column, call.span.source->name());
    }
  }
  return text + '\n';
}

}  // namespace polysetl::setl2
