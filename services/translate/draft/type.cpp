#include "services/translate/draft/type.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace polysetl::translating {

Sorts sorts_named(std::string_view word) {
  using Named = std::pair<std::string_view, Sorts>;
  constexpr auto kNames = std::to_array<Named>({
      {"om", kOm},
      {"natural", kNatural},
      {"integer", kInteger},
      {"real", kReal},
      {"number", kNumber},
      {"boolean", kBoolean},
      {"string", kString},
      {"tuple", kTuple},
      {"set", kSet},
      {"atom", kAtom},
      {"routine", kProcedure},
      {"data", kData},
      {"anything", kAnything},
  });
  const auto* found = std::ranges::find(kNames, word, &Named::first);
  return found != kNames.end() ? found->second : 0;
}

Type::Type(Sorts sorts) : sorts_(sorts), inner_sorts_(may_be(kTuple | kSet) ? sorts : 0) {
  if (may_be(kTuple)) {
    shortest_ = 0;
    longest_ = kLong;
  }
}

Type Type::set_of(const Type& member) {
  Type set;
  set.sorts_ = kSet;
  set.parts_ = {member.only(~kOm), {}, {}};
  return set;
}

Type Type::tuple_of(Type first, Type rest, unsigned shortest, unsigned longest) {
  Type tuple;
  tuple.sorts_ = kTuple;
  tuple.shortest_ = std::min(shortest, kLong);
  tuple.longest_ = std::min(longest, kLong);
  tuple.parts_ = {{}, std::move(first), std::move(rest)};
  return tuple;
}

Sorts Type::deep_sorts() const {
  Sorts all = sorts_ | inner_sorts_;
  for (const Type& inner : parts_) {
    all |= inner.deep_sorts();
  }
  return all;
}

Type Type::part(Sorts container, std::size_t index) const {
  if (!may_be(container)) {
    return {};
  }
  return parts_.empty() ? Type(inner_sorts_) : parts_[index];
}

Type Type::item() const {
  return member().only(~kOm) | first() | rest() | Type(sorts_ & kString);
}

Type Type::only(Sorts sorts) const {
  if (!may_be(sorts & (kTuple | kSet))) {
    return Type(sorts_ & sorts);
  }
  Type kept = *this;
  kept.sorts_ &= sorts;
  return kept;
}

Type Type::cut(unsigned depth) const {
  Type short_one = *this;
  for (Type& inner : short_one.parts_) {
    inner = depth > 1 ? inner.cut(depth - 1) : Type(inner.deep_sorts());
  }
  return short_one;
}

Type operator|(const Type& left, const Type& right) {
  Type both;
  both.sorts_ = left.sorts_ | right.sorts_;
  both.shortest_ = std::min(left.shortest_, right.shortest_);
  both.longest_ = std::max(left.longest_, right.longest_);
  if (left.parts_.empty() && right.parts_.empty()) {
    both.inner_sorts_ = left.inner_sorts_ | right.inner_sorts_;
  } else {
    both.parts_ = {left.member() | right.member(), left.first() | right.first(),
                   left.rest() | right.rest()};
  }
  return both;
}

bool Type::operator==(const Type& other) const {
  return sorts_ == other.sorts_ && inner_sorts_ == other.inner_sorts_ &&
         shortest_ == other.shortest_ && longest_ == other.longest_ && parts_ == other.parts_;
}

}  // namespace polysetl::translating
