#include "core/value/printer.hpp"

#include <fmt/core.h>

#include "core/source/utf8.hpp"
#include "core/value/children.hpp"
#include "core/value/compare.hpp"
#include "core/value/number.hpp"
#include "core/value/stack_room.hpp"

namespace polysetl {
namespace {

constexpr std::size_t kSummaryLength = 72;

std::string escape_controls(std::string_view text) {
  std::string escaped;
  for (const unsigned char byte : text) {
    if (byte == '\n') {
      escaped += "\\n";
    } else if (byte < ' ' || byte == 0x7F) {
      escaped += fmt::format("\\x{:02x}", byte);
    } else {
      escaped += static_cast<char>(byte);
    }
  }
  return escaped;
}

}  // namespace

void Printer::write_with_care(std::string_view text) {
  if (is_summarising()) {
    text = text.substr(0, limit_ + 1);
  } else if (text_.size() + text.size() > text_.capacity()) {
    // A small value whose parts are shared can have an enormous text.
    const std::size_t bytes = 2 * (text_.size() + text.size());
    require_heap_room(bytes);
  }
  text_ += text;
}

void Printer::print(const Value& value) {
  if (value.is_string()) {
    write(value.as_string());
  } else {
    print_nested(value);
  }
}

void Printer::print_nested(const Value& value) {
  if (is_full()) {
    return;
  }
  with_stack_room([&] {
    if (value.is_string()) {
      print_quoted(value.as_string());
    } else if (value.is_tuple()) {
      print_tuple(value.as<Tuple>().items());
    } else if (value.is_set()) {
      const Value members = arrange(value);
      print_set(members.as<Tuple>().items());
    } else {
      print_other(value);
    }
  });
}

std::string Printer::summarise(const Value& value) {
  limit_ = kSummaryLength * 4;
  print_nested(value);
  limit_ = std::string::npos;
  const std::string text = utf8::repair(escape_controls(take()));
  const std::string_view start = utf8::prefix(text, kSummaryLength);
  return start.size() == text.size() ? text : fmt::format("{} ...", start);
}

void Printer::print_list(Values items, Brackets brackets) {
  write(brackets.open);
  for (std::size_t index = 0; index < items.size() && !is_full(); ++index) {
    if (index > 0) {
      write(brackets.separator);
    }
    print_nested(items[index]);
  }
  write(brackets.close);
}

Value Printer::arrange(const Value& set) {
  return tuples::make(sorted_members(set.as<Set>()));
}

void Printer::print_tuple(Values components) {
  print_list(components, {"[", ", ", "]"});
}

void Printer::print_set(Values members) {
  print_list(members, {"{", ", ", "}"});
}

void Printer::print_quoted(std::string_view text) {
  write("\"");
  write(text);
  write("\"");
}

void Printer::print_other(const Value& value) {
  switch (value.type()) {
    case Type::Integer:
      return write(integers::to_string(value));
    case Type::Real:
      return write(shortest_real(value.as_real()));
    case Type::Boolean:
      return write(value.is_true() ? "TRUE" : "FALSE");
    case Type::Atom:
      return write(fmt::format("<atom {}>", value.as_atom()));
    case Type::Procedure:
      return write(fmt::format("<procedure {}>", value.as<Procedure>().code().name));
    case Type::Record:
      write(value.as<Record>().shape().name());
      return print_list(value.as<Record>().fields(), {"(", ", ", ")"});
    case Type::Cells:
      return write(fmt::format("<{}>", value.as<Cells>().kind().name));
    case Type::Extension:
      return write(value.as<Extension>().spelling());
    default:
      return write("<om>");
  }
}

}  // namespace polysetl
