#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string>

// The 60-bit words of the SETL run-time library, and their fields. Where Newsletter 73 draws a
// field without giving its width, the width is ours.
namespace polysetl::cdc {

using Word = std::uint64_t;
/// An index into the STORAGE array, from 1. Zero points to nothing.
using Address = std::uint32_t;

constexpr unsigned kWordBits = 60;
constexpr Word kWordMask = (Word{1} << kWordBits) - 1;

/// As LITTLE's `.F. first, width`, where bit 1 is the rightmost.
struct Field {
  unsigned first;
  unsigned width;

  [[nodiscard]] constexpr Word largest() const { return (Word{1} << width) - 1; }
  [[nodiscard]] constexpr Word of(Word word) const { return word >> (first - 1) & largest(); }
  [[nodiscard]] constexpr Address address_in(Word word) const {
    return static_cast<Address>(of(word));
  }
  /// A word that has `value` here, and zeros elsewhere.
  [[nodiscard]] constexpr Word holding(Word value) const {
    return (value & largest()) << (first - 1);
  }
  constexpr void set(Word& word, Word value) const {
    word = (word & ~holding(largest())) | holding(value);
  }
};

namespace field {

// Any word that the collector scans.
constexpr Field kBlockType{59, 2};
constexpr Field kPointerCount{57, 2};
constexpr Field pointer(unsigned index) {
  return {1 + 17 * index, 17};
}

// A root word.
constexpr Field kType{52, 5};
/// The same without the bit that says "long". Newsletter 106 puts a user's kind here.
constexpr Field kTypeCode{53, 4};
/// No part of the machine's word. A user's kind overwrites the type, and the machine then forgets
/// it; the model keeps its code here, plus one, so that it can still explain the object.
constexpr Field kOverwrittenCode{kWordBits + 1, 4};
constexpr Field kValue{18, 34};
constexpr Field kSign{51, 1};
constexpr Field kMagnitude{18, 33};
constexpr Field kBitCount{47, 5};
constexpr Field kBits{18, 29};
constexpr Field kCharacterCount{48, 4};
constexpr Field kCharacters{18, 30};
constexpr Field kPointer = pointer(1);
/// The next member in the same slot of a set's table.
constexpr Field kLink = pointer(0);

// The first word of a standard block.
constexpr Field kReferences{52, 7};
constexpr Field kBlockSize{35, 17};
constexpr Field kHeaderSize{18, 17};
constexpr Field kPointerSize{1, 17};

// The second word of a set's block.
constexpr Field kTableLog{52, 5};
constexpr Field kLoad{35, 17};
constexpr Field kHash{18, 17};
constexpr Field kMembers{1, 17};

}  // namespace field

enum BlockType : std::uint8_t { kStandardBlock, kOneWordBlock, kTwoWordBlock };

/// Twice the type's code, plus one for the long form.
enum class RootType : std::uint8_t {
  ShortInteger = 0,
  LongInteger = 1,
  Real = 3,
  ShortBits = 4,
  LongBits = 5,
  ShortCharacters = 6,
  LongCharacters = 7,
  BlankAtom = 8,
  Label = 10,
  Subroutine = 12,
  Function = 14,
  Undefined = 16,
  SpecialPair = 17,
  NullTuple = 18,
  Tuple = 19,
  NullSet = 20,
  Set = 21,
};

constexpr RootType root_type_of(Word root) {
  return static_cast<RootType>(field::kType.of(root));
}

constexpr bool points_to_heap(RootType type) {
  return static_cast<unsigned>(type) % 2 == 1 || type == RootType::NullTuple ||
         type == RootType::NullSet;
}

/// A root word with its type, and `fields` for the rest.
constexpr Word make_root(RootType type, Word fields = 0) {
  return field::kBlockType.holding(kOneWordBlock) |
         field::kPointerCount.holding(points_to_heap(type) ? 2 : 1) |
         field::kType.holding(static_cast<Word>(type)) | fields;
}

constexpr bool has_kind(Word root) {
  return field::kOverwrittenCode.of(root) != 0;
}

/// Requires that `kind` fits in the type field.
constexpr Word with_kind(Word root, Word kind) {
  field::kOverwrittenCode.set(root, field::kTypeCode.of(root) + 1);
  field::kTypeCode.set(root, kind);
  return root;
}

constexpr Word without_kind(Word root) {
  if (has_kind(root)) {
    field::kTypeCode.set(root, field::kOverwrittenCode.of(root) - 1);
  }
  return root & kWordMask;
}

inline std::string octal(Word word) {
  return fmt::format("{:020o}", word & kWordMask);
}

/// As the library's DISPLAY spells a word.
inline std::string displayed(Word word) {
  return "OCTAL " + octal(word).insert(10, " ");
}

}  // namespace polysetl::cdc
