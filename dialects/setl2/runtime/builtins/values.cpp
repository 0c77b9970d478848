#include <fmt/format.h>

#include "core/value/map.hpp"
#include "core/value/string.hpp"
#include "dialects/common/runtime/strings.hpp"
#include "dialects/common/runtime/values.hpp"
#include "dialects/setl2/runtime/builtins/builtin.hpp"
#include "dialects/setl2/runtime/printer.hpp"
#include "dialects/setl2/runtime/reader.hpp"

// Types, and the conversion of values to and from strings.
namespace polysetl::setl2 {
namespace {

Value type_name(Call& call) {
  if (call[0].is_record()) {
    return Value::string(call[0].as<Record>().shape().name());
  }
  return call[0].is_undefined() ? Value() : common::name_of_type(call[0], "PROCEDURE");
}

Value is_map(Call& call) {
  return Value::boolean(call[0].is_set() && maps::all_pairs(call.set(0)));
}

Value to_string(Call& call) {
  if (call[0].is_small()) {
    const fmt::format_int digits(call[0].as_small());
    return Value::string({digits.data(), digits.size()});
  }
  return call[0].is_string() ? call[0] : Value::string(to_text(call.interpreter, call[0]));
}

Value from_string(Call& call) {
  Input text = Input::viewing(call.string(0));
  return read_value(text).value_or(Value());
}

Value read_from_string(Call& call) {
  Input text = Input::viewing(call.string(0));
  for (Value& target : call.values.subspan(1)) {
    target = read_value(text).value_or(Value());
  }
  strings::keep(call[0], text.consumed(), call.string(0).size() - text.consumed());
  return {};
}

Value to_binary(Call& call) {
  return Value::string(call.runtime.binary.encode(call[0]));
}

Value from_binary(Call& call) {
  return call.runtime.binary.decode(call.string(0));
}

constexpr auto kValueRows = std::to_array<Builtin>({
    {"type", "r", type_name},
    {"is_atom", "r", common::kTypeTest<Runtime, Type::Atom>},
    {"is_boolean", "r", common::kTypeTest<Runtime, Type::Boolean>},
    {"is_integer", "r", common::kTypeTest<Runtime, Type::Integer>},
    {"is_real", "r", common::kTypeTest<Runtime, Type::Real>},
    {"is_string", "r", common::kTypeTest<Runtime, Type::String>},
    {"is_set", "r", common::kTypeTest<Runtime, Type::Set>},
    {"is_tuple", "r", common::kTypeTest<Runtime, Type::Tuple>},
    {"is_procedure", "r", common::kTypeTest<Runtime, Type::Procedure>},
    {"is_map", "r", is_map},
    {"newat", "", common::new_atom},
    // The original takes 256 too, as the byte 0.
    {"char", "r", common::character_of_code<256>},
    {"str", "r", to_string},
    {"unstr", "r", from_string},
    {"reads", "uww*", read_from_string},
    {"binstr", "r", to_binary},
    {"unbinstr", "r", from_binary},
});

}  // namespace

constexpr Builtins kValueBuiltins = kValueRows;

}  // namespace polysetl::setl2
