#include "dialects/common/runtime/strings.hpp"

#include <fmt/core.h>

namespace polysetl::common {

Value join_pieces(ArgumentList& call) {
  const Tuple& pieces = call.tuple(0);
  const std::string_view separator = call.string(1);
  std::string text;
  for (const Value& piece : pieces) {
    if (!piece.is_string()) {
      call.fail_value(0, "a tuple of strings");
    }
    text.append(&piece == pieces.begin() ? "" : separator).append(piece.as_string());
    require_heap_room(text.capacity());
  }
  return Value::string(text);
}

Value to_hexadecimal(ArgumentList& call) {
  std::string text;
  for (const unsigned char byte : call.string(0)) {
    text += fmt::format("{:02X}", byte);
  }
  return Value::string(text);
}

}  // namespace polysetl::common
