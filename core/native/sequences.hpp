#pragma once

#include "core/native/translator.hpp"

// The pieces of code that reach into tuples and strings. A sequence's kind is `Kind::Tuple`,
// `Kind::String`, or for a short string `Kind::Plain`.
namespace polysetl::native {

/// A short string has its length, and then its bytes, above its tag.
constexpr int kLengthShift = 4;
constexpr int kBytesShift = 8;

/// Nothing if the source seems to be no sequence.
std::optional<Kind> likely_sequence(Translator& at, Source source);
/// The same, and guards that it is one of that kind.
std::optional<Kind> guard_sequence(Translator& at, Source source);

void load_length(Assembler& as, const Gp& to, const Gp& sequence, Kind kind);
/// Puts in rax the index from 0 that the word of a small integer stands for, and compares it with
/// the length. It is huge unless the integer is positive.
void compare_index(Assembler& as, const Gp& sequence, Kind kind, const asmjit::Operand& key);
/// Both are for the item whose index is in rax, which they change. Its place requires an object.
x86::Mem item_place(Assembler& as, const Gp& sequence, Kind kind);
Slot load_item(Assembler& as, const Gp& to, const Gp& sequence, Kind kind);

/// Guards that the object is unshared and has room, and lengthens it. Yields the new item's place.
x86::Mem lengthen(Translator& at, const Gp& sequence, Kind kind);

}  // namespace polysetl::native
