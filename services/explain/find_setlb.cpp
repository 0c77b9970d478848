#include <algorithm>
#include <set>

#include "balm/semantics.hpp"
#include "dialects/setlb/resolve/front_end.hpp"
#include "services/explain/setlb_code.hpp"

namespace polysetl::explaining {
namespace {

/// The rules that show in how a deck is spelt, which its tree does not keep.
class SetlbSpelling {
 public:
  SetlbSpelling(const setlb::FrontEnd& front_end, const setlb::Resolution& names,
                Findings& findings)
      : notation_(front_end.notation()), findings_(findings) {
    for (const std::string& word : setlb::spelt_keywords()) {
      if (word.ends_with('.')) {
        dotted_words_.insert(word.substr(0, word.size() - 1));
      }
    }
    for (const setlb::Symbol& symbol : names.symbols) {
      dotted_words_.erase(symbol.name);
    }
    for (const syntax::MacroLog::Entry& macro : front_end.tree().macros.entries()) {
      findings_.note("macros", macro.extent);
      dotted_words_.erase(macro.name.text);
      for (const syntax::MacroLog::Word& parameter : macro.parameters) {
        dotted_words_.erase(parameter.text);
      }
    }
  }

  void read(const Source& source) {
    Diagnostics ignored;
    const setlb::Scan scan = setlb::scan_deck(source, notation_, ignored);
    if (scan.tokens.size() < 2) {
      return;
    }
    findings_.note("text", scan.tokens.front().span);
    for (const auto* glyphs : {&scan.own_glyphs, &scan.borrowed_glyphs}) {
      for (const Span glyph : *glyphs) {
        findings_.note(rule_of_glyph(glyph.text()), glyph);
      }
    }
    std::set<std::string_view> chunk_words;
    for (std::size_t index = 0; index + 1 < scan.tokens.size(); ++index) {
      const setlb::Token& token = scan.tokens[index];
      visit(token, scan.tokens[index + 1]);
      if (is_any_word(token, {"DO", "COMPUTE", "FINISH"})) {
        findings_.note("chunks", token.span);
        chunk_words.insert(token.text);
      }
    }
    if (chunk_words.size() < 3) {
      findings_.note("optional-chunks", scan.tokens.front().span);
    }
  }

 private:
  static bool is_any_word(const setlb::Token& token,
                          std::initializer_list<std::string_view> words) {
    return setlb::is_word(token) && std::ranges::count(words, token.text) > 0;
  }

  [[nodiscard]] std::string_view rule_of_glyph(std::string_view glyph) const {
    const bool is_card_brace = notation_ == cdc::Notation::Card && (glyph == "≤" || glyph == "≥");
    if (is_card_brace || glyph == "→" || glyph == "↑") {
      return "card-signs";
    }
    if (glyph == "'" && notation_ != cdc::Notation::CdcAscii) {
      return "quote";
    }
    return glyph == "↓" ? "size-sign" : glyph == "≠" ? "card-quote" : "other-signs";
  }

  void visit(const setlb::Token& token, const setlb::Token& next) {
    if (token.kind == cdc::Tok::Dotted && token.span.text().ends_with('.')) {
      findings_.note("dots", token.span);
      // The tree has an operator for the call of its routine, such as `PLS.(A, B)`.
      if (!cdc::sign_of_routine(token.text).empty()) {
        findings_.note_builtin(token.text + '.', token.span);
      }
    } else if (token.kind == cdc::Tok::Name && dotted_words_.contains(token.text)) {
      findings_.note("optional-dots", token.span);
    }
    if (is_any_word(token, {"QUIT", "CONTINUE"}) && !cdc::is_sign(next, ";")) {
      findings_.note("quitting-outer", token.span);
    }
  }

  cdc::Notation notation_;
  Findings& findings_;
  /// The words that have a dot in the reference, and are not the deck's own names.
  std::set<std::string> dotted_words_;
};

/// The rules that show in which variable a name of a routine stands for.
class SetlbScopes {
 public:
  SetlbScopes(const setlb::Resolution& names, Findings& findings)
      : names_(names), findings_(findings) {
    for (const auto& [routine, symbols] : names.bound) {
      for (const setlb::Symbol* symbol : symbols) {
        binders_[symbol].insert(routine);
      }
    }
  }

  void find() {
    for (const setlb::Body& body : names_.survey.bodies) {
      for (const setlb::Node* parameter : body.parameters()) {
        for (const setlb::Body::Places* changes : {&body.assigned, &body.updated}) {
          if (const auto change = changes->find(parameter->text); change != changes->end()) {
            findings_.note("arguments", change->second->focus);
          }
        }
      }
    }
    for (const auto& [node, symbol, body, role] : names_.appearances) {
      const bool is_free = body->is_routine() && !body->is_in_module &&
                           symbol->sort == setlb::Symbol::Sort::Global &&
                           !binders_[symbol].contains(body);
      if (is_free && !names_.survey.definitions.contains(symbol->name)) {
        findings_.note(called_by_binders(*symbol).contains(body) ? "binding" : "scope",
                       node->focus);
      }
    }
  }

 private:
  using Bodies = std::set<const setlb::Body*>;

  /// The routines that can run while some routine has bound the symbol.
  const Bodies& called_by_binders(const setlb::Symbol& symbol) {
    const auto [entry, is_new] = callees_.try_emplace(&symbol);
    if (!is_new) {
      return entry->second;
    }
    std::vector<const setlb::Body*> waiting(binders_[&symbol].begin(), binders_[&symbol].end());
    while (!waiting.empty()) {
      const setlb::Body* caller = waiting.back();
      waiting.pop_back();
      for (const setlb::Node* call : caller->calls) {
        const setlb::Body* callee =
            names_.survey.fixed_routine(setlb::Application(*call).callee().text);
        if (callee != nullptr && entry->second.insert(callee).second) {
          waiting.push_back(callee);
        }
      }
    }
    return entry->second;
  }

  const setlb::Resolution& names_;
  Findings& findings_;
  std::map<const setlb::Symbol*, Bodies> binders_;
  std::map<const setlb::Symbol*, Bodies> callees_;
};

}  // namespace

void find_setlb_rules(Sources sources, const Settings& settings, Findings& findings) {
  setlb::FrontEnd front_end(settings);
  analysis::Analysis table;
  Diagnostics diagnostics;
  const setlb::Resolution names = front_end.take_deck(sources, table, diagnostics);
  if (diagnostics.has_errors()) {
    throw SourceError("these files do not make one deck; explain one at a time");
  }
  SetlbSpelling spelling(front_end, names, findings);
  for (const Source* source : sources) {
    spelling.read(*source);
  }
  SetlbScopes(names, findings).find();
  find_in_setlb_code(names, table, findings);
}

}  // namespace polysetl::explaining
