#include "dialects/setl/runtime/printer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/source/text.hpp"

namespace polysetl::setl {

void SetlPrinter::print_quoted(std::string_view text) {
  if (!text.empty() && is_letter(text[0]) && std::ranges::all_of(text, is_name_character)) {
    return write(text);
  }
  write("'");
  for (std::size_t quote = text.find('\''); quote != std::string_view::npos;
       quote = text.find('\'')) {
    write(text.substr(0, quote));
    write("''");
    text.remove_prefix(quote + 1);
  }
  write(text);
  write("'");
}

void SetlPrinter::print_other(const Value& value) {
  switch (value.type()) {
    case Type::Undefined:
      return write("*");
    case Type::Real:
      return write(fmt::format("{:.15g}", value.as_real()));
    case Type::Boolean:
      return write(value.is_true() ? "#T" : "#F");
    case Type::Atom:
      // The interpreter's first atom has the number 2.
      return write(fmt::format("#{}", value.as_atom() - 1));
    case Type::Procedure:
      return write("<ROUTINE>");
    default:
      return Printer::print_other(value);
  }
}

Value to_denotation(Interpreter& interpreter, const Value& value) {
  if (value.is_small()) {
    const fmt::format_int digits(value.as_small());
    return Value::string({digits.data(), digits.size()});
  }
  SetlPrinter printer(interpreter);
  printer.print_nested(value);
  return Value::string(printer.take());
}

Value to_text(Interpreter& interpreter, const Value& value) {
  return value.is_string() ? value : to_denotation(interpreter, value);
}

}  // namespace polysetl::setl
