#include "balm/storage/objects.hpp"

#include <algorithm>
#include <bit>

#include "balm/bit_strings.hpp"
#include "balm/routines.hpp"
#include "core/value/map.hpp"
#include "core/value/number.hpp"
#include "core/value/stack_room.hpp"

// Any request for space may move every block. So a block that is being filled has its root word on
// the stack, and its address is read from there afresh after each request.
namespace polysetl::cdc {
namespace {

/// The last bit goes at the right of the last word.
std::vector<Word> pack_bits(std::string_view digits) {
  std::vector<Word> words((digits.size() + kWordBits - 1) / kWordBits);
  for (std::size_t bit = 0; bit < digits.size(); ++bit) {
    words[words.size() - 1 - bit / kWordBits] |= Word{digits[digits.size() - 1 - bit] == '1'}
                                                 << bit % kWordBits;
  }
  return words;
}

}  // namespace

ObjectReader Objects::reader() const {
  return {storage_.heap(), graphics_,
          [this](RootType /*type*/, Address pointer) { return code_.at(pointer - 1); }};
}

Address Objects::new_block(std::size_t header_size, std::size_t pointer_size,
                           std::size_t trailer_size) {
  const Address block = storage_.get(1 + header_size + pointer_size + trailer_size);
  storage_[block] |= field::kReferences.holding(1) | field::kHeaderSize.holding(header_size) |
                     field::kPointerSize.holding(pointer_size);
  return block;
}

void Objects::push_long(RootType type, Address block) {
  storage_.push(make_root(type, field::kPointer.holding(block)));
}

void Objects::push_data(RootType type, const std::vector<Word>& words) {
  const Address block = new_block(words.size(), 0);
  std::ranges::copy(words, &storage_[block + 1]);
  push_long(type, block);
}

void Objects::push(const Value& value) {
  // Reserved first, since reserving after a block is made could collect it.
  storage_.reserve(1);
  with_stack_room([&] { push_by_type(value); });
}

void Objects::push_by_type(const Value& value) {
  switch (value.type()) {
    case Type::Undefined:
      return storage_.push(make_root(RootType::Undefined));
    case Type::Integer:
      return push_integer(value);
    case Type::Real:
      return push_data(RootType::Real, {to_cdc_real(value.as_real())});
    case Type::String:
      return push_characters(value.as_string());
    case Type::Atom:
      // The interpreter's first atom is number 2, and prints as the first.
      return storage_.push(
          make_root(RootType::BlankAtom, field::kValue.holding(value.as_atom() - 1)));
    case Type::Procedure:
      return push_code(types_.is_subroutine(value.as<Procedure>().code()) ? RootType::Subroutine
                                                                          : RootType::Function,
                       value);
    case Type::Tuple:
      return push_tuple(value.as<Tuple>().items());
    case Type::Set:
      return push_set(value);
    default:
      break;
  }
  if (is_bits(value)) {
    const Value digits = digits_of(value);
    return push_bits(digits.as_string());
  }
  if (const auto* kinded = extension_cast<Kinded>(value)) {
    return push_kinded(*kinded);
  }
  if (extension_cast<LabelValue>(value) == nullptr) {
    throw wrong_type("the library has root words only for its eleven types and users' kinds",
                     {{"value", value}});
  }
  push_code(RootType::Label, value);
}

void Objects::push_integer(const Value& number) {
  const Word sign = integers::sign(number) < 0 ? 1 : 0;
  if (number.is_small() &&
      static_cast<Word>(std::abs(number.as_small())) <= field::kMagnitude.largest()) {
    return storage_.push(make_root(
        RootType::ShortInteger,
        field::kSign.holding(sign) | field::kMagnitude.holding(std::abs(number.as_small()))));
  }
  // The sign is the leftmost bit of the first word, as it is of a short integer's value.
  std::vector<Word> words = integers::to_digits(number, kWordBits);
  if (words.back() >> (kWordBits - 1) != 0) {
    words.push_back(0);
  }
  words.back() |= sign << (kWordBits - 1);
  std::ranges::reverse(words);
  push_data(RootType::LongInteger, words);
}

void Objects::push_bits(std::string_view digits) {
  std::vector<Word> words = pack_bits(digits);
  if (digits.size() <= field::kBits.width) {
    return storage_.push(
        make_root(RootType::ShortBits, field::kBitCount.holding(digits.size()) |
                                           field::kBits.holding(words.empty() ? 0 : words[0])));
  }
  words.insert(words.begin(), digits.size());
  push_data(RootType::LongBits, words);
}

void Objects::push_characters(std::string_view text) {
  const std::vector<std::uint8_t> codes = to_display_code(text, graphics_);
  std::vector<Word> words = pack_characters(codes);
  if (codes.size() * kCharacterBits <= field::kCharacters.width) {
    const Word leftmost = words.empty() ? 0 : words[0] >> (kWordBits - field::kCharacters.width);
    return storage_.push(make_root(
        RootType::ShortCharacters,
        field::kCharacterCount.holding(codes.size()) | field::kCharacters.holding(leftmost)));
  }
  words.insert(words.begin(), codes.size());
  push_data(RootType::LongCharacters, words);
}

void Objects::push_code(RootType type, const Value& value) {
  auto known = std::ranges::find_if(code_, [&](const Value& code) { return equal(code, value); });
  if (known == code_.end()) {
    known = code_.insert(known, value);
  }
  storage_.push(make_root(type, field::kPointer.holding(known - code_.begin() + 1)));
}

void Objects::push_kinded(const Kinded& value) {
  if (std::cmp_greater(value.kind(), field::kTypeCode.largest())) {
    throw wrong_value(fmt::format(
        "the type field is too narrow for kind {}: it has room for the codes up to {}, and so for "
        "{} kinds",
        value.kind(), field::kTypeCode.largest(), field::kTypeCode.largest() + 1 - kFirstKind));
  }
  push_by_type(value.content());
  storage_.stacked() = with_kind(storage_.stacked(), value.kind());
}

void Objects::push_tuple(Values components) {
  // The growth space is about a quarter of the length.
  push_long(components.empty() ? RootType::NullTuple : RootType::Tuple,
            new_block(0, components.size(), (components.size() + 3) / 4));
  for (Address index = 0; index < components.size(); ++index) {
    push(components[index]);
    const Word component = storage_.pop();
    storage_[field::kPointer.address_in(storage_.stacked()) + 1 + index] = component;
  }
}

void Objects::push_special_pair(const Value& first, const Value& tails) {
  push(first);
  push(tails);
  const Address block = storage_.get(2);
  storage_[block + 1] = storage_.pop();
  storage_[block] = storage_.pop();
  field::kBlockType.set(storage_[block], kTwoWordBlock);
  push_long(RootType::SpecialPair, block);
}

/// Moves the root word on top of the stack into the set whose root word is under it.
void Objects::link_into_set(std::uint32_t hash) {
  const auto slot = [&]() -> Word& {
    const Address block = field::kPointer.address_in(storage_.stacked(1));
    return storage_[block + 2 + hash % field::kPointerSize.address_in(storage_[block])];
  };
  if (root_type_of(slot()) == RootType::Undefined) {
    slot() = storage_.stacked();
  } else {
    const Address link = storage_.get_one();
    storage_[link] = storage_.stacked() | field::kLink.holding(field::kLink.of(slot()));
    field::kLink.set(slot(), link);
  }
  storage_.pop();
}

/// Tuples of three or more components are kept by their first, in a special pair with a set of
/// their tails. The table has a slot for every two entries, or more.
void Objects::push_set(const Value& set) {
  std::vector<Value> plain;
  Value tails = Set::make();
  for (const Value& member : sorted_members(set.as<Set>())) {
    if (member.is_tuple() && member.as<Tuple>().size() >= 3) {
      const Values components = member.as<Tuple>().items();
      Set::insert(tails,
                  maps::make_entry(components.first(1), tuples::make(components.subspan(1))));
    } else {
      plain.push_back(member);
    }
  }
  std::vector<Value> firsts;
  for (const Value& entry : tails.as<Set>()) {
    if (firsts.empty() || !equal(firsts.back(), entry.as<Tuple>()[0])) {
      firsts.push_back(entry.as<Tuple>()[0]);
    }
  }
  const std::size_t load = plain.size() + firsts.size();
  const std::size_t slots = load == 0 ? 0 : std::bit_ceil((load + 1) / 2);
  const Address block = new_block(1, slots);
  storage_[block + 1] = field::kTableLog.holding(slots == 0 ? 0 : std::countr_zero(slots)) |
                        field::kLoad.holding(load) | field::kHash.holding(library_hash(set)) |
                        field::kMembers.holding(set.as<Set>().size());
  std::fill_n(&storage_[block + 1] + 1, slots, make_root(RootType::Undefined));
  push_long(load == 0 ? RootType::NullSet : RootType::Set, block);
  for (const Value& member : plain) {
    push(member);
    link_into_set(library_hash(member));
  }
  for (const Value& first : firsts) {
    push_special_pair(first, maps::images(tails.as<Set>(), {&first, 1}));
    link_into_set(library_hash(first));
  }
}

}  // namespace polysetl::cdc
