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
    bool follows_opener = false;
    for (const Lexeme& lexeme : lexemes) {
      const std::string_view text = lexeme.span.text();
      if (lexeme.kind == Lexeme::Class::Keyword && text.starts_with('#') && text.size() > 1) {
        findings().note("preprocessor", lexeme.span);
      } else if (follows_opener && lower_case(text) == "forall") {
        findings().note("forall-loop", lexeme.span);
      }
      follows_opener = (text == "(" || lower_case(text) == "loop") &&
                       loop_starts_.contains({&source, lexeme.span.begin});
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
  });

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
    } else if (node.kind == Kind::Name && resolver_.meaning(node) != nullptr &&
               findings().is_builtin(node.text)) {
      findings().note("claimed-names", node.span);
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
  for (const Source* source : sources) {
    finder.read_tokens(*source, settings);
  }
}

}  // namespace polysetl::explaining
