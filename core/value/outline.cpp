#include "core/value/outline.hpp"

namespace polysetl::outlines {

bool has_pair(const Set& outline, const Value& pair) {
  const Value* group = is_whole_pair(pair) ? find_group(outline, pair.as<Tuple>()[0]) : nullptr;
  return group != nullptr && has_image(*group, pair.as<Tuple>()[1]);
}

Value unfold(const Set& outline, std::size_t count) {
  Value pairs = Set::make(count);
  for_each_pair(outline, [&](const Value& key, const Value& image) {
    Set::add_new(pairs, tuples::pair(key, image));
  });
  return pairs;
}

}  // namespace polysetl::outlines
