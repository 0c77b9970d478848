#pragma once

#include <cstdint>

#include "compat/set_order/lister.hpp"

namespace polysetl::compat {

/// What a loop yields. The last two are for a map that is arranged by key.
enum class Items : std::uint8_t { Members, Keys, ImageSets };

/// What to loop over to get a set's items in order: a set that has them in its places, or a cursor.
Value loop_over(Lister& lister, const Value& set, Items items);

bool is_cursor(const Value& value);

}  // namespace polysetl::compat
