#include "services/mend/document_lines.hpp"

#include <re2/re2.h>

#include <algorithm>
#include <sstream>

#include "core/source/text.hpp"
#include "services/mend/page_furniture.hpp"

namespace polysetl::mend {
namespace {

using LineKind = DocumentLine::Kind;

/// Code never has this many plain words in a row, apart from those that join its expressions.
constexpr std::size_t kWordsInSentence = 5;

std::size_t longest_run_of_words(const std::string& code) {
  static const RE2 plain(R"([A-Za-z][A-Za-z'-]*[,.]?)");
  static const RE2 joining(
      R"((?i)(if|then|else|elseif|and|or|not|in|notin|with|less|eq|ne|lt|le|gt|ge|hd|tl|return)"
      R"(|repeat|do|end|loop|for|while|until|exists|forall|from|mod|null|means|\w)[,.]?)");
  std::istringstream words(code);
  std::size_t longest = 0;
  std::size_t run = 0;
  for (std::string word; words >> word;) {
    if (!RE2::FullMatch(word, plain)) {
      run = 0;
    } else if (!RE2::FullMatch(word, joining) && !word.ends_with(',')) {
      longest = std::max(longest, ++run);
    }
  }
  return longest;
}

LineKind kind_of_text(const std::string& line) {
  static const RE2 comment(R"(\s*(?:/\*.*|(?:\$|--|\*) +[^*$|]*[A-Za-z]{2}.*))");
  static const RE2 code(
      R"(;\s*$|;.*;|:=|^\s*(?:\+\*|\*\*)\w+.*=|^\s*[\w.]+(?:\(.*\))? *= *\S|^\s*\(.*\) *:)"
      R"(|(?i:\b(?:then|loop|repeat|of\.)\s*$|^\s*(?:else|end)\b[^a-z]*$)"
      R"(|^\s*(?:if|elseif|while|case|else)\b.*[(=<>]|^\s*\( *(?:for|while|until)))"
      R"(|^\s*\(.*(?:∀|∨|<=|→|∈)|^\s*/\w+/|^\s*\w+\(.*\)[,\s]*$)");
  const std::string bare = without_remarks(line);
  if (RE2::FullMatch(line, comment)) {
    return LineKind::Comment;
  }
  if (longest_run_of_words(bare) >= kWordsInSentence) {
    return LineKind::Prose;
  }
  return RE2::PartialMatch(bare, code) ? LineKind::Code : LineKind::Unclear;
}

/// Some scanners take a listing for a table. A row with more bars than the table has columns has
/// some of its own, and nothing tells which, so only its outer ones go.
void remove_table_bars(std::vector<DocumentLine>& lines) {
  static const RE2 rule(R"(\s*\|(?: *:?-+:? *\|)+\s*)");
  const auto is_row = [&](std::size_t index) {
    const std::string_view row = index < lines.size() ? trim(lines[index].text) : "";
    return row.size() > 1 && row.starts_with('|') && row.ends_with('|');
  };
  for (std::size_t index = 0; index < lines.size(); ++index) {
    if (!RE2::FullMatch(lines[index].text, rule)) {
      continue;
    }
    const auto bars = std::ranges::count(lines[index].text, '|');
    lines[index].text = "||";
    for (index -= is_row(index - 1) ? 1 : 0; is_row(index); ++index) {
      const std::string_view row = trim(lines[index].text);
      std::string cells(row.substr(1, row.size() - 2));
      if (std::ranges::count(row, '|') == bars) {
        std::ranges::replace(cells, '|', ' ');
      }
      lines[index].text = std::string(trim(cells));
    }
  }
}

/// A comment may run over several lines, which are then no prose, however they read.
void mark_long_comments(std::vector<DocumentLine>& lines) {
  constexpr std::size_t kLongestComment = 30;
  for (std::size_t first = 0; first < lines.size(); ++first) {
    const std::size_t opener = lines[first].text.rfind("/*");
    if (lines[first].kind == LineKind::Prose || opener == std::string::npos ||
        lines[first].text.find("*/", opener) != std::string::npos) {
      continue;
    }
    const auto rest = std::span(lines).subspan(first + 1);
    const auto near = rest.first(std::min(rest.size(), kLongestComment));
    const auto last = std::ranges::find_if(near, [](const DocumentLine& line) {
      return line.kind == LineKind::Fence || line.text.find("*/") != std::string::npos;
    });
    if (last != near.end() && last->kind != LineKind::Fence) {
      std::for_each(near.begin(), last + 1, [](DocumentLine& line) {
        const bool is_kept = line.kind == LineKind::Blank || line.kind == LineKind::Heading;
        line.kind = is_kept ? line.kind : LineKind::Comment;
      });
    }
  }
}

/// A number is that of a page if it stands between blank lines, or beside a heading or a form feed.
void mark_page_numbers(std::vector<DocumentLine>& lines) {
  const auto is = [&](std::size_t index, LineKind kind) {
    return index >= lines.size() || lines[index].kind == kind;
  };
  const auto starts_page = [&](std::size_t index) {
    return is(index, LineKind::Heading) || lines[index].text.starts_with('\f');
  };
  for (std::size_t index = 0; index < lines.size(); ++index) {
    if (is_bare_number(lines[index].text) &&
        ((is(index - 1, LineKind::Blank) && is(index + 1, LineKind::Blank)) ||
         is(index - 1, LineKind::Heading) || starts_page(index) || starts_page(index + 1))) {
      lines[index].kind = LineKind::Heading;
    }
  }
}

}  // namespace

std::string without_remarks(std::string_view text) {
  static const RE2 remark(
      R"((?m)/\*(?s:.*?)(?:\*/|\z)|(?:^|\s)(?:\$|--) .*$|^\* .*$|\B'[^'\n]*'|"[^"\n]*"|≠[^≠\n]*≠)");
  std::string bare(text);
  RE2::GlobalReplace(&bare, remark, " ");
  return bare;
}

std::vector<DocumentLine> read_document(std::string_view document) {
  std::vector<DocumentLine> lines;
  for (const std::string_view line : lines_of(document)) {
    lines.push_back({LineKind::Blank, std::string(line)});
  }
  remove_table_bars(lines);
  for (auto& [kind, text] : lines) {
    kind = trim(text).empty()      ? LineKind::Blank
           : is_fence(text)        ? LineKind::Fence
           : is_page_heading(text) ? LineKind::Heading
                                   : kind_of_text(text);
  }
  mark_page_numbers(lines);
  mark_long_comments(lines);
  return lines;
}

}  // namespace polysetl::mend
