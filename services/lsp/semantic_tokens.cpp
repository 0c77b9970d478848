#include <algorithm>
#include <array>
#include <cassert>
#include <unordered_map>

#include "services/lsp/features.hpp"
#include "services/lsp/occurrences.hpp"
#include "services/lsp/symbol_kinds.hpp"

namespace polysetl::lsp {
namespace {

constexpr auto kTokenTypes = std::to_array<std::string_view>(
    {"namespace", "class", "function", "variable", "parameter", "property", "label", "macro",
     "keyword", "number", "string", "comment", "operator"});

/// Each has the bit of its index.
constexpr auto kTokenModifiers =
    std::to_array<std::string_view>({"declaration", "readonly", "defaultLibrary"});
enum Modifier : unsigned { kDeclaration = 1, kReadOnly = 2, kDefaultLibrary = 4 };

struct TokenStyle {
  /// Empty for what an editor leaves plain.
  std::string_view type;
  unsigned modifiers = 0;
};

TokenStyle style_of(const analysis::Use& use) {
  const analysis::Definition& definition = *use.definition;
  const bool declares = use.role == analysis::Role::Declare || use.span == definition.span;
  return {terms_for(definition.kind).token_type,
          (declares ? kDeclaration : 0U) |
              (definition.kind == analysis::Kind::Constant ? kReadOnly : 0U) |
              (definition.is_builtin() ? kDefaultLibrary : 0U)};
}

TokenStyle style_of(const Lexeme& lexeme) {
  if (lexeme.kind == Lexeme::Class::Symbol) {
    const bool is_punctuation =
        lexeme.span.text().find_first_not_of("()[]{},;:.") == std::string_view::npos;
    return {is_punctuation ? "" : "operator"};
  }
  // The other classes of lexeme have the protocol's own names.
  return {lexeme.kind == Lexeme::Class::Name ? "variable" : name_of(lexeme.kind)};
}

/// The protocol gives each token as five numbers, with its place counted from the token before.
class TokenEncoder {
 public:
  explicit TokenEncoder(const EditorText& text) : text_(text) {}

  /// Few editors take a token of several lines, so each line of it becomes one.
  void add(Extent extent, TokenStyle style) {
    for (std::size_t line = text_.line_at(extent.begin); line <= text_.line_at(extent.end);
         ++line) {
      const Extent whole = text_.line(line);
      add_within_line(line, {std::max(extent.begin, whole.begin), std::min(extent.end, whole.end)},
                      style);
    }
  }

  [[nodiscard]] const std::vector<std::size_t>& numbers() const { return numbers_; }

 private:
  void add_within_line(std::size_t line, Extent extent, TokenStyle style) {
    if (extent.begin >= extent.end || extent.begin < last_.end) {
      return;
    }
    const std::size_t origin = line == last_line_ ? last_.begin : text_.line(line).begin;
    const std::size_t type = std::ranges::find(kTokenTypes, style.type) - kTokenTypes.begin();
    assert(type < kTokenTypes.size());
    numbers_.insert(numbers_.end(), {line - last_line_, text_.units_in({origin, extent.begin}),
                                     text_.units_in(extent), type, style.modifiers});
    last_line_ = line;
    last_ = extent;
  }

  const EditorText& text_;
  std::vector<std::size_t> numbers_;
  std::size_t last_line_ = 0;
  Extent last_;
};

}  // namespace

Json semantic_tokens_legend() {
  return {{"tokenTypes", kTokenTypes}, {"tokenModifiers", kTokenModifiers}};
}

Json semantic_tokens(Query& query, const Json& params) {
  const Source& source = query.source();
  const Span wanted = params.contains("range")
                          ? query.span_of(params.at("range"))
                          : Span{&source, 0, static_cast<std::uint32_t>(source.text().size())};
  std::unordered_map<std::uint32_t, const analysis::Use*> uses;
  for (const analysis::Use& use : query.check->table.uses()) {
    if (use.span.source == &source && written_name(use)) {
      uses.try_emplace(use.span.begin, &use);
    }
  }
  const Locator::MappedSource& file = query.locator.mapped(source);
  TokenEncoder encoder(file.document.text);
  for (const Lexeme& lexeme : query.lexemes()) {
    const auto use = uses.find(lexeme.span.begin);
    const TokenStyle style = use != uses.end() ? style_of(*use->second) : style_of(lexeme);
    if (!style.type.empty() && lexeme.span.end > wanted.begin && lexeme.span.begin < wanted.end) {
      encoder.add(file.map.extent_of(lexeme.span), style);
    }
  }
  return {{"data", encoder.numbers()}};
}

}  // namespace polysetl::lsp
