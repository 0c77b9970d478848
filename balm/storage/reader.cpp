#include "balm/storage/reader.hpp"

#include <array>

#include "balm/bit_strings.hpp"
#include "balm/types.hpp"
#include "core/value/number.hpp"
#include "core/value/set.hpp"
#include "core/value/stack_room.hpp"
#include "core/value/tuple.hpp"

namespace polysetl::cdc {
namespace {

void require_whole(bool holds, std::string_view otherwise) {
  if (!holds) {
    throw wrong_value(fmt::format("this is not a whole SETL object: {}", otherwise));
  }
}

bool is_root(Word word) {
  const RootType type = root_type_of(word);
  return !name_of(type).empty() && field::kPointerCount.of(word) == (points_to_heap(type) ? 2 : 1);
}

Value long_integer_in(std::span<const Word> data) {
  constexpr Field kLongSign{kWordBits, 1};
  std::vector<Word> digits(data.rbegin(), data.rend());
  kLongSign.set(digits.back(), 0);
  return integers::from_digits(digits, kWordBits, kLongSign.of(data.front()) != 0);
}

/// The last bit is at the right of the last word.
Value bits_in(std::span<const Word> words, std::size_t count) {
  require_whole(count <= words.size() * kWordBits, "a string is longer than its block");
  std::string digits(count, '0');
  for (std::size_t bit = 0; bit < count; ++bit) {
    digits[count - 1 - bit] =
        (words[words.size() - 1 - bit / kWordBits] >> bit % kWordBits & 1) != 0 ? '1' : '0';
  }
  return make_bits(Value::string(digits));
}

}  // namespace

std::span<const Word> ObjectReader::words_at(Address first, std::size_t count) const {
  require_whole(first >= 1 && first - 1 + count <= heap_.size(), "it points outside the heap");
  return heap_.subspan(first - 1, count);
}

Word ObjectReader::header_at(Address block) const {
  const Word header = word_at(block);
  require_whole(field::kBlockType.of(header) == kStandardBlock &&
                    field::kHeaderSize.of(header) + field::kPointerSize.of(header) <
                        field::kBlockSize.of(header),
                "it points to a word that starts no standard block");
  return header;
}

Value ObjectReader::read(Word root) {
  Value content = with_stack_room([&] { return read_built_in(without_kind(root)); });
  return has_kind(root) ? make_extension<Kinded>(field::kTypeCode.of(root), std::move(content))
                        : content;
}

Value ObjectReader::read_built_in(Word root) {
  if (!is_root(root)) {
    require_whole(false, displayed(root) + " is no root word");
  }
  const Address pointer = field::kPointer.address_in(root);
  switch (const RootType type = root_type_of(root)) {
    case RootType::ShortInteger: {
      const auto magnitude = static_cast<std::int64_t>(field::kMagnitude.of(root));
      return Value::small(field::kSign.of(root) != 0 ? -magnitude : magnitude);
    }
    case RootType::ShortBits:
      return bits_in(std::array{field::kBits.of(root)}, field::kBitCount.of(root));
    case RootType::ShortCharacters:
      return read_characters(
          std::array{field::kCharacters.of(root) << (kWordBits - field::kCharacters.width)},
          field::kCharacterCount.of(root));
    case RootType::BlankAtom:
      // The interpreter's first atom is number 2, and prints as the first.
      return Value::atom(field::kValue.of(root) + 1);
    case RootType::Label:
    case RootType::Subroutine:
    case RootType::Function:
      return code_at_(type, pointer);
    case RootType::Undefined:
      return {};
    default: {
      require_whole(open_.insert(pointer).second, "it contains itself");
      Value value = read_block(type, pointer);
      open_.erase(pointer);
      return value;
    }
  }
}

Value ObjectReader::read_block(RootType type, Address block) {
  if (type == RootType::Set || type == RootType::NullSet) {
    return read_set(block);
  }
  if (type != RootType::SpecialPair && type != RootType::Tuple && type != RootType::NullTuple) {
    return read_data(type, block);
  }
  std::vector<Value> components;
  for (const Word root : type == RootType::SpecialPair
                             ? words_at(block, 2)
                             : words_at(block + 1, field::kPointerSize.of(header_at(block)))) {
    components.push_back(read(root));
  }
  return tuples::gather(components);
}

/// An object whose block has only a header area.
Value ObjectReader::read_data(RootType type, Address block) const {
  const std::span<const Word> data = words_at(block + 1, field::kHeaderSize.of(header_at(block)));
  require_whole(!data.empty(), "its block holds no value");
  switch (type) {
    case RootType::LongInteger:
      return long_integer_in(data);
    case RootType::Real:
      return real_in(data.front());
    case RootType::LongBits:
      return bits_in(data.subspan(1), data.front());
    default:
      return read_characters(data.subspan(1), data.front());
  }
}

Value ObjectReader::read_characters(std::span<const Word> words, std::size_t count) const {
  require_whole(count <= words.size() * kCharactersPerWord, "a string is longer than its block");
  return Value::string(from_display_code(unpack_characters(words, count), graphics_));
}

std::vector<Address> ObjectReader::entries_of_set(Address block) const {
  std::vector<Address> entries;
  for (Address slot = 0; slot < field::kPointerSize.of(header_at(block)); ++slot) {
    for (Address entry = block + 2 + slot; entry != 0;
         entry = field::kLink.address_in(word_at(entry))) {
      require_whole(entries.size() < heap_.size(), "a chain of members never ends");
      entries.push_back(entry);
    }
  }
  return entries;
}

Value ObjectReader::read_set(Address block) {
  Value set = Set::make();
  for (const Address entry : entries_of_set(block)) {
    const Word root = word_at(entry);
    const Value member = read(root);
    if (root_type_of(root) == RootType::SpecialPair) {
      const Value tails = tuples::component(member.as<Tuple>(), 1);
      require_whole(tails.is_set(), "a special pair has no set of tails");
      for (Value tail : tails.as<Set>()) {
        require_whole(tail.is_tuple() && !tail.as<Tuple>().empty(), "a tail is no tuple");
        Tuple::splice(tail, 0, 0, member.as<Tuple>().items().first(1));
        Set::insert(set, std::move(tail));
      }
    } else if (!member.is_undefined()) {
      Set::insert(set, member);
    }
  }
  return set;
}

Value real_in(Word word) {
  return finite_real(from_cdc_real(word));
}

std::string_view name_of(RootType type) {
  // Each type has two codes, for its short form and its long one.
  constexpr auto kNames = std::to_array<std::array<std::string_view, 2>>({
      {"short integer", "long integer"},
      {"", "real"},
      {"short bit string", "long bit string"},
      {"short character string", "long character string"},
      {"blank atom", ""},
      {"label", ""},
      {"subroutine", ""},
      {"function", ""},
      {"undefined", "special pair"},
      {"null tuple", "tuple"},
      {"null set", "set"},
  });
  const auto code = static_cast<std::size_t>(type);
  return code / 2 < kNames.size() ? kNames.at(code / 2).at(code % 2) : "";
}

std::string describe_root(Word word) {
  if (!is_root(word)) {
    return displayed(word) + ", which is no root word";
  }
  const RootType type = root_type_of(word);
  return type == RootType::Undefined ? "the undefined value" : fmt::format("a {}", name_of(type));
}

}  // namespace polysetl::cdc
