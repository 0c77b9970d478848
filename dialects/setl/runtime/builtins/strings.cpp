#include "dialects/common/runtime/strings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/setl/runtime/builtins/table.hpp"
#include "dialects/setl/runtime/printer.hpp"

// Strings, and the patterns that search them.
namespace polysetl::setl {
namespace {

Value code_of_character(ArgumentList& call) {
  if (call.string(0).size() != 1) {
    call.fail_value(0, "one character");
  }
  return Value::small(static_cast<unsigned char>(call.string(0)[0]));
}

template <std::string (*convert)(std::string_view)>
Value change_case(ArgumentList& call) {
  return Value::string(convert(call.string(0)));
}

Value reversed(ArgumentList& call) {
  if (call[0].is_string()) {
    return Value::string(std::string(call.string(0).rbegin(), call.string(0).rend()));
  }
  const Values items = call.checked(0, call[0].is_tuple(), "a string or tuple").as<Tuple>().items();
  std::vector<Value> components(items.rbegin(), items.rend());
  return tuples::gather(components);
}

Value join_as_text(ArgumentList& call) {
  Value texts = Tuple::reserve(call.tuple(0).size());
  for (const Value& piece : call.tuple(0)) {
    tuples::push(texts, to_text(call.interpreter, piece));
  }
  call[0] = std::move(texts);
  return common::join_pieces(call);
}

Value from_hexadecimal(ArgumentList& call) {
  const std::string_view digits = call.string(0);
  if (digits.size() % 2 != 0 ||
      std::ranges::any_of(digits, [](char digit) { return digit_value(digit) >= 16; })) {
    return {};
  }
  std::string bytes;
  for (std::size_t index = 0; index < digits.size(); index += 2) {
    bytes += static_cast<char>(digit_value(digits[index]) * 16 + digit_value(digits[index + 1]));
  }
  return Value::string(bytes);
}

Value get_magic(Call& call) {
  return Value::boolean(call.runtime.patterns.is_magic);
}

Value set_magic(Call& call) {
  return exchange_switch(call, call.runtime.patterns.is_magic);
}

Value positions_of(const Match& match) {
  return tuples::pair(integer_of(match.begin + 1), integer_of(match.end));
}

Value mark_first(Call& call) {
  const std::optional<Match> match = call.runtime.patterns.find(call.string(0), call[1]);
  return match ? positions_of(*match) : Value();
}

Value mark_all(Call& call) {
  Value marks = tuples::make({});
  for (const Match& match : call.runtime.patterns.find_all(call.string(0), call[1])) {
    tuples::push(marks, positions_of(match));
  }
  return marks;
}

std::string_view replacement_of(Call& call) {
  return call.size() > 2 ? call.string(2) : "";
}

Value substitute_first(Call& call) {
  call.checked(0, call[0].is_string(), "a string");
  return call.runtime.patterns.replace_first(call[0], call[1], replacement_of(call));
}

Value substitute_all(Call& call) {
  Patterns& patterns = call.runtime.patterns;
  const std::string_view text = call.string(0);
  const std::string_view replacement = replacement_of(call);
  Value replaced = tuples::make({});
  std::string result;
  std::size_t done = 0;
  for (const Match& match : patterns.find_all(text, call[1])) {
    tuples::push(replaced, Value::string(match.in(text)));
    result += text.substr(done, match.begin - done);
    result += patterns.expand(replacement, text, match);
    require_heap_room(result.capacity());
    done = match.end;
  }
  call[0] = Value::string(result.append(text.substr(done)));
  return replaced;
}

/// The text counts as having a separator at each end. So a real one there leaves an empty piece,
/// unless the pattern takes two separators in a row as one.
Value split_at_pattern(Call& call) {
  const std::string_view text = call.string(0);
  if (call.size() == 1 || text.empty()) {
    return common::tuple_of_strings(common::words_of(text));
  }
  Patterns& patterns = call.runtime.patterns;
  const auto absorbs_neighbour = [&](const Match& separator) {
    const std::string twice = fmt::format("{0}{0}", separator.in(text));
    const std::optional<Match> match = patterns.find(twice, call[1]);
    return match && match->end == twice.size();
  };
  const HeapVector<Match> separators = patterns.find_all(text, call[1]);
  Value pieces = tuples::make({});
  std::size_t done = 0;
  for (const Match& separator : separators) {
    if (separator.begin > 0 || !absorbs_neighbour(separator)) {
      tuples::push(pieces, Value::string(text.substr(done, separator.begin - done)));
    }
    done = separator.end;
  }
  if (done < text.size() || !absorbs_neighbour(separators.back())) {
    tuples::push(pieces, Value::string(text.substr(done)));
  }
  return pieces;
}

constexpr std::array kStringRows = {
    prefix("char", common::character_of_code<255>),
    prefix("ichar", code_of_character),
    prefix("to_upper", change_case<upper_case>),
    prefix("to_lower", change_case<lower_case>),
    prefix("reverse", reversed),
    prefix("hex", common::to_hexadecimal),
    prefix("unhex", from_hexadecimal),
    procedure("join", "rr", join_as_text),
    procedure("split", "rr?", split_at_pattern),
    procedure("mark", "rr", mark_first),
    procedure("gmark", "rr", mark_all),
    procedure("sub", "urr?", substitute_first),
    procedure("gsub", "urr?", substitute_all),
    variable("magic", get_magic),
    procedure("set_magic", "r", set_magic),
};

}  // namespace

constexpr Builtins kStringBuiltins = kStringRows;

}  // namespace polysetl::setl
