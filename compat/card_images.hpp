#pragma once

#include <string>

namespace polysetl::compat {

/// If `text` is a deck of 80-column cards, with or without line ends, yields its lines without the
/// sequence fields of columns 73 to 80. Any other text comes back as it is.
std::string without_sequence_fields(std::string text);

}  // namespace polysetl::compat
