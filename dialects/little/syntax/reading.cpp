#include "dialects/little/syntax/reading.hpp"

#include <algorithm>
#include <array>

#include "balm/storage/storage.hpp"
#include "dialects/little/syntax/hidden_macros.hpp"
#include "dialects/little/syntax/parser.hpp"

namespace polysetl::little {
namespace {

struct LibraryFile {
  std::string_view name;
  std::string_view text;
};

constexpr auto kMacroFiles = std::to_array<LibraryFile>({
#include "macros.inc"
});

constexpr auto kRoutineFiles = std::to_array<LibraryFile>({
#include "routines.inc"
});

constexpr cdc::MacroRules kMacroRules = {.stars_open_definition = true, .field_operator = "F"};

/// Whether two macros have the same text, except perhaps for its numbers.
bool have_same_form(const cdc::Macro& one, const cdc::Macro& other) {
  return one.parameters == other.parameters &&
         std::ranges::equal(one.body, other.body, [](const Token& left, const Token& right) {
           return left.kind == right.kind && (left.kind == Tok::Literal || left.text == right.text);
         });
}

}  // namespace

Reader::Reader(SourceStore& sources, Tree& tree, Diagnostics& diagnostics)
    : sources_(sources), tree_(tree), diagnostics_(diagnostics) {
  for (const auto& [name, text] : kMacroFiles) {
    expand_library_file(name, text, library_macros_);
  }
  deck_macros_ = library_macros_;
}

Tokens Reader::expand_library_file(std::string_view name, std::string_view text,
                                   cdc::Macros& macros) {
  const Source& source = sources_.add({std::string(name), std::string(text)});
  return expand_macros(Lexer(source, Author::Library, diagnostics_).take_tokens(), macros,
                       kMacroRules, diagnostics_);
}

Tokens Reader::expand_deck(Tokens tokens) {
  shield_declared_names(tokens, deck_macros_, diagnostics_);
  tokens = expand_macros(std::move(tokens), deck_macros_, kMacroRules, diagnostics_, &tree_.macros);
  unshield_names(tokens);
  return tokens;
}

Nodes Reader::read_deck(const Source& source) {
  Lexer lexer(source, Author::Deck, diagnostics_);
  Tokens tokens = expand_deck(lexer.take_tokens());
  tree_.comments.insert(tree_.comments.end(), lexer.comments().begin(), lexer.comments().end());
  for (std::size_t index = 1; index < tokens.size(); ++index) {
    if (tokens[index - 1].text == "END" && tokens[index].kind == Tok::Name) {
      closing_names_.push_back(tokens[index]);
    }
  }
  return parse_items(std::move(tokens), tree_, diagnostics_);
}

/// Gives the library the number that the deck has defined the macro `name` as.
void Reader::adopt_size(const std::string& name, Word most) {
  const auto found = deck_macros_.definitions.find(name);
  if (found == deck_macros_.definitions.end()) {
    return;
  }
  const Span span = found->second.span;
  if (found->second.replaces_used) {
    return diagnostics_.error(span, name + " has been used already; define it at the deck's start");
  }
  const Node* expression =
      parse_lone_expression(expand_deck({{Tok::Name, span, name}, {Tok::End, span}}), tree_);
  const std::optional<Constant> size =
      expression != nullptr ? constant_value(*expression) : std::nullopt;
  if (!size || size->word < 1 || size->word > most) {
    return diagnostics_.error(span, fmt::format("{} must be a number from 1 to {}", name, most));
  }
  library_macros_.definitions.at(name).body = {
      {Tok::Literal, span, std::to_string(size->word), Value::small(static_cast<int>(size->word))}};
}

/// A deck may repeat the declarations `TACK(ARG1)` and so on, which moves those variables. The
/// library must then look for its arguments where the deck puts them.
void Reader::adopt_linkage() {
  for (const std::string_view name :
       {"ARG1", "ARG2", "ARG3", "RESULT", "ARG1P", "ARG2P", "ARG3P", "RESULTP"}) {
    cdc::Macro& own = library_macros_.definitions.find(name)->second;
    const auto decks = deck_macros_.definitions.find(name);
    if (decks != deck_macros_.definitions.end() && have_same_form(own, decks->second)) {
      own = decks->second;
    }
  }
}

Nodes Reader::read_library_routines() {
  library_macros_.counters = deck_macros_.counters;
  adopt_size("STORAGESZ", cdc::Storage::kMostWords);
  adopt_size("HEAPPTRSSZ", cdc::Storage::kMostWords);
  adopt_linkage();
  Nodes items;
  for (const auto& [name, text] : kRoutineFiles) {
    const Nodes more =
        parse_items(expand_library_file(name, text, library_macros_), tree_, diagnostics_);
    items.insert(items.end(), more.begin(), more.end());
  }
  return items;
}

}  // namespace polysetl::little
