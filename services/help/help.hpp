#pragma once

#include <string>
#include <string_view>

#include "core/dialect.hpp"
#include "services/help/layout.hpp"

// Answers a request for help with plain text, for a terminal.
namespace polysetl::help {

/// Explains a word, or a section such as a package. The request may start with the name of a
/// dialect; otherwise it is about `dialect`, or about each that has the word if that is null. With
/// a dialect and no word, it lists the dialect's words. Throws a `SourceError` that suggests what
/// was meant if there is nothing of that name.
std::string help_on(std::string_view request, const Dialect* dialect,
                    std::size_t width = kWidestLine);

}  // namespace polysetl::help
