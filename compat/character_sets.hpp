#pragma once

#include <string>
#include <string_view>

#include "core/source/encodings.hpp"

// The character sets that old files come in, by name. The core decodes the forms of Unicode and
// Windows-1252 itself, and the tables of all other code pages come from the system's `iconv`.
namespace polysetl::compat {

/// Throws a `SourceError` unless `name` is a form of Unicode, or has one byte for each character.
TextEncoding encoding_named(std::string_view name);

/// UTF-8 text that was decoded from Windows-1252, in its original bytes.
std::string encode_single_byte(std::string_view text);

}  // namespace polysetl::compat
