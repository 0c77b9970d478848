#include "core/source/diagnostic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"

namespace polysetl {
namespace {

constexpr std::uint32_t kWidestExcerpt = 160;
/// A macro that uses itself is thousands deep, so only the ends of a long chain are shown.
constexpr std::size_t kMacrosAtEachEnd = 3;

constexpr std::string_view kRed = "1;31";
constexpr std::string_view kGreen = "1;32";
constexpr std::string_view kMagenta = "1;35";
constexpr std::string_view kCyan = "1;36";

std::string paint(std::string_view text, std::string_view hue, bool colour) {
  return colour ? fmt::format("\x1b[{}m{}\x1b[0m", hue, text) : std::string(text);
}

/// The line that has the span, and under it a caret.
std::string excerpt(Span span, bool colour) {
  const Position position = span.source->position(span.begin);
  std::string whole = utf8::expand_tabs(span.source->line(position.line));
  std::ranges::replace_if(
      whole, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  const std::uint32_t skipped =
      position.column > kWidestExcerpt ? position.column - kWidestExcerpt / 2 : 0;
  std::string_view line = whole;
  line.remove_prefix(utf8::prefix(line, skipped).size());
  line = utf8::prefix(line, kWidestExcerpt);

  const std::uint32_t indent = position.column - 1 - skipped;
  const std::string_view marked = span.text().substr(0, span.text().find('\n'));
  const std::uint32_t width = std::clamp(utf8::width(marked), 1U, kWidestExcerpt - indent);
  return fmt::format("{:5} | {}\n      | {}{}\n", position.line, line, std::string(indent, ' '),
                     paint("^" + std::string(width - 1, '~'), kGreen, colour));
}

std::string headline(Span span, std::string_view label, std::string_view message, bool colour) {
  return span.source != nullptr ? fmt::format("{}: {} {}\n{}", location_of(span), label, message,
                                              excerpt(span, colour))
                                : fmt::format("polysetl: {} {}\n", label, message);
}

/// Adds a note for each macro that the faulty text came through, innermost first. The span then
/// forgets them, so a diagnostic that is passed on does not get its notes twice.
void name_macros(Diagnostic& diagnostic) {
  std::uint32_t number = std::exchange(diagnostic.span.expansion, 0);
  if (number != 0) {
    // The text to mend is in the macro, and an edit here would replace the macro's use instead.
    diagnostic.fixes.clear();
  }
  for (std::size_t passed = 0; number != 0; ++passed) {
    const Expansion& expansion = diagnostic.span.source->expansion(number);
    if (passed < kMacrosAtEachEnd || expansion.depth < kMacrosAtEachEnd) {
      diagnostic.notes.push_back({"in the macro " + expansion.macro, expansion.definition});
    } else if (passed == kMacrosAtEachEnd) {
      diagnostic.notes.push_back({fmt::format(
          "... {} ...", count_of(expansion.depth + 1 - kMacrosAtEachEnd, "more macro"))});
    }
    number = expansion.outer;
  }
}

}  // namespace

Error::Error(Diagnostic diagnostic) : diagnostic_(std::move(diagnostic)) {
  name_macros(diagnostic_);
}

std::string render(const Diagnostic& diagnostic, bool colour) {
  const std::string label = diagnostic.severity == Severity::Error
                                ? paint("error:", kRed, colour)
                                : paint("warning:", kMagenta, colour);
  std::string text = headline(diagnostic.span, label, diagnostic.message, colour);
  for (const auto& [message, span] : diagnostic.notes) {
    text += span.source != nullptr ? headline(span, paint("note:", kCyan, colour), message, colour)
                                   : fmt::format("  {}\n", message);
  }
  // A stack of one would only repeat the headline.
  if (diagnostic.calls.size() > 1) {
    for (const CallSite& site : diagnostic.calls) {
      if (site.folded > 0) {
        text += fmt::format("  ... {} ...\n", count_of(site.folded, "more call"));
      } else if (site.span.source != nullptr) {
        text += fmt::format("  in {} at {}\n", site.routine, location_of(site.span));
      }
    }
  }
  return text;
}

void Diagnostics::add(Diagnostic diagnostic) {
  name_macros(diagnostic);
  const auto is_repeat = [&](const Diagnostic& earlier) {
    return earlier.span == diagnostic.span && earlier.message == diagnostic.message;
  };
  std::size_t& count = diagnostic.severity == Severity::Error ? errors_ : warnings_;
  if (std::ranges::none_of(found_, is_repeat) && ++count <= most_kept_) {
    found_.push_back(std::move(diagnostic));
  }
}

void Diagnostics::absorb(const Diagnostics& other) {
  for (const Diagnostic& diagnostic : other.found_) {
    add(diagnostic);
  }
  errors_ += other.errors_ - std::min(other.errors_, other.most_kept_);
  warnings_ += other.warnings_ - std::min(other.warnings_, other.most_kept_);
}

void Diagnostics::error(Span span, std::string message, std::vector<Note> notes) {
  add({Severity::Error, span, std::move(message), std::move(notes)});
}

void Diagnostics::warning(Span span, std::string message, std::vector<Note> notes) {
  add({Severity::Warning, span, std::move(message), std::move(notes)});
}

std::vector<Diagnostic> Diagnostics::take() {
  std::map<const Source*, std::size_t> file_order;
  for (const Diagnostic& diagnostic : found_) {
    file_order.emplace(diagnostic.span.source, file_order.size());
  }
  std::ranges::stable_sort(found_, {}, [&](const Diagnostic& diagnostic) {
    return std::pair(file_order[diagnostic.span.source], diagnostic.span.begin);
  });
  for (const auto& [severity, count] :
       {std::pair(Severity::Warning, warnings_), std::pair(Severity::Error, errors_)}) {
    const std::size_t kept = std::ranges::count(found_, severity, &Diagnostic::severity);
    if (count > kept) {
      found_.push_back({severity, {}, fmt::format("{} more not shown", count - kept)});
    }
  }
  errors_ = 0;
  warnings_ = 0;
  return std::exchange(found_, {});
}

void warn_of_remarks(const Source& source, Diagnostics& diagnostics) {
  for (const Remark& remark : source.remarks()) {
    const std::string_view line = trim(source.line(remark.line));
    const auto begin = static_cast<std::uint32_t>(line.data() - source.text().data());
    diagnostics.warning({&source, begin, begin + static_cast<std::uint32_t>(line.size())},
                        remark.message);
  }
}

}  // namespace polysetl
