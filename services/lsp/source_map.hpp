#pragma once

#include <vector>

#include "core/source/diagnostic.hpp"
#include "services/lsp/editor_text.hpp"

// A dialect does not read quite the text that the editor shows. Its source has line feeds only, and
// has lost the byte-order mark, the `#!` line and the sequence fields of cards. A deck with no line
// ends has even been cut into lines. But each line of the source is still the start of a stretch of
// the editor's text, here called its card, so a table of those relates the two.
namespace polysetl::lsp {

class SourceMap {
 public:
  /// `source` was made of `text`, and both outlive the map.
  SourceMap(const Source& source, const EditorText& text);

  [[nodiscard]] Extent extent_of(Span span) const;
  /// A place that the source lacks counts as the end of its line.
  [[nodiscard]] std::uint32_t source_offset_of(std::size_t editor_offset) const;
  /// The same changes to the editor's text, in order. They have its line ends, and add or remove
  /// blanks to keep each sequence field in its columns.
  [[nodiscard]] std::vector<Replacement> replacements_for(const std::vector<Edit>& edits) const;

 private:
  [[nodiscard]] std::size_t editor_offset_of(std::uint32_t source_offset) const;
  [[nodiscard]] std::string with_editor_line_ends(std::string_view text) const;
  void keep_field_in_place(std::size_t index, std::ptrdiff_t growth,
                           std::vector<Replacement>& replacements) const;

  const Source& source_;
  const EditorText& text_;
  /// Each line of the source, and its card.
  std::vector<Extent> lines_;
  std::vector<Extent> cards_;
};

}  // namespace polysetl::lsp
