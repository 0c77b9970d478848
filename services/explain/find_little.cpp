#include <algorithm>
#include <array>
#include <set>

#include "core/source/text.hpp"
#include "dialects/little/resolve/front_end.hpp"
#include "services/explain/clues.hpp"
#include "services/explain/findings.hpp"

namespace polysetl::explaining {
namespace {

/// Whether a macro of the library made the text, or one that such a macro defined. Only a macro of
/// the same source has the place of its definition recorded.
bool is_from_library(Span span) {
  while (span.source != nullptr && span.expansion != 0) {
    span = span.source->expansion(span.expansion).definition;
  }
  return span.source == nullptr;
}

/// The rules that show in a deck's macros, which its tree has only as they were expanded.
void find_little_macros(const Source& source, const syntax::MacroLog& log, Findings& findings) {
  for (const syntax::MacroLog::Entry& macro : log.entries()) {
    if (macro.extent.source != &source || is_from_library(macro.name.span) ||
        is_from_library(macro.extent)) {
      continue;
    }
    findings.note("macros", macro.extent);
    if (macro.extent.expansion == 0 && macro.extent.text().starts_with("**")) {
      findings.note("scanned-macros", macro.extent);
    }
    if (findings.is_builtin(macro.name.text)) {
      findings.note("replaced-macros", macro.extent);
    }
  }
  // For each offset at which a macro is used, where its arguments end.
  std::map<std::uint32_t, std::uint32_t> use_ends;
  for (const auto& [name, made, entry] : log.uses()) {
    if (name.span.source == &source && upper_case(name.span.text()) == name.text) {
      if (!entry) {
        findings.note_builtin(name.text, name.span);
      }
      use_ends[made.begin] = made.end;
    }
  }
  Diagnostics ignored;
  std::uint32_t arguments_end = 0;
  for (const cdc::Token& token :
       little::Lexer(source, little::Author::Deck, ignored).take_tokens()) {
    if (const auto use = use_ends.find(token.span.begin); use != use_ends.end()) {
      arguments_end = std::max(arguments_end, use->second);
    }
    const bool has_four_letters = token.kind == cdc::Tok::Name && token.text.size() == 4;
    if (has_four_letters && (token.text.starts_with("ZZZ") || token.text.starts_with("ZZY"))) {
      findings.note(token.text[2] == 'Z' ? "fresh-names" : "counters", token.span);
    } else if (token.kind == cdc::Tok::Dotted && token.text == "F" &&
               token.span.begin < arguments_end) {
      findings.note("field-commas", token.span);
    }
  }
}

/// The rules that show in a deck's own code. What a macro of the library made is left out, since
/// the deck relies on that macro and not on how we wrote it.
class LittleFinder {
 public:
  LittleFinder(const little::Resolution& names, const syntax::MacroLog& log, Findings& findings)
      : names_(names), findings_(findings) {
    for (const auto& [name, made, entry] : log.uses()) {
      if (!entry) {
        library_uses_.insert({made.source, made.begin});
      }
    }
  }

  void find(const little::Nodes& items) {
    if (!items.empty()) {
      findings_.note("layout", items.front()->span);
      findings_.note("start", items.front()->span);
    }
    for (const Node* item : items) {
      if (!little::is_definition(item)) {
        findings_.note("main-routine", item->span);
      }
      syntax::walk(item, [&](const Node& node) {
        if (!is_from_library(node.focus) && !assigns_to_argument_of_library(node)) {
          visit(node);
        }
        return true;
      });
    }
  }

 private:
  using Kind = little::Kind;
  using Node = little::Node;

  /// What every node of a kind relies on. A kind may have several rows.
  static constexpr auto kRulesOfKinds = std::to_array<std::pair<Kind, std::string_view>>({
      {Kind::Subroutine, "subroutines"},
      {Kind::Subroutine, "results"},
      {Kind::Function, "subroutines"},
      {Kind::Function, "results"},
      {Kind::Size, "sizes"},
      {Kind::Size, "static-variables"},
      {Kind::Dims, "arrays"},
      {Kind::Dims, "array-bounds"},
      {Kind::Assign, "statements"},
      {Kind::Assign, "truncation"},
      {Kind::Goto, "statements"},
      {Kind::GoBy, "statements"},
      {Kind::GoBy, "goby-range"},
      {Kind::Call, "statements"},
      {Kind::String, "messages"},
      {Kind::Field, "fields"},
  });

  /// An argument keeps its own span, so an assignment that starts with one looks like the deck's.
  [[nodiscard]] bool assigns_to_argument_of_library(const Node& node) const {
    return node.kind == Kind::Assign &&
           library_uses_.contains({node.span.source, node.span.begin}) &&
           little::Assignment(node).target().span.begin > node.span.begin;
  }

  static OperatorFamily family_of(const Node& node) {
    const little::Level level = little::operator_of(node).level;
    if (level <= little::kNotLevel) {
      return level == little::kNotLevel ? OperatorFamily::Negation : OperatorFamily::Logic;
    }
    return level == little::kComparisonLevel ? OperatorFamily::Comparison
                                             : OperatorFamily::Arithmetic;
  }

  /// Null unless the node calls a routine.
  [[nodiscard]] const little::Routine* callee_of(const Node& node) const {
    if (node.kind != Kind::Call && node.kind != Kind::Apply) {
      return nullptr;
    }
    const auto found = names_.routine_of.find(&little::Application(node).callee());
    return found != names_.routine_of.end() ? found->second : nullptr;
  }

  void visit(const Node& node) {
    for (const auto& [kind, rule] : kRulesOfKinds) {
      if (kind == node.kind) {
        findings_.note(rule, node.span);
      }
    }
    if (node.kind == Kind::Name) {
      visit_name(node);
    } else if (node.kind == Kind::Prefix || node.kind == Kind::Infix) {
      visit_operator(node);
    } else if (node.kind == Kind::Assign) {
      visit_assignment(little::Assignment(node));
    } else if (node.kind == Kind::Data) {
      const bool is_array = little::Data(node).values().size() > 1;
      findings_.note(is_array ? "array-presets" : "presets", node.span);
    } else if (node.kind == Kind::Number && upper_case(node.text).ends_with('B')) {
      findings_.note("octal", node.span);
    } else if (little::is_definition(&node) &&
               (node.text == "SETLMPG" || findings_.is_builtin(node.text))) {
      findings_.note("own-start", node.span);
    } else if (const little::Routine* callee = callee_of(node);
               callee != nullptr && callee->author == little::Author::Deck &&
               callee->parameter_count > 0) {
      findings_.note("references", node.span);
    }
  }

  void visit_name(const Node& name) {
    const auto is_librarys = [&](const auto& meanings) {
      const auto found = meanings.find(&name);
      return found != meanings.end() && found->second->author == little::Author::Library;
    };
    if (is_librarys(names_.variable_of) || is_librarys(names_.routine_of)) {
      findings_.note_builtin(name.text, name.span);
    }
  }

  void visit_operator(const Node& node) {
    const std::string name(little::operator_of(node).name);
    findings_.note_builtin(is_letter(name[0]) ? '.' + name + '.' : name, node.focus);
    for (const Node* operand : node.children) {
      if (operand->kind == Kind::Infix && operand->text != node.text &&
          needs_precedence(family_of(node), family_of(*operand))) {
        findings_.note("operator-order", node.focus);
      }
    }
  }

  /// Only a call can show which side is evaluated first.
  void visit_assignment(const little::Assignment& assignment) {
    if (assignment.target().kind == Kind::Name) {
      return;
    }
    syntax::walk(&assignment.value(), [&](const Node& part) {
      if (callee_of(part) != nullptr) {
        findings_.note("right-side-first", part.span);
      }
      return true;
    });
  }

  const little::Resolution& names_;
  Findings& findings_;
  /// The places at which a macro of the library is used.
  std::set<std::pair<const Source*, std::uint32_t>> library_uses_;
};

}  // namespace

void find_little_rules(Sources sources, const Settings& settings, Findings& findings) {
  SourceStore library;
  little::Tree tree;
  analysis::Analysis table;
  Diagnostics diagnostics;
  const little::ResolvedDeck deck =
      little::take_deck(sources, settings.purpose, library, tree, table, diagnostics);
  if (diagnostics.has_errors()) {
    throw SourceError("these files do not make one deck; explain one at a time");
  }
  for (const Source* source : sources) {
    find_little_macros(*source, tree.macros, findings);
  }
  LittleFinder(deck.names, tree.macros, findings).find(deck.items);
}

}  // namespace polysetl::explaining
