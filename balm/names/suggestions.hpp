#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/source/diagnostic.hpp"

// "Did you mean", for a name that is known to be wrong. There is no false alarm to fear then, so
// the search goes further than the one slip that a warning needs.
namespace polysetl::cdc {

/// Each search looks at every known name, so only the first errors get a suggestion.
constexpr std::size_t kMostSuggestions = 50;

/// The known name that `written` was most likely meant to be, or "" if none is close.
std::string intended_name(std::string_view written, std::span<const std::string> known);

/// Adds the question to the message, and the fix for the name at its span, unless `meant` is empty.
Diagnostic with_suggestion(Diagnostic diagnostic, std::string_view meant);

/// What another language calls something, and what to write here instead.
struct ForeignName {
  std::string_view name;
  std::string_view advice;
};

/// Empty if the name is not among them.
std::string_view advice_on(std::span<const ForeignName> foreign, std::string_view name);

/// What can be said about a name that nothing in the program gives a value.
struct UnknownName {
  std::string message;
  /// The name that it was probably meant to be, or "".
  std::string meant = {};
  /// It is one slip from a known name, or is foreign.
  bool is_slip = false;

  [[nodiscard]] Diagnostic report(Severity severity, Span span) const {
    return with_suggestion({severity, span, message}, meant);
  }
};

/// `complaint` follows the name in the message.
UnknownName explain_unknown(std::string_view name, std::string_view complaint,
                            std::span<const ForeignName> foreign,
                            std::span<const std::string> known);

}  // namespace polysetl::cdc
