#include "balm/storage/listing.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "core/value/stack_room.hpp"

namespace polysetl::cdc {
namespace {

std::string describe_type(Word root) {
  const std::string_view name = name_of(root_type_of(without_kind(root)));
  return has_kind(root) ? fmt::format("{} (kind {}, in place of {})", field::kType.of(root),
                                      field::kTypeCode.of(root), name)
                        : fmt::format("{} ({})", field::kType.of(root), name);
}

using Fields = std::vector<ListedField>;

constexpr Field kWholeWord{1, kWordBits};

ListedField number_in(Word word, std::string name, Field field) {
  return {std::move(name), field, std::to_string(field.of(word))};
}

class Explainer {
 public:
  Explainer(const Objects& objects, const Semantics& semantics)
      : objects_(objects), storage_(objects.storage()), semantics_(semantics) {}

  /// `role` says what the word is to the block that holds it.
  void root(Address address, std::size_t depth, std::string_view role) {
    const Word word = without_kind(storage_[address]);
    const RootType type = root_type_of(word);
    Fields fields = {number_in(word, "block", field::kBlockType),
                     number_in(word, "pointers", field::kPointerCount),
                     {"type", field::kType, describe_type(storage_[address])}};
    std::ranges::move(contents(word), std::back_inserter(fields));
    fields.push_back(number_in(word, "link", field::kLink));
    add(address, depth, std::string(role), std::move(fields));
    if (points_to_heap(type)) {
      with_stack_room([&] { block(word, depth + 1); });
    }
  }

  std::vector<ListedWord> take() { return std::move(words_); }

 private:
  void add(Address address, std::size_t depth, std::string meaning, Fields fields = {}) {
    const char* separator = "";
    for (const ListedField& listed : fields) {
      meaning += fmt::format("{}{}={}", std::exchange(separator, " "), listed.name, listed.value);
    }
    words_.push_back({address, depth, std::move(meaning), std::move(fields)});
  }

  [[nodiscard]] std::string shown(Word root) const {
    return semantics_.summarise(objects_.load(root));
  }

  [[nodiscard]] Fields contents(Word root) const {
    switch (root_type_of(root)) {
      case RootType::ShortInteger:
      case RootType::BlankAtom:
        return {{"value", field::kValue, shown(root)}};
      case RootType::ShortBits:
        return {number_in(root, "length", field::kBitCount), {"value", field::kBits, shown(root)}};
      case RootType::ShortCharacters:
        return {number_in(root, "length", field::kCharacterCount),
                {"value", field::kCharacters, shown(root)}};
      case RootType::Label:
      case RootType::Subroutine:
      case RootType::Function:
        return {{"code", field::kPointer,
                 fmt::format("{} ({})", field::kPointer.of(root), shown(root))}};
      case RootType::Undefined:
        return {};
      default:
        return {number_in(root, "heap", field::kPointer)};
    }
  }

  void block(Word pointing, std::size_t depth) {
    const Address start = field::kPointer.address_in(pointing);
    const RootType type = root_type_of(pointing);
    if (type == RootType::SpecialPair) {
      root(start, depth, "first component: ");
      return root(start + 1, depth, "set of tails: ");
    }
    const Word first = storage_[start];
    add(start, depth, "",
        {number_in(first, "block", field::kBlockType),
         number_in(first, "references", field::kReferences),
         number_in(first, "size", field::kBlockSize),
         number_in(first, "header-size", field::kHeaderSize),
         number_in(first, "pointer-size", field::kPointerSize)});
    if (type == RootType::Tuple || type == RootType::NullTuple) {
      tuple_block(start, depth);
    } else if (type == RootType::Set || type == RootType::NullSet) {
      set_block(start, depth);
    } else {
      data_block(pointing, depth);
    }
  }

  void data_block(Word pointing, std::size_t depth) {
    const Address start = field::kPointer.address_in(pointing);
    const RootType type = root_type_of(pointing);
    const Address end = start + storage_.block_size(start);
    Address next = start + 1;
    if (type == RootType::LongBits || type == RootType::LongCharacters) {
      add(next, depth, "", {number_in(storage_[next], "length", kWholeWord)});
      ++next;
    }
    add(next, depth, "", {{"value", kWholeWord, shown(pointing)}});
    while (++next < end) {
      add(next, depth, "value, continued");
    }
  }

  void tuple_block(Address start, std::size_t depth) {
    for (Address index = 1; index < storage_.block_size(start); ++index) {
      if (index <= field::kPointerSize.of(storage_[start])) {
        root(start + index, depth, fmt::format("component {}: ", index));
      } else {
        add(start + index, depth, "growth space");
      }
    }
  }

  void set_block(Address start, std::size_t depth) {
    const Word summary = storage_[start + 1];
    add(start + 1, depth, "",
        {number_in(summary, "log-size", field::kTableLog), number_in(summary, "load", field::kLoad),
         number_in(summary, "hash", field::kHash), number_in(summary, "members", field::kMembers)});
    for (const Address entry : objects_.reader().entries_of_set(start)) {
      const bool is_slot = entry > start && entry < start + storage_.block_size(start);
      root(entry, is_slot ? depth : depth + 1,
           is_slot ? fmt::format("slot {}: ", entry - start - 2) : "chained: ");
    }
  }

  const Objects& objects_;
  const Storage& storage_;
  const Semantics& semantics_;
  std::vector<ListedWord> words_;
};

}  // namespace

std::vector<ListedWord> explain_words(const Objects& objects, const Semantics& semantics,
                                      Address root) {
  Explainer explainer(objects, semantics);
  explainer.root(root, 0, "root: ");
  return explainer.take();
}

}  // namespace polysetl::cdc
