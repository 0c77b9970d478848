#pragma once

#include <string_view>

#include "core/value/sequence.hpp"
#include "core/value/value.hpp"

// A string is a sequence of bytes, in no particular encoding. One of up to seven bytes lives in the
// value's word, and a longer one is an object. These functions move a string between the two forms
// as its length changes, so that equal strings always have the same form.
namespace polysetl {

/// A string of more than `Value::kMaxShortString` bytes.
using LongString = Sequence<char, Type::String>;

/// Updates of strings, in place when they are unshared. Positions count from 0.
namespace strings {

void append(Value& string, const Value& suffix);
void splice(Value& string, std::size_t from, std::size_t count, const Value& replacement);
/// Keeps only `count` bytes, from `from` on.
void keep(Value& string, std::size_t from, std::size_t count);
/// Both remove `count` bytes and yield them.
Value take_front(Value& string, std::size_t count);
Value take_back(Value& string, std::size_t count);
Value repeat(std::string_view text, std::size_t times);

}  // namespace strings
}  // namespace polysetl
