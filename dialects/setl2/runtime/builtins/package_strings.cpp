#include <vector>

#include "core/source/text.hpp"
#include "core/value/stack_room.hpp"
#include "core/vm/loops.hpp"
#include "core/vm/operators.hpp"
#include "dialects/common/runtime/strings.hpp"
#include "dialects/setl2/runtime/builtins/builtin.hpp"

// The plain string procedures of the distribution's `string_utility_pak`. Programs depend on how it
// treats the ends of a string, so that is kept as it is.
namespace polysetl::setl2 {
namespace {

using Splitter = void (*)(std::string_view text, std::string_view separators, Value& pieces);

void add_piece(Value& pieces, std::string_view piece) {
  tuples::push(pieces, Value::string(piece));
}

/// A separator ends a piece, so a final one starts no empty piece after it.
void split_at_separators(std::string_view text, std::string_view separators, Value& pieces) {
  while (!text.empty()) {
    const std::size_t length = std::min(text.find_first_of(separators), text.size());
    add_piece(pieces, text.substr(0, length));
    text.remove_prefix(std::min(length + 1, text.size()));
  }
}

/// Separators are pieces too, singly or in runs. A final one is followed by an empty piece.
template <bool joins_runs>
void split_keeping_separators(std::string_view text, std::string_view separators, Value& pieces) {
  while (!text.empty()) {
    const bool is_separator = separators.find(text[0]) != std::string_view::npos;
    std::size_t length = text.find_first_of(separators);
    if (is_separator) {
      length = joins_runs ? text.find_first_not_of(separators) : 1;
    }
    add_piece(pieces, text.substr(0, length));
    text.remove_prefix(std::min(length, text.size()));
    if (text.empty() && is_separator) {
      add_piece(pieces, "");
    }
  }
}

/// Splits each string in `whole`, and keeps the shape of the sets and tuples around the strings.
Value split_nested(Call& call, const Value& whole, Splitter split) {
  if (whole.is_string()) {
    Value pieces = tuples::make({});
    split(whole.as_string(), call.string(1), pieces);
    return pieces;
  }
  if (!whole.is_tuple() && !whole.is_set()) {
    call.fail_value(0, "a string, or sets and tuples of strings");
  }
  Machine& machine = call.interpreter.machine();
  std::vector<Value> parts = members_in_order(machine, whole);
  for (Value& part : parts) {
    part = with_stack_room([&] { return split_nested(call, part, split); });
  }
  return whole.is_set() ? make_set(machine, parts) : tuples::gather(parts);
}

template <Splitter split>
Value split_up(Call& call) {
  return split_nested(call, call[0], split);
}

template <bool keeps_listed>
Value filter_characters(Call& call) {
  std::string text(call.string(0));
  const std::string_view listed = call.string(1);
  std::erase_if(text,
                [&](char c) { return (listed.find(c) != std::string_view::npos) != keeps_listed; });
  return Value::string(text);
}

Value change_case(Call& call) {
  const std::string_view mode = call.string(1);
  if (mode != "lu" && mode != "ul") {
    call.fail_value(1, R"("lu" or "ul")");
  }
  return Value::string((mode == "lu" ? upper_case : lower_case)(call.string(0)));
}

constexpr auto kStringPackageRows = std::to_array<Builtin>({
    {"breakup", "rr", split_up<split_at_separators>},
    {"single_out", "rr", split_up<split_keeping_separators<false>>},
    {"segregate", "rr", split_up<split_keeping_separators<true>>},
    {"join", "rr", common::join_pieces},
    {"keep_chars", "rr", filter_characters<true>},
    {"suppress_chars", "rr", filter_characters<false>},
    {"case_change", "rr", change_case},
    {"hexify", "r", common::to_hexadecimal},
});

}  // namespace

constexpr Builtins kStringPackage = kStringPackageRows;

}  // namespace polysetl::setl2
