#include <algorithm>
#include <unordered_map>

#include "services/lsp/features.hpp"
#include "services/lsp/occurrences.hpp"
#include "services/lsp/symbol_kinds.hpp"

namespace polysetl::lsp {
namespace {

struct TokenStyle {
  /// Empty for what an editor leaves plain.
  std::string_view type;
  unsigned modifiers = 0;
};

TokenStyle style_of(const analysis::Use& use, const Abilities& abilities) {
  const analysis::Definition& definition = *use.definition;
  const auto bit = [&known = abilities.token_modifiers](std::string_view name, bool holds) {
    const auto found = std::ranges::find(known, name);
    return holds && found != known.end() ? 1U << (found - known.begin()) : 0U;
  };
  return {terms_for(definition.kind).token_type,
          bit("declaration", is_declaration(use)) |
              bit("readonly", definition.kind == analysis::Kind::Constant) |
              bit("defaultLibrary", definition.is_builtin())};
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
  TokenEncoder(const EditorText& text, const std::vector<std::string_view>& types)
      : text_(text), types_(types) {}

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
    const std::size_t type = std::ranges::find(types_, style.type) - types_.begin();
    if (type == types_.size() || extent.begin >= extent.end || extent.begin < last_.end) {
      return;
    }
    const std::size_t origin = line == last_line_ ? last_.begin : text_.line(line).begin;
    numbers_.insert(numbers_.end(), {line - last_line_, text_.units_in({origin, extent.begin}),
                                     text_.units_in(extent), type, style.modifiers});
    last_line_ = line;
    last_ = extent;
  }

  const EditorText& text_;
  const std::vector<std::string_view>& types_;
  std::vector<std::size_t> numbers_;
  std::size_t last_line_ = 0;
  Extent last_;
};

}  // namespace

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
  TokenEncoder encoder(file.document.text, query.abilities.token_types);
  for (const Lexeme& lexeme : query.lexemes()) {
    const auto use = uses.find(lexeme.span.begin);
    const TokenStyle style =
        use != uses.end() ? style_of(*use->second, query.abilities) : style_of(lexeme);
    if (lexeme.span.end > wanted.begin && lexeme.span.begin < wanted.end) {
      encoder.add(file.map.extent_of(lexeme.span), style);
    }
  }
  return {{"data", encoder.numbers()}};
}

}  // namespace polysetl::lsp
