#pragma once

#include <string>
#include <string_view>

namespace polysetl::driver {

/// Other people's text as UTF-8, with a visible sign for each character that would command a
/// terminal or reorder what is around it. Tabs stay, and so do line feeds if `keeps_lines`.
std::string printable(std::string_view bytes, bool keeps_lines = false);

}  // namespace polysetl::driver
