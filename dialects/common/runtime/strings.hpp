#pragma once

#include <algorithm>
#include <array>

#include "core/value/string.hpp"
#include "dialects/common/runtime/builtin.hpp"

// The procedures on strings that SETL2 took over from SETL unchanged.
namespace polysetl::common {

enum class End : bool { Front, Back };

/// Every scanning procedure removes some bytes from one end of its first argument, and yields them.
template <End end>
Value cut(ArgumentList& call, std::size_t count) {
  return end == End::Front ? strings::take_front(call[0], count)
                           : strings::take_back(call[0], count);
}

/// Cuts off the run of bytes that are, or are not, among the second argument's; `most` at the most.
template <End end, bool wants_listed, std::size_t most>
Value cut_run(ArgumentList& call) {
  const std::string_view text = call.string(0);
  const std::string_view choices = call.string(1);
  const std::size_t limit = std::min(text.size(), most);
  std::size_t count = 0;
  for (; count < limit; ++count) {
    const char byte = text[end == End::Front ? count : text.size() - 1 - count];
    if ((std::ranges::find(choices, byte) != choices.end()) != wants_listed) {
      break;
    }
  }
  return cut<end>(call, count);
}

template <End end>
Value cut_length(ArgumentList& call) {
  const std::size_t length = call.string(0).size();
  return cut<end>(call, std::min(length, call.count(1)));
}

template <End end>
Value cut_match(ArgumentList& call) {
  const std::string_view text = call.string(0);
  const std::string_view wanted = call.string(1);
  const bool matches = end == End::Front ? text.starts_with(wanted) : text.ends_with(wanted);
  return cut<end>(call, matches ? wanted.size() : 0);
}

template <End end>
Value pad(ArgumentList& call) {
  const std::size_t length = call.string(0).size();
  const Value blanks = strings::repeat(" ", std::max(call.count(1), length) - length);
  strings::splice(call[0], end == End::Front ? 0 : length, 0, blanks);
  return call[0];
}

/// The procedures that scan or pad a string, as rows of a dialect's table.
template <class Runtime>
constexpr auto kScanningBuiltins = std::to_array<Builtin<Runtime>>({
    {"any", "ur", cut_run<End::Front, true, 1>},
    {"notany", "ur", cut_run<End::Front, false, 1>},
    {"span", "ur", cut_run<End::Front, true, kMaxLength>},
    {"break", "ur", cut_run<End::Front, false, kMaxLength>},
    {"len", "ur", cut_length<End::Front>},
    {"match", "ur", cut_match<End::Front>},
    {"lpad", "rr", pad<End::Front>},
    {"rany", "ur", cut_run<End::Back, true, 1>},
    {"rnotany", "ur", cut_run<End::Back, false, 1>},
    {"rspan", "ur", cut_run<End::Back, true, kMaxLength>},
    {"rbreak", "ur", cut_run<End::Back, false, kMaxLength>},
    {"rlen", "ur", cut_length<End::Back>},
    {"rmatch", "ur", cut_match<End::Back>},
    {"rpad", "rr", pad<End::Back>},
});

/// The parts of `text` that blanks separate.
HeapVector<std::string_view> words_of(std::string_view text);
/// Whether `word` is one of the words of `list`.
bool is_among(std::string_view word, std::string_view list);

template <class Strings>
Value tuple_of_strings(const Strings& strings) {
  Value tuple = tuples::make({});
  for (const std::string_view text : strings) {
    tuples::push(tuple, Value::string(text));
  }
  return tuple;
}

/// A code from 256 up to `largest` is taken too, and wraps round.
template <std::size_t largest>
Value character_of_code(ArgumentList& call) {
  if (call.count(0) > largest) {
    call.fail_value(0, "from 0 to 255");
  }
  return Value::character(static_cast<char>(call.count(0)));
}

/// The arguments are a tuple of strings, and what to put between them.
Value join_pieces(ArgumentList& call);
/// Two capital digits for each byte of the argument.
Value to_hexadecimal(ArgumentList& call);

}  // namespace polysetl::common
