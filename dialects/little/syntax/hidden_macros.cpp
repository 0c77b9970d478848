#include "dialects/little/syntax/hidden_macros.hpp"

#include <map>
#include <set>
#include <span>

namespace polysetl::little {
namespace {

/// No name has a blank in it.
constexpr char kShield = ' ';

/// Finds the declarations in a deck whose macros have not been expanded.
class DeclarationFinder : cdc::DeckParser {
 public:
  struct Declaration {
    cdc::Token name;
    /// The position of its routine's heading, or its own if it is global.
    std::size_t first;
    bool is_global;
  };

  using DeckParser::DeckParser;

  void run() {
    for (bool starts_statement = true; !at(cdc::Tok::End);) {
      if ((at_sign("+") || at_sign("*")) && at_sign("*", 1) && at(cdc::Tok::Name, 2)) {
        own_macros.insert(peek(2).text);
        rewind(position() + 2);
        skip_past([&] { return at_sign("*") && at_sign("*", 1); });
        next();
        continue;
      }
      if (starts_statement && at(cdc::Tok::Name)) {
        note_statement();
      }
      // A slash may end a label.
      starts_statement = at_sign(";") || at_sign("/");
      next();
    }
  }

  std::vector<Declaration> declarations;
  std::set<std::string> own_macros;
  /// From the position of a routine's heading to that of its END.
  std::map<std::size_t, std::size_t> routine_ends;

 private:
  void note_statement() {
    if (at_text("END") && routine_ && !at_sign("=", 1) && !at_sign("(", 1)) {
      routine_ends[*routine_] = position();
      routine_.reset();
    } else if ((at_text("SUBR") || at_text("FNCT")) && at(cdc::Tok::Name, 1)) {
      routine_ = position();
    } else if (at_text("SIZE") && at(cdc::Tok::Name, 1)) {
      note_declarations();
    }
  }

  /// It stops at the semicolon.
  void note_declarations() {
    for (int depth = 0; !at(cdc::Tok::End) && !at_sign(";"); next()) {
      depth += (at_sign("(") ? 1 : 0) - (at_sign(")") ? 1 : 0);
      if (depth == 0 && at(cdc::Tok::Name) && at_sign("(", 1)) {
        declarations.push_back({peek(), routine_.value_or(position()), !routine_});
      }
    }
  }

  std::optional<std::size_t> routine_;
};

/// STACK and HEAP are other names for STORAGE, and to declare one is to declare that.
bool is_synonym(const cdc::Macro& macro) {
  return !macro.takes_arguments && macro.body.size() == 1 &&
         macro.body.front().kind == cdc::Tok::Name;
}

}  // namespace

void shield_declared_names(cdc::Tokens& deck, const cdc::Macros& macros, Diagnostics& diagnostics) {
  DeclarationFinder finder(deck, diagnostics);
  finder.run();
  std::set<std::pair<std::string, std::size_t>> shielded;
  for (const auto& [name, first, is_global] : finder.declarations) {
    const auto macro = macros.definitions.find(name.text);
    const auto end = is_global ? finder.routine_ends.end() : finder.routine_ends.find(first);
    const std::size_t last = end != finder.routine_ends.end() ? end->second : deck.size();
    if (macro == macros.definitions.end() || macro->second.is_programs_own ||
        is_synonym(macro->second) || finder.own_macros.contains(name.text) ||
        !shielded.emplace(name.text, last).second) {
      continue;
    }
    diagnostics.warning(
        name.span, fmt::format("this {0} hides the library's {0}", name.text),
        {{"the library's routines and macros go on using their own; to share that one, remove "
          "this declaration"}});
    for (cdc::Token& token : std::span(deck).subspan(first, last - first)) {
      if (token.kind == cdc::Tok::Name && token.text == name.text) {
        token.text += kShield;
      }
    }
  }
}

void unshield_names(cdc::Tokens& tokens) {
  for (cdc::Token& token : tokens) {
    if (token.kind == cdc::Tok::Name && token.text.ends_with(kShield)) {
      token.text.pop_back();
    }
  }
}

}  // namespace polysetl::little
