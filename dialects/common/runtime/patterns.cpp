#include "dialects/common/runtime/patterns.hpp"

#include <fmt/core.h>
#include <re2/re2.h>

#include "core/source/text.hpp"
#include "core/value/fault.hpp"

namespace polysetl::common {
namespace {

constexpr std::size_t kMostCachedPatterns = 256;

/// Moves a bracket expression from the start of `posix` to the end of `result`. Inside the
/// brackets POSIX takes a backslash as itself, where RE2 would take it as an escape.
void translate_brackets(std::string_view& posix, std::string& result) {
  const std::size_t first_member = posix.starts_with("[^") ? 2 : 1;
  result += posix.substr(0, first_member);
  std::size_t index = first_member;
  for (; index < posix.size() && (posix[index] != ']' || index == first_member); ++index) {
    if (const std::size_t end = posix.find(":]", index + 2);
        posix.substr(index).starts_with("[:") && end != std::string_view::npos) {
      result += posix.substr(index, end + 2 - index);
      index = end + 1;
    } else {
      const bool is_special = posix[index] == '\\' || posix[index] == '[' || posix[index] == ']';
      result.append(is_special ? 1 : 0, '\\') += posix[index];
    }
  }
  posix.remove_prefix(index);
}

/// What RE2 writes for a backslash and `escaped`. The letters are those of the GNU C library.
std::string translate_escape(char escaped) {
  if (escaped >= '1' && escaped <= '9') {
    throw Fault("back references in a pattern are not supported");
  }
  if (escaped == '<' || escaped == '>') {
    return "\\b";
  }
  if (std::string_view("wWsSbB").find(escaped) != std::string_view::npos) {
    return {'\\', escaped};
  }
  return RE2::QuoteMeta({&escaped, 1});
}

std::string translate_posix(std::string_view posix) {
  std::string result;
  std::size_t open_groups = 0;
  while (!posix.empty()) {
    const char next = posix.front();
    if (next == '[') {
      translate_brackets(posix, result);
    } else if (next == '\\' && posix.size() > 1) {
      result += translate_escape(posix[1]);
      posix.remove_prefix(2);
    } else if (posix.starts_with("{,")) {
      result += "{0,";
      posix.remove_prefix(2);
    } else if (next == ')' && open_groups == 0) {
      result += "\\)";
      posix.remove_prefix(1);
    } else {
      open_groups += next == '(' ? 1 : 0;
      open_groups -= next == ')' ? 1 : 0;
      result += next;
      posix.remove_prefix(1);
    }
  }
  return result;
}

RE2::Options options_for(PatternSyntax syntax) {
  RE2::Options options(syntax == PatternSyntax::Utf8 ? RE2::DefaultOptions : RE2::Latin1);
  options.set_log_errors(false);
  if (syntax == PatternSyntax::Posix) {
    options.set_posix_syntax(true);
    options.set_longest_match(true);
    options.set_dot_nl(true);
    options.set_one_line(true);
    options.set_perl_classes(true);
    options.set_word_boundary(true);
  }
  return options;
}

}  // namespace

std::shared_ptr<const RE2> PatternCache::compile(std::string_view source, PatternSyntax syntax) {
  Patterns& patterns = by_syntax_[static_cast<std::size_t>(syntax)];
  if (const auto found = patterns.find(source); found != patterns.end()) {
    return found->second;
  }
  auto pattern = std::make_shared<const RE2>(
      syntax == PatternSyntax::Posix ? translate_posix(source) : std::string(source),
      options_for(syntax));
  if (!pattern->ok()) {
    throw wrong_value(fmt::format("this is not a regular expression: {}", pattern->error()),
                      {{"pattern", Value::string(source)}});
  }
  if (patterns.size() >= kMostCachedPatterns) {
    patterns.clear();
  }
  patterns.emplace(source, pattern);
  return pattern;
}

}  // namespace polysetl::common
