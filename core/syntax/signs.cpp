#include "core/syntax/signs.hpp"

#include <re2/re2.h>

#include <algorithm>
#include <string>

namespace polysetl::syntax {

int count_signs(std::string_view text, std::initializer_list<std::string_view> patterns) {
  return static_cast<int>(std::ranges::count_if(patterns, [&](std::string_view pattern) {
    return RE2::PartialMatch(text, RE2("(?im)" + std::string(pattern)));
  }));
}

}  // namespace polysetl::syntax
