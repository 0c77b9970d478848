#pragma once

#include <initializer_list>
#include <string_view>

namespace polysetl::syntax {

/// How many of the regular expressions match somewhere in `text`, in any letter case. `^` and `$`
/// match at each line. This is how a dialect or a notation is recognised.
int count_signs(std::string_view text, std::initializer_list<std::string_view> patterns);

}  // namespace polysetl::syntax
