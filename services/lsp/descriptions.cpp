// Hover and completion, which both say what a word means: a word of the program's from the table of
// names, and a built-in one from the reference.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/source/text.hpp"
#include "services/help/reference.hpp"
#include "services/lsp/features.hpp"
#include "services/lsp/occurrences.hpp"
#include "services/lsp/symbol_kinds.hpp"

namespace polysetl::lsp {
namespace {

std::string summary_of(const analysis::Definition& definition) {
  return !definition.detail.empty()
             ? definition.detail
             : fmt::format("{} {}", terms_for(definition.kind).noun, spelling_of(definition));
}

std::string describe_definition(const Query& query, const analysis::Definition& definition) {
  const Source& home = *definition.span.source;
  std::string place = fmt::format("line {}", home.line_number(definition.span.begin));
  if (&home != &query.source()) {
    place += fmt::format(" of `{}`", std::filesystem::path(home.name()).filename().string());
  }
  if (const analysis::Definition* parent = definition.parent;
      parent != nullptr && !parent->is_builtin()) {
    place += fmt::format(", in the {} `{}`", terms_for(parent->kind).noun, spelling_of(*parent));
  }
  return fmt::format("```{}\n{}\n```\n\n{} on {}.", query.check->dialect->name(),
                     summary_of(definition), definition.is_implicit ? "First used" : "Defined",
                     place);
}

/// The lexeme that has the character at `offset`, or else a word that ends there.
std::optional<Lexeme> lexeme_at(const Query& query, std::uint32_t offset) {
  std::optional<Lexeme> found;
  for (const Lexeme& lexeme : query.lexemes()) {
    const bool is_word =
        lexeme.kind == Lexeme::Class::Name || lexeme.kind == Lexeme::Class::Keyword;
    if (lexeme.span.begin <= offset && offset < lexeme.span.end + (is_word ? 1 : 0)) {
      found = lexeme;
    }
  }
  return found;
}

bool is_prose(const Lexeme& lexeme) {
  return lexeme.kind == Lexeme::Class::Comment || lexeme.kind == Lexeme::Class::String;
}

/// A comment that runs to the end of its line has no closing mark, so its end is still inside it.
bool is_in_prose(const Query& query, std::uint32_t offset) {
  return std::ranges::any_of(query.lexemes(), [&](const Lexeme& lexeme) {
    const bool is_open =
        lexeme.kind == Lexeme::Class::Comment && !lexeme.span.text().ends_with("*/");
    return is_prose(lexeme) && lexeme.span.begin < offset &&
           offset < lexeme.span.end + (is_open ? 1 : 0);
  });
}

/// The part of a name that lies before `offset`.
Span word_before(const Source& source, std::uint32_t offset) {
  Span word{&source, offset, offset};
  while (word.begin > 0 && is_name_character(source.text()[word.begin - 1])) {
    --word.begin;
  }
  return word;
}

CompletionKind completion_kind_of(help::ReferenceWord::Kind kind) {
  switch (kind) {
    case help::ReferenceWord::Kind::Procedure:
    case help::ReferenceWord::Kind::Macro:
      return CompletionKind::Function;
    case help::ReferenceWord::Kind::Operator:
      return CompletionKind::Operator;
    case help::ReferenceWord::Kind::Variable:
      return CompletionKind::Variable;
    case help::ReferenceWord::Kind::Constant:
      return CompletionKind::Constant;
    case help::ReferenceWord::Kind::Keyword:
      break;
  }
  return CompletionKind::Keyword;
}

/// Gathers what could stand in place of the word that is being typed. The editor filters the list.
class Completer {
 public:
  Completer(Query& query, Span typed) : query_(query), typed_(typed) {}

  Json run() {
    if (!add_members()) {
      for (const analysis::Definition* each : table().visible_at(query_.source(), typed_.end)) {
        add_definition(*each);
      }
      add_builtins();
      add_glyphs();
    }
    return std::move(items_);
  }

 private:
  [[nodiscard]] const analysis::Analysis& table() const { return query_.check->table; }
  [[nodiscard]] const Dialect& dialect() const { return *query_.check->dialect; }
  [[nodiscard]] bool follows(char sign) const {
    return query_.source().text().substr(0, typed_.begin).ends_with(sign);
  }

  /// Of several things with one name, the first hides the rest. Yields null for those.
  Json* add(const std::string& label, CompletionKind kind, const std::string& detail) {
    if (!labels_.insert(lower_case(label)).second) {
      return nullptr;
    }
    return &items_.emplace_back(Json{{"label", label},
                                     {"kind", among(query_.abilities.completion_kinds, kind)},
                                     {"detail", detail}});
  }

  /// Makes an item put `text` in place of the typed word, and of the `sign` before it if any.
  void replace_with(Json& item, std::string_view text, std::optional<char> sign) {
    Span replaced = typed_;
    replaced.begin -= sign && follows(*sign) ? 1 : 0;
    item["textEdit"] = {{"range", query_.locator.range(replaced)}, {"newText", text}};
  }

  /// The word that is being typed would otherwise offer itself, as a new variable.
  void add_definition(const analysis::Definition& definition) {
    const bool is_being_typed = definition.span.source == typed_.source &&
                                definition.span.begin == typed_.begin &&
                                table().uses_of(definition).size() <= 1;
    if (query_.locator.can_locate(definition.span) && !is_being_typed &&
        is_letter(definition.name[0])) {
      add(spelling_of(definition), terms_for(definition.kind).completion, summary_of(definition));
    }
  }

  /// After `name.` come the members of that unit. If it is no unit, it may hold any object.
  bool add_members() {
    using analysis::Kind;
    if (!follows('.')) {
      return false;
    }
    const Span owner = word_before(query_.source(), typed_.begin - 1);
    const auto is_named = [&](const analysis::Definition& unit) {
      return lower_case(unit.name) == lower_case(owner.text());
    };
    const auto add_members_of = [&](auto is_owner) {
      for (const auto& each : table().definitions()) {
        if (each->parent != nullptr && is_owner(*each->parent)) {
          add_definition(*each);
        }
      }
      return !items_.empty();
    };
    return !owner.text().empty() &&
           (add_members_of(is_named) || add_members_of([](const analysis::Definition& unit) {
              return unit.kind == Kind::Class;
            }));
  }

  void add_builtins() {
    for (const help::ReferenceEntry* entry : help::Reference::of(dialect()).entries()) {
      for (const help::ReferenceWord& word : entry->words) {
        Json* item = std::ranges::any_of(word.name, is_letter)
                         ? add(word.name, completion_kind_of(word.kind), word.form)
                         : nullptr;
        if (item != nullptr) {
          (*item)["documentation"] =
              markup(help::as_markdown(*entry, dialect()), query_.abilities.completion_markup);
        }
        if (item != nullptr && word.name.starts_with('.') && follows('.')) {
          replace_with(*item, word.name, '.');
        }
      }
    }
  }

  /// A glyph is found by its name, with or without a backslash before it as in TeX. But in one
  /// notation a backslash is itself a glyph, and must stay.
  void add_glyphs() {
    const auto glyphs = dialect().glyphs(query_.source(), query_.project.options().settings);
    const bool is_escaped =
        follows('\\') && std::ranges::count(glyphs, std::string_view("\\"), &Glyph::text) == 0;
    for (const auto& [name, text] : glyphs) {
      if (Json* item =
              add(fmt::format("{} {}", name, text), CompletionKind::Operator, std::string(text))) {
        (*item)["filterText"] = fmt::format("{}{}", is_escaped ? "\\" : "", name);
        replace_with(*item, text, is_escaped ? std::optional('\\') : std::nullopt);
      }
    }
  }

  Query& query_;
  Span typed_;
  Json items_ = Json::array();
  std::set<std::string> labels_;
};

}  // namespace

Json hover(Query& query, const Json& params) {
  const Json& position = params.at("position");
  const std::optional<Lexeme> lexeme = lexeme_at(query, query.offset_of(position));
  if (!lexeme || is_prose(*lexeme)) {
    return nullptr;
  }
  const analysis::Use* use = query.use_at(position);
  const std::string text = use != nullptr && use->span.begin == lexeme->span.begin
                               ? describe_definition(query, *use->definition)
                               : help::markdown_help(*query.check->dialect, lexeme->span.text());
  if (text.empty()) {
    return nullptr;
  }
  return {{"contents", markup(text, query.abilities.hover_markup)},
          {"range", query.locator.range(lexeme->span)}};
}

Json completion(Query& query, const Json& params) {
  const std::uint32_t offset = query.offset_of(params.at("position"));
  return is_in_prose(query, offset) ? Json::array()
                                    : Completer(query, word_before(query.source(), offset)).run();
}

}  // namespace polysetl::lsp
