#include "dialects/common/runtime/strings.hpp"

#include <fmt/core.h>

#include "core/source/text.hpp"

namespace polysetl::common {

HeapVector<std::string_view> words_of(std::string_view text) {
  HeapVector<std::string_view> words;
  for (text = trim(text); !text.empty(); text = trim(text.substr(words.back().size()))) {
    words.emplace_back(text.begin(), std::ranges::find_if(text, is_blank));
  }
  return words;
}

bool is_among(std::string_view word, std::string_view list) {
  return std::ranges::count(words_of(list), word) > 0;
}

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
