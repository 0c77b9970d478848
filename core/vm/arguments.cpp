#include "core/vm/arguments.hpp"

#include <fmt/core.h>

#include "core/value/number.hpp"
#include "core/vm/semantics.hpp"

namespace polysetl {
namespace {

std::string argument_name(const ArgumentList& arguments, std::size_t index) {
  const std::string_view native = arguments.interpreter.machine().current_native();
  const std::string position =
      arguments.size() == 1 ? "the argument" : fmt::format("argument {}", index + 1);
  return native.empty() ? position : fmt::format("{} of {}", position, native);
}

}  // namespace

double ArgumentList::number(std::size_t index) const {
  return to_real(checked(index, values[index].is_number(), "a number"));
}

std::size_t ArgumentList::count(std::size_t index, std::int64_t least) const {
  const Value& number = integer(index);
  if (compare_numbers(number, Value::small(least)) < 0) {
    fail_value(index, fmt::format("at least {}", least));
  }
  return number.is_small() ? number.as_small() : Value::kMaxSmall;
}

void ArgumentList::fail_type(std::size_t index, std::string_view wanted) const {
  throw wrong_type(fmt::format("{} must be {}, not {}", argument_name(*this, index), wanted,
                               interpreter.machine().semantics().describe_type(values[index])),
                   {{"argument", values[index]}});
}

void ArgumentList::fail_value(std::size_t index, std::string_view wanted) const {
  throw wrong_value(fmt::format("{} must be {}", argument_name(*this, index), wanted),
                    {{"argument", values[index]}});
}

}  // namespace polysetl
