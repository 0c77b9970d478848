#include "compat/set_order/rank_index.hpp"

namespace polysetl::compat {

[[gnu::always_inline]] inline MemberPosition RankIndex::follow(Values places,
                                                               MemberPosition& link) {
  while (link != kNowhere && places[link].is_hole()) {
    link = links_[link].next;
  }
  return link;
}

void RankIndex::catch_up(Values places, WeakHash& hash) {
  const std::size_t covered = std::exchange(covered_, places.size());
  if (covered == places.size()) {
    return;
  }
  if (covered == 0) {
    const std::size_t buckets = std::size_t{1} << bucket_bits_;
    heads_.resize(buckets, kNowhere);
    occupied_.resize((buckets + kWordBits - 1) / kWordBits);
  }
  steps_ = 0;
  if (links_.size() < places.size()) {
    links_.resize(2 * places.size());
  }
  // From the back, so that members which are in order already each go to the head of a bucket.
  for (auto position = static_cast<MemberPosition>(places.size()); position-- > covered;) {
    if (places[position].is_hole()) {
      continue;
    }
    const std::uint64_t rank = tree_.rank_of(hash(tree_.entry_of(places[position])));
    const std::size_t bucket = bucket_of(rank);
    MemberPosition* link = &heads_[bucket];
    while (follow(places, *link) != kNowhere &&
           std::pair(links_[*link].rank, *link) < std::pair(rank, position)) {
      link = &links_[*link].next;
    }
    links_[position] = {rank, std::exchange(*link, position)};
    occupied_[bucket / kWordBits] |= std::uint64_t{1} << bucket % kWordBits;
    first_word_ = std::min(first_word_, bucket / kWordBits);
  }
}

MemberPosition RankIndex::first_from(Values places, std::size_t bucket) {
  std::uint64_t wanted = UINT64_MAX << bucket % kWordBits;
  for (std::size_t word = bucket / kWordBits; word < occupied_.size(); ++word) {
    for (std::uint64_t bits = 0; (bits = occupied_[word] & wanted) != 0;) {
      const int bit = std::countr_zero(bits);
      if (const MemberPosition head = follow(places, heads_[word * kWordBits + bit]);
          head != kNowhere) {
        return head;
      }
      occupied_[word] ^= std::uint64_t{1} << bit;
    }
    first_word_ += word == first_word_ && occupied_[word] == 0 ? 1 : 0;
    wanted = UINT64_MAX;
  }
  return kNowhere;
}

MemberPosition RankIndex::next(Values places, MemberPosition position) {
  ++steps_;
  Link& link = links_[position];
  return follow(places, link.next) != kNowhere ? link.next
                                               : first_from(places, bucket_of(link.rank) + 1);
}

}  // namespace polysetl::compat
