#include "services/lsp/source_map.hpp"

#include <algorithm>
#include <map>

#include "core/source/utf8.hpp"

namespace polysetl::lsp {
namespace {

std::ptrdiff_t count_characters(std::string_view text) {
  return std::ssize(text) - std::ranges::count_if(text, utf8::is_continuation);
}

}  // namespace

SourceMap::SourceMap(const Source& source, const EditorText& text) : source_(source), text_(text) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  constexpr std::size_t kCardColumns = 80;
  const std::size_t lines = source.line_number(source.text().size());
  Extent first = text.line(0);
  first.begin += text.bytes().starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
  const bool was_cut_into_cards = lines > 2 && text.line_count() <= 2;
  for (std::size_t index = 0; index < lines; ++index) {
    const std::string_view line = source.line(index + 1);
    const std::size_t begin = line.data() - source.text().data();
    lines_.push_back({begin, begin + line.size()});
    if (was_cut_into_cards) {
      const std::size_t length = utf8::prefix(text.view(first), kCardColumns).size();
      cards_.push_back({first.begin, first.begin + length});
      first.begin += length;
    } else {
      cards_.push_back(index == 0 ? first : text.line(index));
    }
  }
}

std::size_t SourceMap::editor_offset_of(std::uint32_t source_offset) const {
  const std::size_t index = source_.line_number(source_offset) - 1;
  const std::size_t column = source_offset - lines_[index].begin;
  return std::min(cards_[index].begin + column, cards_[index].end);
}

Extent SourceMap::extent_of(Span span) const {
  return {editor_offset_of(span.begin), editor_offset_of(std::max(span.begin, span.end))};
}

std::uint32_t SourceMap::source_offset_of(std::size_t editor_offset) const {
  const auto next = std::ranges::upper_bound(cards_, editor_offset, {}, &Extent::begin);
  if (next == cards_.begin()) {
    return 0;
  }
  const Extent line = lines_[next - cards_.begin() - 1];
  return std::min(line.begin + (editor_offset - std::prev(next)->begin), line.end);
}

std::string SourceMap::with_editor_line_ends(std::string_view text) const {
  const std::string_view line_end = text_.view({text_.line(0).end, text_.line(1).begin});
  std::string result;
  for (const char& c : text) {
    result += c == '\n' && !line_end.empty() ? line_end : std::string_view(&c, 1);
  }
  return result;
}

/// If the line has grown too long for that, the field is pushed along.
void SourceMap::keep_field_in_place(std::size_t index, std::ptrdiff_t growth,
                                    std::vector<Replacement>& replacements) const {
  const std::size_t end = editor_offset_of(lines_[index].end);
  const std::string_view rest = text_.view({end, cards_[index].end});
  const std::size_t blanks = std::min(rest.find_first_not_of(' '), rest.size());
  if (growth < 0 && !rest.empty()) {
    replacements.push_back({{end, end}, std::string(-growth, ' ')});
  } else if (growth > 0 && blanks > 0) {
    replacements.push_back({{end, end + std::min<std::size_t>(growth, blanks)}, ""});
  }
}

std::vector<Replacement> SourceMap::replacements_for(const std::vector<Edit>& edits) const {
  std::vector<Replacement> replacements;
  std::map<std::size_t, std::ptrdiff_t> growth_by_line;
  for (const auto& [span, text] : edits) {
    replacements.push_back({extent_of(span), with_editor_line_ends(text)});
    if ((text + std::string(span.text())).find('\n') == std::string::npos) {
      growth_by_line[source_.line_number(span.begin) - 1] +=
          count_characters(text) - count_characters(span.text());
    }
  }
  for (const auto& [index, growth] : growth_by_line) {
    keep_field_in_place(index, growth, replacements);
  }
  std::ranges::stable_sort(replacements, {},
                           [](const Replacement& each) { return each.extent.begin; });
  return replacements;
}

}  // namespace polysetl::lsp
