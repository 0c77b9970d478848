#include "balm/storage/listing.hpp"

#include <algorithm>

#include "core/value/stack_room.hpp"

namespace polysetl::cdc {
namespace {

std::string describe_type(Word root) {
  const std::string_view name = name_of(root_type_of(without_kind(root)));
  return has_kind(root) ? fmt::format("{} (kind {}, in place of {})", field::kType.of(root),
                                      field::kTypeCode.of(root), name)
                        : fmt::format("{} ({})", field::kType.of(root), name);
}

class Explainer {
 public:
  Explainer(const Objects& objects, const Semantics& semantics)
      : objects_(objects), storage_(objects.storage()), semantics_(semantics) {}

  /// `role` says what the word is to the block that holds it.
  void root(Address address, std::size_t depth, std::string_view role) {
    const Word word = without_kind(storage_[address]);
    const RootType type = root_type_of(word);
    add(address, depth,
        fmt::format("{}block={} pointers={} type={}{} link={}", role, field::kBlockType.of(word),
                    field::kPointerCount.of(word), describe_type(storage_[address]), contents(word),
                    field::kLink.of(word)));
    if (points_to_heap(type)) {
      with_stack_room([&] { block(word, depth + 1); });
    }
  }

  std::vector<ListedWord> take() { return std::move(words_); }

 private:
  void add(Address address, std::size_t depth, std::string meaning) {
    words_.push_back({address, depth, std::move(meaning)});
  }

  [[nodiscard]] std::string shown(Word root) const {
    return semantics_.summarise(objects_.load(root));
  }

  [[nodiscard]] std::string contents(Word root) const {
    switch (root_type_of(root)) {
      case RootType::ShortInteger:
      case RootType::BlankAtom:
        return " value=" + shown(root);
      case RootType::ShortBits:
        return fmt::format(" length={} value={}", field::kBitCount.of(root), shown(root));
      case RootType::ShortCharacters:
        return fmt::format(" length={} value={}", field::kCharacterCount.of(root), shown(root));
      case RootType::Label:
      case RootType::Subroutine:
      case RootType::Function:
        return fmt::format(" code={} ({})", field::kPointer.of(root), shown(root));
      case RootType::Undefined:
        return {};
      default:
        return fmt::format(" heap={}", field::kPointer.of(root));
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
    add(start, depth,
        fmt::format("block=0 references={} size={} header-size={} pointer-size={}",
                    field::kReferences.of(first), field::kBlockSize.of(first),
                    field::kHeaderSize.of(first), field::kPointerSize.of(first)));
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
      add(next, depth, fmt::format("length={}", storage_[next]));
      ++next;
    }
    add(next, depth, "value=" + shown(pointing));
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
    add(start + 1, depth,
        fmt::format("log-size={} load={} hash={} members={}", field::kTableLog.of(summary),
                    field::kLoad.of(summary), field::kHash.of(summary),
                    field::kMembers.of(summary)));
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
