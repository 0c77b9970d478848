#pragma once

#include <string>
#include <string_view>

#include "core/source/source.hpp"

namespace polysetl::compat {

struct DecodedText {
  /// In UTF-8, without a byte-order mark.
  std::string text;
  Encoding encoding;
};

/// Reads UTF-8, UTF-16 or UTF-32. Anything else is Windows-1252, which takes in Latin-1.
DecodedText decode_text(std::string_view bytes);
/// The inverse, for Windows-1252.
std::string encode_single_byte(std::string_view text);

}  // namespace polysetl::compat
