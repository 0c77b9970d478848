#include "core/value/member_bitmap.hpp"

#include <algorithm>

namespace polysetl {

bool MemberBitmap::cover(Values slots, std::size_t size) {
  // With so many words, and one more for each member, a bitmap is still smaller than a hash index.
  constexpr std::size_t kFreeWords = 64;
  const Values added = slots.subspan(covered_);
  std::size_t last_word = 0;
  for (const Value& member : added) {
    last_word = std::max(last_word, member.is_hole() ? 0 : word_of(member));
  }
  if (last_word >= words_.size()) {
    if (last_word > kFreeWords + size) {
      // Each try looks at all the members that are not covered, so tries must be far apart.
      least_size_ = std::min<std::size_t>(std::max(last_word - kFreeWords, 2 * size), UINT32_MAX);
      return false;
    }
    HeapArray<std::uint64_t> longer(std::max(last_word + 1, words_.size() + words_.size() / 2));
    longer.fill_bytes(0);
    std::ranges::copy(words_, longer.begin());
    words_ = std::move(longer);
  }
  for (const Value& member : added) {
    if (!member.is_hole()) {
      flip(member);
    }
  }
  covered_ = slots.size();
  return true;
}

std::size_t MemberBitmap::count_missing_from(const MemberBitmap& other) const {
  std::size_t count = 0;
  for (std::size_t index = 0; index < words_.size(); ++index) {
    const std::uint64_t others = index < other.words_.size() ? other.words_[index] : 0;
    if (const std::uint64_t missing = words_[index] & ~others; missing != 0) {
      count += std::popcount(missing);
    }
  }
  return count;
}

}  // namespace polysetl
