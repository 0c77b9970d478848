#include <algorithm>

#include "balm/bit_strings.hpp"
#include "balm/storage/objects.hpp"
#include "core/value/number.hpp"
#include "core/value/stack_room.hpp"

namespace polysetl::balm {

Value Objects::load(Word root) const {
  return with_stack_room([&] { return load_by_type(root); });
}

/// The block's header area.
std::vector<Word> Objects::data_of(Address block) const {
  std::vector<Word> words(field::kHeaderSize.of(storage()[block]));
  std::ranges::generate(words, [&] { return storage()[++block]; });
  return words;
}

Value Objects::load_by_type(Word root) const {
  const Address block = field::kPointer.address_in(root);
  switch (root_type_of(root)) {
    case RootType::ShortInteger: {
      const auto magnitude = static_cast<std::int64_t>(field::kMagnitude.of(root));
      return Value::small(field::kSign.of(root) != 0 ? -magnitude : magnitude);
    }
    case RootType::LongInteger:
      return load_long_integer(block);
    case RootType::Real:
      return Value::real(from_cdc_real(storage()[block + 1]));
    case RootType::ShortBits:
      return load_bits(std::array{field::kBits.of(root)}, field::kBitCount.of(root));
    case RootType::LongBits:
      return load_bits(data_of(block), storage()[block + 1]);
    case RootType::ShortCharacters:
      return load_characters(
          std::array{field::kCharacters.of(root) << (kWordBits - field::kCharacters.width)},
          field::kCharacterCount.of(root));
    case RootType::LongCharacters: {
      const std::vector<Word> words = data_of(block);
      return load_characters(std::span(words).subspan(1), words[0]);
    }
    case RootType::BlankAtom:
      return Value::atom(field::kValue.of(root) + 1);
    case RootType::Label:
    case RootType::Subroutine:
    case RootType::Function:
      return code_.as<Set>().places()[block - 1];
    case RootType::SpecialPair:
      return tuples::make({load(storage()[block]), load(storage()[block + 1])});
    case RootType::NullTuple:
    case RootType::Tuple: {
      std::vector<Value> components(field::kPointerSize.of(storage()[block]));
      std::ranges::generate(components,
                            [&, next = block]() mutable { return load(storage()[++next]); });
      return tuples::gather(components);
    }
    case RootType::NullSet:
    case RootType::Set:
      return load_set(block);
    default:
      return {};
  }
}

Value Objects::load_long_integer(Address block) const {
  constexpr Field kLongSign{kWordBits, 1};
  std::vector<Word> words = data_of(block);
  const bool is_negative = kLongSign.of(words[0]) != 0;
  kLongSign.set(words[0], 0);
  std::ranges::reverse(words);
  return integers::from_digits(words, kWordBits, is_negative);
}

Value Objects::load_bits(std::span<const Word> words, std::size_t count) {
  std::string digits(count, '0');
  for (std::size_t bit = 0; bit < count; ++bit) {
    digits[count - 1 - bit] =
        (words[words.size() - 1 - bit / kWordBits] >> bit % kWordBits & 1) != 0 ? '1' : '0';
  }
  return make_bits(Value::string(digits));
}

Value Objects::load_characters(std::span<const Word> words, std::size_t count) const {
  std::vector<std::uint8_t> codes(count);
  for (std::size_t index = 0; index < count; ++index) {
    const auto first =
        static_cast<unsigned>(kWordBits + 1 - kCharacterBits * (index % kCharactersPerWord + 1));
    codes[index] = Field{first, kCharacterBits}.of(words[index / kCharactersPerWord]);
  }
  return Value::string(from_display_code(codes, graphics_));
}

std::vector<Address> Objects::entries_of_set(Address block) const {
  std::vector<Address> entries;
  for (Address slot = 0; slot < field::kPointerSize.of(storage()[block]); ++slot) {
    for (Address entry = block + 2 + slot; entry != 0;
         entry = field::kLink.address_in(storage()[entry])) {
      entries.push_back(entry);
    }
  }
  return entries;
}

Value Objects::load_set(Address block) const {
  Value set = Set::make();
  for (const Address entry : entries_of_set(block)) {
    const Word root = storage()[entry];
    const Value member = load(root);
    if (root_type_of(root) == RootType::SpecialPair) {
      for (Value tail : member.as<Tuple>()[1].as<Set>()) {
        Tuple::splice(tail, 0, 0, member.as<Tuple>().items().first(1));
        Set::insert(set, std::move(tail));
      }
    } else if (!member.is_undefined()) {
      Set::insert(set, member);
    }
  }
  return set;
}

}  // namespace polysetl::balm
