#include "dialects/common/runtime/values.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "core/value/map.hpp"
#include "core/vm/operators.hpp"
#include "dialects/setl/runtime/builtins/table.hpp"
#include "dialects/setl/runtime/printer.hpp"
#include "dialects/setl/runtime/reader.hpp"

// Types, and the conversion of values to and from strings.
namespace polysetl::setl {
namespace {

Value type_name(ArgumentList& call) {
  return common::name_of_type(call[0], "PROC_REF");
}

Value is_numeric(ArgumentList& call) {
  return Value::boolean(call[0].is_number());
}

Value is_multi_valued_map(ArgumentList& call) {
  return Value::boolean(call[0].is_set() && maps::all_whole_pairs(call.set(0)) &&
                        std::ranges::none_of(call.set(0), [](const Value& pair) {
                          return pair.as<Tuple>()[0].is_undefined();
                        }));
}

Value is_single_valued_map(ArgumentList& call) {
  if (!is_multi_valued_map(call).is_true()) {
    return Value::boolean(false);
  }
  const Value keys = apply_unary(call.interpreter.machine(), Op::Domain, call[0]);
  return Value::boolean(keys.as<Set>().size() == call.set(0).size());
}

Value to_string(ArgumentList& call) {
  return to_denotation(call.interpreter, call[0]);
}

Value from_string(ArgumentList& call) {
  Input text = Input::viewing(call.string(0));
  std::optional<Value> value = read_denotation(text);
  if (!value || read_denotation(text)) {
    call.fail_value(0, "the text of exactly one value");
  }
  return std::move(*value);
}

Value denoted_type(ArgumentList& call) {
  call.checked(0, call[0].is_string(), "a string");
  try {
    call[0] = from_string(call);
    return type_name(call);
  } catch (const Fault&) {
    return {};
  }
}

Value number_in_string(ArgumentList& call) {
  std::string_view text = trim(call.string(0));
  if (text.ends_with(',')) {
    text.remove_suffix(1);
  }
  return parse_number(text).value_or(Value());
}

Value read_from_string(ArgumentList& call) {
  Input text = Input::viewing(call.string(0));
  for (Value& target : call.values.subspan(1)) {
    target = read_value(text).value_or(Value());
  }
  return {};
}

/// A string literal for the argument's text, with nothing in it that cannot be printed.
Value to_literal(ArgumentList& call) {
  const Value text = to_text(call.interpreter, call[0]);
  std::string literal = "'";
  for (const char byte : text.as_string()) {
    if (const std::size_t control = kControls.find(byte); control != std::string_view::npos) {
      literal += {'\\', kControlLetters[control]};
    } else if (const auto code = static_cast<unsigned char>(byte); code < ' ' || code > '~') {
      literal += fmt::format("\\{:03o}", code);
    } else {
      literal.append(byte == '\'' || byte == '\\' ? 2 : 1, byte);
    }
  }
  return Value::string(literal + "'");
}

Value from_literal(ArgumentList& call) {
  std::string_view text = call.string(0);
  const char quote = text.size() >= 2 && text.front() == text.back() ? text.front() : '\0';
  if (quote != '\'' && quote != '"') {
    call.fail_value(0, "in quotes");
  }
  std::string bytes;
  for (text = text.substr(1, text.size() - 2); !text.empty();) {
    std::optional<char> byte = text[0];
    text.remove_prefix(1);
    if (byte == '\\') {
      byte = take_escape(text);
    } else if (byte == quote && text.starts_with(quote)) {
      text.remove_prefix(1);
    } else if (byte == quote) {
      byte = std::nullopt;
    }
    if (!byte) {
      call.fail_value(0, "a string literal, with no stray quote or backslash");
    }
    bytes += *byte;
  }
  return Value::string(bytes);
}

constexpr std::array kValueRows = {
    prefix("type", type_name),
    predicate("is_om", common::kTypeTest<Runtime, Type::Undefined>),
    predicate("is_atom", common::kTypeTest<Runtime, Type::Atom>),
    predicate("is_boolean", common::kTypeTest<Runtime, Type::Boolean>),
    predicate("is_integer", common::kTypeTest<Runtime, Type::Integer>),
    predicate("is_int", common::kTypeTest<Runtime, Type::Integer>),
    predicate("is_real", common::kTypeTest<Runtime, Type::Real>),
    predicate("is_numeric", is_numeric),
    predicate("is_string", common::kTypeTest<Runtime, Type::String>),
    predicate("is_tuple", common::kTypeTest<Runtime, Type::Tuple>),
    predicate("is_set", common::kTypeTest<Runtime, Type::Set>),
    predicate("is_routine", common::kTypeTest<Runtime, Type::Procedure>),
    predicate("is_map", is_multi_valued_map),
    predicate("is_mmap", is_multi_valued_map),
    predicate("is_smap", is_single_valued_map),
    procedure("newat", "", common::new_atom),
    prefix("str", to_string),
    prefix("unstr", from_string),
    prefix("denotype", denoted_type),
    prefix("val", number_in_string),
    procedure("reads", "rw*", read_from_string),
    prefix("pretty", to_literal),
    prefix("unpretty", from_literal),
};

}  // namespace

constexpr Builtins kValueBuiltins = kValueRows;

}  // namespace polysetl::setl
