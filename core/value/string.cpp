#include "core/value/string.hpp"

#include <array>
#include <bit>
#include <cstring>
#include <string>

namespace polysetl {
namespace {

/// The bytes of a text that is from one to two `Part`s long, the first lowest.
template <class Part>
std::uint64_t both_ends(std::string_view text) {
  const std::size_t last_start = text.size() - sizeof(Part);
  Part first = 0;
  Part last = 0;
  std::memcpy(&first, text.data(), sizeof(Part));
  std::memcpy(&last, text.data() + last_start, sizeof(Part));
  return first | std::uint64_t{last} << 8 * last_start;
}

constexpr std::size_t kWordBytes = sizeof(std::uint64_t);

/// Stores a whole word, which takes neither a loop nor a call, and so requires room for one.
[[gnu::always_inline]] inline void push_short(LongString& string, const Value& suffix) {
  const std::size_t length = string.size() + suffix.short_length();
  const auto bytes = std::bit_cast<std::array<char, kWordBytes>>(suffix.short_bytes());
  string.push(bytes);
  string.keep(0, length);
}

/// Up to `Value::kMaxShortString` bytes of any string, cut out of one word.
[[gnu::always_inline]] inline Value short_slice(const Value& string, std::size_t from,
                                                std::size_t count) {
  std::uint64_t word = string.short_bytes();
  std::size_t word_start = 0;
  if (string.is_object()) {
    const auto& text = string.as<LongString>();
    word_start = std::min(from, text.size() - kWordBytes);
    std::memcpy(&word, text.begin() + word_start, kWordBytes);
  }
  // Only an empty slice can start past the word, and then any shift will do.
  const std::size_t skipped = (from - word_start) % kWordBytes;
  return Value::short_string(word >> 8 * skipped & ((std::uint64_t{1} << 8 * count) - 1), count);
}

[[gnu::noinline]] void append_to_long(Value& string, const Value& suffix) {
  if (suffix.is_short_string() && string.as<LongString>().size() + kWordBytes <= kMaxLength) {
    return push_short(LongString::own(string, kWordBytes), suffix);
  }
  const std::string_view tail = suffix.as_string();
  LongString::own(string, tail.size()).push(tail);
}

/// For a short string that becomes a long one.
[[gnu::noinline]] void lengthen(Value& string, const Value& suffix) {
  constexpr std::size_t kFirstCapacity = 24;
  const std::size_t length = string.short_length() + suffix.as_string().size();
  Value joined = LongString::reserve(std::max(length, kFirstCapacity));
  LongString& owned = LongString::own(joined);
  push_short(owned, string);
  if (suffix.is_short_string()) {
    push_short(owned, suffix);
  } else {
    owned.push(suffix.as_string());
  }
  string = std::move(joined);
}

}  // namespace

Value Value::string(std::string_view text) {
  if (text.size() > kMaxShortString) {
    return LongString::copy_of(text);
  }
  // Two loads that may overlap cover any length, with no loop to mispredict.
  std::uint64_t bytes = 0;
  if (text.size() >= 4) {
    bytes = both_ends<std::uint32_t>(text);
  } else if (text.size() >= 2) {
    bytes = both_ends<std::uint16_t>(text);
  } else if (!text.empty()) {
    bytes = static_cast<unsigned char>(text[0]);
  }
  return short_string(bytes, text.size());
}

std::string_view Value::long_string() const {
  return {as<LongString>().begin(), as<LongString>().size()};
}

namespace strings {

void append(Value& string, const Value& suffix) {
  if (!string.is_short_string()) {
    return append_to_long(string, suffix);
  }
  const std::size_t length = string.short_length() + suffix.short_length();
  if (!suffix.is_short_string() || length > Value::kMaxShortString) {
    return lengthen(string, suffix);
  }
  const std::uint64_t shifted = suffix.short_bytes() << 8 * string.short_length();
  string = Value::short_string(string.short_bytes() | shifted, length);
}

void splice(Value& string, std::size_t from, std::size_t count, const Value& replacement) {
  const std::string_view text = string.as_string();
  const std::string_view middle = replacement.as_string();
  if (string.is_short_string() && middle.size() == count) {
    const std::uint64_t changes =
        short_slice(string, from, count).short_bytes() ^ replacement.short_bytes();
    string = Value::short_string(string.short_bytes() ^ changes << 8 * from, text.size());
  } else if (string.is_short_string() ||
             text.size() - count + middle.size() <= Value::kMaxShortString) {
    string = Value::string(
        std::string(text.substr(0, from)).append(middle).append(text.substr(from + count)));
  } else {
    LongString::splice(string, from, count, middle);
  }
}

void keep(Value& string, std::size_t from, std::size_t count) {
  if (count <= Value::kMaxShortString) {
    string = short_slice(string, from, count);
  } else if (string.is_unshared()) {
    LongString::own(string).keep(from, count);
  } else if (count != string.as_string().size()) {
    string = Value::string(string.as_string().substr(from, count));
  }
}

Value take_front(Value& string, std::size_t count) {
  const std::string_view text = string.as_string();
  Value front = Value::string(text.substr(0, count));
  keep(string, count, text.size() - count);
  return front;
}

Value take_back(Value& string, std::size_t count) {
  const std::string_view text = string.as_string();
  Value back = Value::string(text.substr(text.size() - count));
  keep(string, 0, text.size() - count);
  return back;
}

Value repeat(std::string_view text, std::size_t times) {
  if (text.empty()) {
    return Value::string("");
  }
  if (times > kMaxLength / text.size()) {
    fail_too_long();
  }
  Value result = LongString::reserve(text.size() * times);
  LongString& owned = LongString::own(result);
  for (; times > 0; --times) {
    owned.push(text);
  }
  if (owned.size() <= Value::kMaxShortString) {
    return Value::string({owned.begin(), owned.size()});
  }
  return result;
}

}  // namespace strings
}  // namespace polysetl
