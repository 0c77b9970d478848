#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "core/source/text.hpp"
#include "dialects/setl/resolve/front_end.hpp"
#include "dialects/setl/setl.hpp"
#include "services/explain/family_finder.hpp"

namespace polysetl::explaining {
namespace {

class SetlFinder final : public FamilyFinder {
 public:
  SetlFinder(const setl::Resolver& resolver, const analysis::Analysis& table, Findings& findings)
      : FamilyFinder(table, findings), resolver_(resolver) {}

  /// Notes what the tree does not keep. Call it after `find`.
  void read_tokens(const Source& source, const Settings& settings) {
    Diagnostics ignored;
    std::vector<Lexeme> lexemes = setl::dialect().scan(source, settings, ignored);
    std::erase_if(lexemes, [](const Lexeme& each) { return each.kind == Lexeme::Class::Comment; });
    // The names in the macros so far, each with its places.
    std::multimap<std::string, Span> names_in_macros;
    bool follows_opener = false;
    for (std::size_t index = 0; index < lexemes.size(); ++index) {
      const Span span = lexemes[index].span;
      const std::string text = lower_case(span.text());
      const std::string_view keyword =
          lexemes[index].kind == Lexeme::Class::Keyword ? text : std::string_view();
      if (keyword.starts_with('#') && keyword.size() > 1) {
        findings().note("preprocessor", span);
      } else if (follows_opener && keyword == "forall") {
        findings().note("forall-loop", span);
      } else if (keyword == "repr") {
        findings().note("repr", span);
        findings().note("repr-ignored", span);
      } else if (keyword == "drop") {
        findings().note("macro-scope", span);
      } else if (keyword == "macro" && index + 2 < lexemes.size()) {
        read_macro(std::span(lexemes).subspan(index), names_in_macros);
      }
      follows_opener =
          (text == "(" || text == "loop") && loop_starts_.contains({&source, span.begin});
    }
  }

 private:
  using Role = setl::Definition::Role;

  static constexpr auto kRulesOfKinds = std::to_array<std::pair<Kind, std::string_view>>({
      {Kind::Package, "packages"},
      {Kind::Use, "packages"},
      {Kind::Refinement, "refinements"},
      {Kind::Assert, "stop"},
      {Kind::Stop, "stop"},
      {Kind::Goto, "labels"},
      {Kind::Yield, "yield"},
      {Kind::Directory, "directories"},
      {Kind::Directory, "unit-order"},
      {Kind::MemberOf, "access-repeated"},
      {Kind::Reads, "access-checked"},
      {Kind::Writes, "access-checked"},
      {Kind::Libraries, "libraries"},
      {Kind::Library, "libraries"},
      {Kind::Library, "library-isolation"},
      {Kind::Library, "unit-order"},
  });

  static constexpr auto kContextualWords = std::to_array<std::string_view>(
      {"directory", "drop", "eject", "exports", "imports", "libraries", "library", "macro",
       "module", "title", "writes"});

  /// `lexemes` start with the word `macro`, and run to the end of the source.
  void read_macro(std::span<const Lexeme> lexemes,
                  std::multimap<std::string, Span>& names_in_macros) {
    const Span opener = lexemes[0].span;
    findings().note("macros", opener);
    if (std::ranges::any_of(macro_scopes_, [&](Span scope) {
          return scope.source == opener.source && scope.begin < opener.begin &&
                 opener.begin < scope.end;
        })) {
      findings().note("macro-scope", opener);
    }
    const auto [first, last] = names_in_macros.equal_range(lower_case(lexemes[1].span.text()));
    for (auto use = first; use != last; ++use) {
      findings().note("macro-later-definition", use->second);
    }
    bool is_in_heading = lexemes[2].span.text() == "(";
    for (const Lexeme& lexeme : lexemes.subspan(2)) {
      const std::string text = lower_case(lexeme.span.text());
      if (text == "endm") {
        break;
      }
      if (is_in_heading && text == ";") {
        findings().note("macro-fresh-names", lexeme.span);
      } else if (!is_in_heading && lexeme.kind == Lexeme::Class::Name) {
        names_in_macros.emplace(text, lexeme.span);
      }
      is_in_heading = is_in_heading && text != ")";
    }
  }

  void visit_if_unit(const Node& node) {
    if (node.kind == Kind::Procedure || node.kind == Kind::Directory) {
      macro_scopes_.push_back(node.span);
    } else if ((node.kind == Kind::Reads || node.kind == Kind::Writes) && node.text == "all") {
      findings().note("access-all", node.span);
    } else if (node.kind == Kind::Module) {
      for (const Node* item : node.children) {
        if (item->kind == Kind::Var) {
          findings().note("module-variables", item->span);
        }
      }
    }
  }

  void visit_own_name(const Node& name) {
    if (std::ranges::count(kContextualWords, name.text) > 0) {
      findings().note("contextual-words", name.span);
    } else if (findings().is_builtin(name.text)) {
      findings().note("claimed-names", name.span);
    }
  }

  [[nodiscard]] Sense sense_of(const Node& node) const override {
    const setl::Definition* definition = resolver_.meaning(node);
    if (definition == nullptr) {
      return node.kind == Kind::Dot ? Sense::Data : Sense::Builtin;
    }
    return definition->role == Role::Routine ? Sense::Routine : Sense::Data;
  }

  void visit_own(const Node& node) override {
    for (const auto& [kind, rule] : kRulesOfKinds) {
      if (kind == node.kind) {
        findings().note(rule, node.span);
      }
    }
    visit_if_unit(node);
    if (node.kind == Kind::Loop) {
      loop_starts_.insert({node.span.source, node.span.begin});
      const common::view::Clauses clauses(common::view::Loop(node).clauses);
      has_late_clause_[node.value.as_small()] =
          clauses.step != nullptr || clauses.until_test != nullptr;
    } else if (node.kind == Kind::Continue && node.value.is_small() &&
               has_late_clause_[node.value.as_small()]) {
      findings().note("continue", node.span);
    } else if (may_add_to_undefined(node)) {
      findings().note("accumulation", node.span);
    } else if (node.kind == Kind::Name && resolver_.meaning(node) != nullptr) {
      visit_own_name(node);
    } else if (is_own_operator(node)) {
      findings().note("operators", node.focus);
      if (node.text.starts_with('.')) {
        findings().note("dotted-operators", node.focus);
      }
    } else if (is_pattern_subscript(node)) {
      findings().note("patterns", node.span);
    }
  }

  [[nodiscard]] bool is_own_operator(const Node& node) const {
    const bool is_operator = node.kind == Kind::Prefix || node.kind == Kind::Infix ||
                             node.kind == Kind::Update || node.kind == Kind::Compound;
    return is_operator && sense_of(node) == Sense::Routine;
  }

  /// Whether it is `s('pattern')`, for an `s` that is known to be no map.
  [[nodiscard]] bool is_pattern_subscript(const Node& node) const {
    return is_subscript(node) && node.children.size() == 2 &&
           shape_of(node[0]) == Shape::Sequence && node[1].kind == Kind::Literal &&
           node[1].value.is_string();
  }

  const setl::Resolver& resolver_;
  std::set<std::pair<const Source*, std::uint32_t>> loop_starts_;
  /// The procedures and directories, with which the macros in them end.
  std::vector<Span> macro_scopes_;
  /// By the value that tells a loop from those around it, whether it has `step` or `until`.
  std::map<std::int64_t, bool> has_late_clause_;
};

}  // namespace

void find_setl_rules(Sources sources, const Settings& settings, Findings& findings) {
  analysis::Analysis table;
  setl::FrontEnd front_end(settings, table, common::Recorder::Detail::Complete);
  Diagnostics diagnostics;
  front_end.resolve(sources, diagnostics);
  if (diagnostics.has_errors()) {
    throw SourceError("these files do not make one program; explain one at a time");
  }
  SetlFinder finder(front_end.resolver(), table, findings);
  finder.find(front_end.units());
  // The front end may have found modules in other files.
  std::set<const Source*> all(sources.begin(), sources.end());
  for (const common::Node* unit : front_end.units()) {
    all.insert(unit->span.source);
  }
  all.erase(nullptr);
  for (const Source* source : all) {
    finder.read_tokens(*source, settings);
  }
}

}  // namespace polysetl::explaining
