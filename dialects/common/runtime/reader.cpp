#include "dialects/common/runtime/reader.hpp"

#include <fmt/core.h>

#include "core/source/text.hpp"
#include "core/value/set.hpp"
#include "core/value/stack_room.hpp"
#include "core/value/tuple.hpp"

namespace polysetl::common {

std::optional<Value> ValueReader::next() {
  return skip_to_value() ? std::optional(read_value()) : std::nullopt;
}

void ValueReader::fail(std::string_view problem) {
  constexpr std::size_t kShown = 30;
  std::string ahead;
  while (ahead.size() < kShown && input_.peek() != Input::kEnd && input_.peek() != '\n') {
    ahead += static_cast<char>(input_.get());
  }
  throw wrong_value(fmt::format("cannot read a value: {}", problem),
                    {{"at", Value::string(ahead)}});
}

void ValueReader::skip_blanks() {
  while (is_blank(input_.peek())) {
    input_.get();
  }
}

bool ValueReader::skip_to_value() {
  skip_blanks();
  if (input_.peek() == ',') {
    input_.get();
    skip_blanks();
  }
  return input_.peek() != Input::kEnd;
}

Value ValueReader::read_value() {
  if (input_.peek() == '[' || input_.peek() == '{') {
    return with_stack_room([&] { return read_collection(); });
  }
  return read_scalar();
}

Value ValueReader::read_collection() {
  const bool is_set = input_.get() == '{';
  const char closer = is_set ? '}' : ']';
  Value collection = is_set ? Set::make() : tuples::make({});
  for (std::size_t index = 0;; ++index) {
    if (!skip_to_value()) {
      fail(fmt::format("the text ends before the closing '{}'", closer));
    }
    if (input_.peek() == closer) {
      input_.get();
      return collection;
    }
    Value item = read_value();
    if (!is_set) {
      tuples::assign(collection, index, std::move(item));
    } else if (!item.is_undefined()) {
      Set::insert(collection, std::move(item));
    }
  }
}

std::optional<Value> read_line(Input& input) {
  std::string line;
  return input.read_line(line) ? std::optional(Value::string(line)) : std::nullopt;
}

}  // namespace polysetl::common
