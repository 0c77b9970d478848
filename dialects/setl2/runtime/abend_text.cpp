#include "dialects/setl2/runtime/abend_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/setl2/setl2.hpp"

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
class Rewording {
 public:
  Rewording(const Fault& fault, Op op, const Semantics& semantics)
      : fault_(fault), op_(op), semantics_(semantics) {}

  /// Empty if the original's words for this error are not known.
  [[nodiscard]] std::string message(std::string_view native) const {
    switch (fault_.code) {
      case Code::DivisionByZero:
        return is_real(0) || is_real(1) ? kNotANumber : "Divide by zero";
      case Code::NotFinite:
        return kNotANumber;
      case Code::InexactInteger:
        return "Loss of significance in integer conversion:\nReal => " + operand(0);
      case Code::NotAMap:
        return "Invalid use of set as map:\nSet => " + operand(1);
      case Code::SliceOutOfRange:
        return for_slice();
      case Code::IndexOutOfRange:
        return "Invalid index:\n" + operand(1);
      default:
        return native.empty() ? for_primitive() : std::string();
    }
  }

 private:
  using Code = Fault::Code;

  static constexpr const char* kNotANumber = "Floating point error -- Not a number";

  [[nodiscard]] bool is_real(std::size_t index) const {
    return fault_.operands[index].value.is_real();
  }
  [[nodiscard]] std::string operand(std::size_t index) const {
    return typed(fault_.operands[index].value, semantics_);
  }

  [[nodiscard]] std::string for_slice() const {
    const bool has_end = std::ranges::count(fault_.operands, "index", &Fault::Operand::role) > 1;
    return fmt::format("Invalid slice limits:\nSource => {}\n{} => {}{}", operand(0),
                       has_end ? "Left" : "Index", operand(1),
                       has_end ? "\nRight => " + operand(2) : "");
  }

  [[nodiscard]] std::string for_primitive() const {
    switch (fault_.code) {
      case Code::NotACondition:
        return "Expected TRUE or FALSE";
      case Code::NotIterable:
        return "Can not iterate over source:\nSource => " + operand(0);
      case Code::NotATuple:
        return "Expected tuple, but found:\n" + operand(0);
      case Code::NotCallable:
        return "Expected procedure, but found:\nOpnd => " + operand(0);
      case Code::WrongOperands:
        return for_operator();
      default:
        return {};
    }
  }

  [[nodiscard]] std::string for_operator() const {
    const std::string name = op_ == Op::Size ? "NELT" : upper_case(semantics_.spelling(op_));
    return fault_.operands.size() == 1
               ? fmt::format("Bad operand for {} operator:\nOpnd => {}", name, operand(0))
               : fmt::format("Bad operands for {} operator:\nLeft  => {}\nRight => {}", name,
                             operand(0), operand(1));
  }

  const Fault& fault_;
  Op op_;
  const Semantics& semantics_;
};

}  // namespace

void reword_as_original(Diagnostic& report, const Fault& fault, Op op, std::string_view native,
                        const Semantics& semantics) {
  if (std::string message = Rewording(fault, op, semantics).message(native); !message.empty()) {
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
