#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "core/vm/machine.hpp"

// A bit string of length one is a truth value of the core, so that it passes unchanged to other
// dialects. Any other is an extension that holds its digits.
namespace polysetl::cdc {

/// `digits` is a string of '0' and '1'.
Value make_bits(Value digits);
bool is_bits(const Value& value);
/// The inverse of `make_bits`.
Value digits_of(const Value& bits);

enum class Logic : std::uint8_t { And, Or, Implies };

/// Bit by bit. The shorter operand is padded with zeros on the left.
Value combine_bits(Logic logic, const Value& left, const Value& right);

/// Applies a primitive that bit strings share with character strings, or else yields nothing.
std::optional<Value> apply_to_bits(Machine& machine, Op op, std::span<Value> operands);

}  // namespace polysetl::cdc
