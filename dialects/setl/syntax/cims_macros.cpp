#include "dialects/setl/syntax/cims_macros.hpp"

#include <algorithm>
#include <map>
#include <optional>

// A definition ends with its procedure or unit, but those cannot be parsed until the macros in them
// have been expanded. So each text is first cut into passages, at the definitions and at the places
// where a scope starts or ends, which can be seen from a few tokens.
namespace polysetl::setl {
namespace {

using Macro = syntax::Macro<Tok>;

/// How far a definition holds.
enum class Reach : std::uint8_t { File, Unit, Routine };

/// Ordinary tokens, and what happens just before them.
struct Passage {
  enum class Event : std::uint8_t { Define, Drop, Enter, Leave };

  Event event;
  /// The macro that is defined or dropped, or the directory of a unit that is entered.
  Token name = {Tok::End, {}};
  Macro macro = {};
  /// That of the scope which is entered or left.
  Reach reach = Reach::File;
  bool is_directory = false;
  Tokens tokens = {};
};

using Passages = std::vector<Passage>;
using Event = Passage::Event;

bool is_routine_word(std::string_view word) {
  return word == "proc" || word == "procedure" || word == "op" || word == "operator" ||
         word == "command";
}

class Cutter : syntax::TokenStream<Tok> {
 public:
  Cutter(Tokens tokens, common::Parse& parse)
      : TokenStream(std::move(tokens), parse.findings), parse_(parse) {}

  Passages cut() {
    passages_.push_back({.event = Event::Leave, .reach = Reach::Unit});
    while (!at(Tok::End)) {
      if (at_keyword("macro")) {
        recovering([&] { take_definition(); }, [&] { skip_definition(); });
      } else if (at_keyword("drop")) {
        recovering([&] { take_drops(); }, [&] { skip_past([&] { return at(Tok::Semicolon); }); });
      } else {
        take_ordinary_token();
      }
    }
    leave(Reach::Unit);
    passages_.back().tokens.push_back(peek());
    return std::move(passages_);
  }

  [[nodiscard]] bool lacks_endm() const { return lacks_endm_; }

 private:
  [[nodiscard]] bool at_keyword(std::string_view word) const {
    return at(Tok::Keyword) && at_text(word);
  }

  /// The lists in a directory start as headings do, but have a colon.
  [[nodiscard]] bool at_unit() const {
    const bool is_member = at_text("-", 2) && !at(Tok::Colon, 4);
    const bool is_program = at_text("program") || at_text("prog");
    return at_keyword("directory") || at_keyword("library") ||
           (at_keyword("module") && is_member) ||
           (is_program && (is_member || at(Tok::Semicolon, 2))) ||
           (at_text("package") && at(Tok::Name, 1) &&
            (at(Tok::Semicolon, 2) || at_text("body", 1)));
  }

  [[nodiscard]] bool at_routine() const {
    const std::size_t name = at(Tok::Dot, 1) ? 2 : 1;
    return is_routine_word(peek().text) && at(Tok::Name, name) &&
           (at(Tok::Semicolon, name + 1) || at(Tok::LeftParen, name + 1));
  }

  void take_ordinary_token() {
    const bool starts_statement = position() == 0 || previous().kind == Tok::Semicolon;
    if (starts_statement && at_unit()) {
      leave(Reach::Unit);
      const bool is_directory = at_text("directory");
      passages_.push_back({.event = Event::Enter,
                           .name = is_directory || at_text("-", 2) ? peek(1) : Token{Tok::End, {}},
                           .reach = Reach::Unit,
                           .is_directory = is_directory});
    } else if (starts_statement && at_routine()) {
      leave(Reach::Routine);
      routine_ = peek(1).text;
      passages_.push_back({.event = Event::Enter, .reach = Reach::Routine});
    } else if (starts_statement && at_text("end") && at(Tok::Name, 1) &&
               (is_routine_word(peek(1).text) || at_text(routine_, 1))) {
      passages_.push_back({.event = Event::Leave, .reach = Reach::Routine});
    }
    passages_.back().tokens.push_back(next());
  }

  /// A scope ends with its last ordinary token, so the definitions after that are outside it.
  void leave(Reach reach) {
    const auto last = std::find_if(passages_.rbegin(), passages_.rend(),
                                   [](const Passage& passage) { return !passage.tokens.empty(); });
    passages_.insert(last.base(), {.event = Event::Leave, .reach = reach});
    routine_.clear();
  }

  void take_names(Tokens& names, std::string_view wanted) {
    do {
      const Token& name = expect(Tok::Name, wanted);
      if (std::ranges::count(names, name.text, &Token::text) > 0) {
        report(name.span, fmt::format("'{}' is in this list twice", name.text));
      }
      names.push_back(name);
    } while (accept(Tok::Comma));
  }

  void take_definition() {
    const Span start = next().span;
    const Token& name = next();
    Macro macro{.span = name.span, .takes_arguments = accept(Tok::LeftParen)};
    Tokens names;
    if (macro.takes_arguments && at(Tok::Name)) {
      take_names(names, "the name of a parameter");
    }
    const std::size_t parameter_count = names.size();
    if (macro.takes_arguments) {
      if (accept(Tok::Semicolon)) {
        take_names(names, "a name that is to be fresh in each expansion");
      }
      expect(Tok::RightParen, "',', ';' or ')'");
    }
    expect(Tok::Semicolon, "';' before the macro's text");
    while (!at_keyword("endm")) {
      if (at(Tok::End) || at_keyword("macro")) {
        lacks_endm_ = at(Tok::End) && !diagnostics().has_errors();
        diagnostics().error(name.span, fmt::format("the macro {} has no 'endm'", name.text));
        throw syntax::Abandoned();
      }
      macro.body.push_back(next());
    }
    const Span end = next().span;
    accept(Tok::Semicolon);
    // To an editor, the fresh names are as the parameters are: they belong to the definition.
    Macros table;
    syntax::MacroExpander<Tok>(table, syntax::MacroStyle::Plain, &parse_.tree.macros)
        .define(name, names, end.source == start.source ? covering(start, end) : start,
                std::move(macro));
    Macro& defined = table.definitions.at(name.text);
    defined.locals.assign(defined.parameters.begin() + static_cast<std::ptrdiff_t>(parameter_count),
                          defined.parameters.end());
    defined.parameters.resize(parameter_count);
    passages_.push_back({Event::Define, name, std::move(defined)});
  }

  /// The `Invalid` token keeps the parser quiet about what may be missing.
  void skip_definition() {
    parse_.has_lost_structure = true;
    skip_until([&] { return at_keyword("endm") || at_keyword("macro"); });
    if (at(Tok::End)) {
      passages_.back().tokens.push_back({Tok::Invalid, peek().span});
    } else if (accept_text("endm")) {
      accept(Tok::Semicolon);
    }
  }

  void take_drops() {
    next();
    Tokens names;
    take_names(names, "the name of a macro");
    if (!at(Tok::End)) {
      expect(Tok::Semicolon, "',' or ';'");
    }
    for (const Token& name : names) {
      passages_.push_back({Event::Drop, name});
    }
  }

  common::Parse& parse_;
  Passages passages_;
  /// The name of the procedure that is open, if any is.
  std::string routine_;
  bool lacks_endm_ = false;
};

/// For each directory, the macros that hold at its end.
using SharedMacros = std::map<std::string, std::map<std::string, const Macro*>>;

void note_shared_macros(const Passages& passages, SharedMacros& shared) {
  std::map<std::string, const Macro*>* open = nullptr;
  for (const Passage& passage : passages) {
    if (passage.reach == Reach::Unit) {
      open = passage.is_directory ? &shared[passage.name.text] : nullptr;
    } else if (open != nullptr && passage.event == Event::Define) {
      (*open)[passage.name.text] = &passage.macro;
    } else if (open != nullptr && passage.event == Event::Drop) {
      open->erase(passage.name.text);
    }
  }
}

/// Expands the passages of one source.
class ScopedExpander {
 public:
  ScopedExpander(Macros& macros, const SharedMacros& shared, common::Parse& parse)
      : macros_(macros),
        shared_(shared),
        diagnostics_(parse.findings),
        expander_(macros, syntax::MacroStyle::Plain, &parse.tree.macros) {}

  /// It takes the tokens out of the passages.
  Tokens expand(Passages& passages) {
    Tokens result;
    for (Passage& passage : passages) {
      obey(passage);
      std::ranges::move(expander_.expand(std::move(passage.tokens), diagnostics_),
                        std::back_inserter(result));
    }
    return result;
  }

 private:
  /// What a name meant before a scope defined it.
  struct Hidden {
    Reach reach;
    std::string name;
    std::optional<Macro> macro;
  };

  void obey(const Passage& passage) {
    const Token& name = passage.name;
    switch (passage.event) {
      case Event::Define:
        return define(name.text, passage.macro);
      case Event::Drop:
        if (!macros_.definitions.contains(name.text)) {
          diagnostics_.warning(name.span, fmt::format("there is no macro {} to drop", name.text));
        }
        return expander_.drop(name);
      case Event::Enter:
        scopes_.push_back(passage.reach);
        if (const auto directory = shared_.find(name.text);
            directory != shared_.end() && !passage.is_directory) {
          for (const auto& [word, macro] : directory->second) {
            define(word, *macro);
          }
        }
        return;
      case Event::Leave:
        return leave(passage.reach);
    }
  }

  void define(const std::string& name, const Macro& macro) {
    const auto earlier = macros_.definitions.find(name);
    hidden_.push_back(
        {scopes_.back(), name,
         earlier != macros_.definitions.end() ? std::optional(earlier->second) : std::nullopt});
    macros_.definitions.insert_or_assign(name, macro);
  }

  void leave(Reach reach) {
    std::erase_if(scopes_, [&](Reach open) { return open >= reach; });
    for (; !hidden_.empty() && hidden_.back().reach >= reach; hidden_.pop_back()) {
      Hidden& hidden = hidden_.back();
      if (hidden.macro) {
        macros_.definitions.insert_or_assign(hidden.name, std::move(*hidden.macro));
      } else {
        macros_.definitions.erase(hidden.name);
      }
    }
  }

  Macros& macros_;
  const SharedMacros& shared_;
  Diagnostics& diagnostics_;
  syntax::MacroExpander<Tok> expander_;
  /// The scopes that are open, outermost first.
  std::vector<Reach> scopes_ = {Reach::File};
  std::vector<Hidden> hidden_;
};

bool may_have_macros(const Tokens& tokens) {
  return std::ranges::any_of(
      tokens, [](const Token& token) { return token.text == "macro" || token.text == "drop"; });
}

}  // namespace

bool expand_cims_macros(std::vector<Tokens>& texts, const Vocabulary& known, Macros& macros,
                        common::Parse& parse) {
  if (macros.definitions.empty() && std::ranges::none_of(texts, may_have_macros)) {
    return false;
  }
  Vocabulary vocabulary = known;
  for (const Tokens& tokens : texts) {
    vocabulary.learn(tokens);
  }
  bool lacks_endm = false;
  std::vector<Passages> sources;
  SharedMacros shared;
  sources.reserve(texts.size());
  for (Tokens& tokens : texts) {
    vocabulary.mark_contextual_words(tokens);
    Cutter cutter(std::move(tokens), parse);
    note_shared_macros(sources.emplace_back(cutter.cut()), shared);
    lacks_endm = cutter.lacks_endm();
  }
  for (std::size_t index = 0; index < texts.size(); ++index) {
    texts[index] = ScopedExpander(macros, shared, parse).expand(sources[index]);
  }
  return lacks_endm;
}

}  // namespace polysetl::setl
