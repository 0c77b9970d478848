#pragma once

#include <array>
#include <span>

#include "dialects/setl/runtime/builtins/library.hpp"
#include "dialects/setl/runtime/runtime.hpp"

// The tables of built-ins, one for each subject, and the functions that make their rows.
namespace polysetl::setl {

using Call = common::Call<Runtime>;
using Body = common::Body<Runtime>;
using Builtins = std::span<const Builtin>;

extern const Builtins kNumberBuiltins;
extern const Builtins kStringBuiltins;
extern const Builtins kValueBuiltins;
extern const Builtins kTextBuiltins;
extern const Builtins kFileBuiltins;
extern const Builtins kSystemBuiltins;
std::vector<Builtin> refused_builtins();

constexpr Builtin prefix(std::string_view name, Body body) {
  return {{name, "r", body}, Form::Prefix};
}

constexpr Builtin predicate(std::string_view name, Body body) {
  return {{name, "r", body}, Form::Predicate};
}

constexpr Builtin infix(std::string_view name, Form level, Body body) {
  return {{name, "rr", body}, level};
}

constexpr Builtin procedure(std::string_view name, std::string_view parameters, Body body) {
  return {{name, parameters, body}, Form::Procedure};
}

constexpr Builtin statement(std::string_view name, std::string_view parameters, Body body) {
  return {{name, parameters, body}, Form::Procedure, {}, true};
}

constexpr Builtin value(std::string_view name, Body body) {
  return {{name, "", body}, Form::Value};
}

constexpr Builtin variable(std::string_view name, Body body) {
  return {{name, "", body}, Form::Variable};
}

template <std::int64_t number>
Value constant(ArgumentList& /*call*/) {
  return Value::small(number);
}

inline Value integer_of(std::size_t count) {
  return Value::integer(static_cast<std::int64_t>(count));
}

/// Sets one of the program's switches from the argument, and yields what it was.
inline Value exchange_switch(ArgumentList& call, bool& setting) {
  const bool wanted = call.checked(0, call[0].is_boolean(), "true or false").is_true();
  return Value::boolean(std::exchange(setting, wanted));
}

}  // namespace polysetl::setl
