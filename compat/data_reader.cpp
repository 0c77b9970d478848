#include "compat/data_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "core/value/set.hpp"
#include "core/value/tuple.hpp"

namespace polysetl::compat {

std::optional<Value> DataReader::next() {
  // The sets and tuples whose closing brackets are still due, with the innermost last.
  HeapVector<Value> open;
  const auto closers = [&]() -> const DataSyntax::Spellings& {
    return open.back().is_set() ? syntax_.set_closers : syntax_.tuple_closers;
  };
  for (skip_separators(); input_.peek() != Input::kEnd; skip_separators()) {
    if (const bool is_set = accept_any(syntax_.set_openers);
        is_set || accept_any(syntax_.tuple_openers)) {
      open.push_back(is_set ? Set::make() : tuples::make({}));
      continue;
    }
    Value value;
    if (!open.empty() && accept_any(closers())) {
      value = std::move(open.back());
      open.pop_back();
      if (value.is_tuple()) {
        tuples::trim(Tuple::own(value, 0));
      }
    } else {
      value = read_scalar();
    }
    if (open.empty()) {
      return value;
    }
    if (open.back().is_tuple()) {
      tuples::push(open.back(), std::move(value));
    } else if (value.is_undefined()) {
      meet_undefined_member();
    } else {
      Set::insert(open.back(), std::move(value));
    }
  }
  if (!open.empty()) {
    throw unclosed(closers().front());
  }
  return std::nullopt;
}

void DataReader::skip_separators() {
  for (bool allows_comma = true;
       is_blank(input_.peek()) || (allows_comma && input_.peek() == ',');) {
    if (input_.get() == ',') {
      allows_comma = syntax_.allows_repeated_commas;
    }
  }
}

Fault DataReader::unclosed(std::string_view closer) {
  return malformed(fmt::format("the text ends before the closing '{}'", closer));
}

Fault DataReader::malformed(std::string_view problem) {
  constexpr std::size_t kShown = 30;
  std::size_t count = 0;
  const std::string ahead = take_while([&](int byte) { return byte != '\n' && ++count <= kShown; });
  return wrong_value(fmt::format("cannot read a value: {}", problem),
                     {{"at", Value::string(ahead)}});
}

bool DataReader::is_next(std::string_view text) {
  std::size_t ahead = 0;
  return std::ranges::all_of(text,
                             [&](unsigned char byte) { return input_.peek(ahead++) == byte; });
}

bool DataReader::accept(std::string_view text) {
  return is_next(text) && !input_.read(text.size()).empty();
}

bool DataReader::accept_any(const DataSyntax::Spellings& spellings) {
  return std::ranges::any_of(spellings, [&](std::string_view text) { return accept(text); });
}

bool DataReader::take_quoted(std::string_view quote, std::string& text) {
  while (true) {
    text += take_while([&](int /*byte*/) { return !is_next(quote); });
    require_heap_room(text.capacity());
    if (!accept(quote)) {
      return false;
    }
    if (!accept(quote)) {
      return true;
    }
    text += quote;
  }
}

}  // namespace polysetl::compat
