#pragma once

#include "compat/set_order/tree.hpp"
#include "compat/set_order/weak_hash.hpp"
#include "core/value/extension.hpp"

namespace polysetl::compat {

/// Links the positions of a set in the order of its tree. It is the note of a large set that is
/// changed between looks at its order, where sorting it each time would cost the square of its
/// size.
///
/// Like the set's other indexes it catches up with new members when it is next used. It passes over
/// those that have been removed.
class RankIndex final : public Extension {
 public:
  RankIndex(Tree tree, std::size_t size)
      : tree_(tree),
        bucket_bits_(tree.bucket_bits(size)),
        largest_size_(4 * std::max(size, std::size_t{1} << bucket_bits_)) {}

  /// Whether it is still good for a set that has come to be like this.
  [[nodiscard]] bool suits(Tree tree, std::size_t size) const {
    return tree.height() == tree_.height() && tree.is_by_key() == tree_.is_by_key() &&
           size <= largest_size_;
  }

  void catch_up(Values places, WeakHash& hash);

  /// Both yield `kNowhere` at the end.
  MemberPosition first(Values places) { return first_from(places, first_word_ * kWordBits); }
  MemberPosition next(Values places, MemberPosition position);

  /// How many times `next` has been called since a member was added.
  [[nodiscard]] std::size_t steps() const { return steps_; }

  [[nodiscard]] std::string_view type_name() const override { return "a set's order"; }
  [[nodiscard]] int compare(const Extension& /*other*/) const override { return 0; }
  [[nodiscard]] std::uint32_t hash() const override { return 0; }
  [[nodiscard]] std::string spelling() const override { return "<order>"; }

 private:
  static constexpr std::size_t kWordBits = 64;

  struct Link {
    std::uint64_t rank;
    MemberPosition next;
  };

  [[nodiscard]] std::size_t bucket_of(std::uint64_t rank) const {
    return rank >> (kWordBits - bucket_bits_);
  }
  /// Makes `link` lead to a member that is still there, or nowhere.
  MemberPosition follow(Values places, MemberPosition& link);
  MemberPosition first_from(Values places, std::size_t bucket);

  Tree tree_;
  int bucket_bits_;
  /// Past this, the buckets are too few.
  std::size_t largest_size_;
  std::size_t steps_ = 0;
  /// The positions before this one are linked.
  std::size_t covered_ = 0;
  /// By position.
  HeapVector<Link> links_;
  /// By bucket, which is a rank's leading bits.
  HeapVector<MemberPosition> heads_;
  /// A bit for each bucket that may have members. The words before `first_word_` are zero.
  HeapVector<std::uint64_t> occupied_;
  std::size_t first_word_ = 0;
};

inline RankIndex& index_in(const Value& note) {
  return *static_cast<RankIndex*>(note.object());
}

}  // namespace polysetl::compat
