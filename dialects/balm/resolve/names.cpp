#include "dialects/balm/resolve/names.hpp"

#include <algorithm>

#include "balm/names/dropped_results.hpp"
#include "core/analysis/slips.hpp"
#include "core/source/text.hpp"
#include "dialects/balm/runtime/library.hpp"
#include "dialects/balm/syntax/hints.hpp"

namespace polysetl::balm {
namespace {

/// The procedures that a program starts with, in order of name.
const std::vector<std::string>& built_in_procedures() {
  static const std::vector<std::string> all = [] {
    std::vector<std::string> names = {"EXECUTE", "TRANSLATE"};
    for (const auto table : {cdc::library_routines(), list_procedures()}) {
      std::ranges::transform(table, std::back_inserter(names), [](const cdc::RoutineEntry& entry) {
        return std::string(entry.name);
      });
    }
    for (const Definer& definer : kDefiners) {
      names.emplace_back(definer.name);
    }
    std::ranges::sort(names);
    return names;
  }();
  return all;
}

bool is_built_in_procedure(const std::string& name) {
  return std::ranges::binary_search(built_in_procedures(), name);
}

std::vector<std::string> built_in_values() {
  std::vector<std::string> names = built_in_procedures();
  names.insert(names.end(), {"NIL", "TRUE", "UNDEF", "STOP"});
  return names;
}

std::string heading_of(const std::string& name, const Node& procedure) {
  std::vector<std::string> parameters;
  for (const Node* parameter : Binder(procedure).variables()) {
    parameters.push_back(parameter->text);
  }
  return fmt::format("{} = PROC({})", name, join(parameters, ", "));
}

}  // namespace

void ProgramNames::add_definition(const Command& command, std::span<const Token> tokens) {
  const Definer::Id definer = find_definer(name_of_form(command.form))->id;
  const auto define_word = [&](const std::string& word, Span span) {
    if (span.source != nullptr && !is_built_in_word(word) && !is_built_in_procedure(word) &&
        !syntax_words_.contains(word)) {
      syntax_words_[word] = &recorder_.define({.name = word,
                                               .kind = analysis::Kind::Macro,
                                               .span = span,
                                               .extent = command.span,
                                               .detail = analysis::heading_of(command.span)});
    }
  };
  if (definer == Definer::Id::Means) {
    const Value& pattern = head_of(tail_of(command.form));
    const Value& head = is_cons(pattern) ? head_of(pattern) : pattern;
    if (!is_pattern_variable(identifier_name(head))) {
      define_word(std::string(identifier_name(head)), place_of(head));
    }
    return;
  }
  // The command is of the form DEFINER(=WORD, ..., =NAME);
  constexpr std::size_t kWordPosition = 3;
  constexpr std::size_t kTokensAfterName = 3;
  if (const Token& word = tokens[kWordPosition]; word.kind == Tok::Name) {
    define_word(word.text, word.span);
  }
  if (const Token& name = tokens[tokens.size() - kTokensAfterName - 1];
      definer != Definer::Id::Macro && name.kind == Tok::Name) {
    operator_names_[name.text] = name.span;
  }
}

void ProgramNames::add_command(const Node& command, std::span<const Token> tokens) {
  visit(command, true);
  // Expansion has removed these words from the tree.
  for (const Token& token : tokens) {
    const auto word =
        token.kind == Tok::Name ? syntax_words_.find(token.text) : syntax_words_.end();
    if (word != syntax_words_.end()) {
      recorder_.record(token.span, *word->second,
                       token.span == word->second->span ? Role::Declare : Role::Mention);
    }
  }
}

void ProgramNames::add_faulty_command(std::span<const Token> tokens) {
  table_.mark_partial();
  const bool is_assignment =
      tokens.size() > 2 && tokens[0].kind == Tok::Name && is_sign(tokens[1], "=");
  if (is_assignment && tokens[2].text == "PROC") {
    dynamic_.add_routine({tokens[0].text, analysis::Kind::Procedure, tokens[0].span,
                          tokens.front().span.to(tokens.back().span)});
  }
  for (const Token& token : tokens) {
    if (token.kind == Tok::Name && !is_built_in_word(token.text)) {
      given_.insert(token.text);
      note(token.text, token.span,
           is_assignment && &token == tokens.data() ? Role::Write : Role::Mention);
    }
  }
}

/// `is_dropped` says that nothing uses the node's value.
void ProgramNames::visit(const Node& node, bool is_dropped) {
  with_stack_room([&] { visit_node(node, is_dropped); });
}

void ProgramNames::visit_node(const Node& node, bool is_dropped) {
  if (std::optional<Diagnostic> warning = foreign_sign_warning(node, is_dropped)) {
    warnings_.add(std::move(*warning));
  }
  switch (node.kind) {
    case Kind::Constant:
    case Kind::MacroUse:
      return visit_data(node.value, node.kind == Kind::MacroUse);
    case Kind::Variable:
      return note(node, Role::Read);
    case Kind::Label:
    case Kind::LabelName:
      if (const auto label = labels_.find(node.value.object());
          label != labels_.end() && node.focus.source != nullptr) {
        recorder_.record(node.focus, *label->second,
                         node.kind == Kind::Label ? Role::Declare : Role::Mention);
      }
      return;
    case Kind::Assign:
      return visit_assignment(node);
    case Kind::Call:
      return visit_call(node, is_dropped);
    case Kind::Sequence:
      for (const Node* item : node.children) {
        visit(*item, is_dropped || item != node.children.back());
      }
      return;
    case Kind::If:
      visit(Conditional(node).test());
      visit(Conditional(node).then(), is_dropped);
      return visit(Conditional(node).otherwise(), is_dropped);
    case Kind::While:
      visit(While(node).test());
      return visit(While(node).body(), true);
    case Kind::For:
      note(For(node).variable(), Role::Write);
      dynamic_.excuse(For(node).variable().text);
      visit(For(node).first());
      visit(For(node).last());
      visit(For(node).step());
      return visit(For(node).body(), true);
    case Kind::Begin:
      return visit_begin(node);
    case Kind::Procedure:
      return visit_procedure(node, dynamic_.add_unnamed_routine());
    case Kind::Means:
      // Its two sides are seen wherever the rule is used.
      return;
    default:
      for (const Node* operand : node.children) {
        visit(*operand);
      }
  }
}

void ProgramNames::visit_assignment(const Node& node) {
  const Node& target = Assignment(node).target();
  const Node& value = Assignment(node).value();
  if (target.kind != Kind::Variable) {
    visit(target);
    return visit(value);
  }
  note(target, Role::Write);
  if (value.kind != Kind::Procedure || !bindings_[target.text].empty() ||
      target.focus.source == nullptr) {
    return visit(value);
  }
  visit_procedure(value, dynamic_.add_routine({.name = target.text,
                                               .kind = analysis::Kind::Procedure,
                                               .span = target.focus,
                                               .extent = node.span,
                                               .detail = heading_of(target.text, value)}));
}

void ProgramNames::visit_call(const Node& node, bool is_dropped) {
  const Node& callee = Application(node).callee();
  if (callee.kind == Kind::Variable) {
    note(callee, Role::Call);
  } else {
    visit(callee);
  }
  std::vector<std::string_view> variables;
  for (const Node* argument : Application(node).arguments()) {
    visit(*argument);
    variables.push_back(argument->kind == Kind::Variable ? std::string_view(argument->text)
                                                         : std::string_view());
  }
  if (is_dropped && callee.kind == Kind::Variable) {
    if (std::optional<Diagnostic> warning =
            cdc::dropped_result_warning(callee.text, node.span, variables)) {
      dropped_results_.emplace_back(callee.text, std::move(*warning));
    }
  }
}

void ProgramNames::visit_begin(const Node& node) {
  const Node& body = Binder(node).body();
  bind(node);
  for (const Node* item : body.children) {
    if (item->kind == Kind::Label && item->focus.source != nullptr) {
      labels_[item->value.object()] =
          &recorder_.define({item->text,
                             analysis::Kind::Label,
                             item->focus,
                             {},
                             node.span,
                             routine_ != nullptr ? routine_->definition : nullptr});
    }
  }
  visit(body, true);
  for (const Node* item : body.children) {
    if (item->kind == Kind::Label) {
      labels_.erase(item->value.object());
    }
  }
  unbind(node);
}

void ProgramNames::visit_procedure(const Node& node, const cdc::DynamicNames::Routine& routine) {
  const cdc::DynamicNames::Routine* outer = std::exchange(routine_, &routine);
  bind(node);
  visit(Binder(node).body());
  unbind(node);
  routine_ = outer;
}

/// `is_code` says that it is the use of a MACRO, whose names were typed as code.
void ProgramNames::visit_data(const Value& data, bool is_code) {
  for (std::vector<const Value*> pending = {&data}; !pending.empty();) {
    const Value& item = *pending.back();
    pending.pop_back();
    if (cdc::is_structure(item)) {
      for (const Value& part : Cells::of(item)) {
        pending.push_back(&part);
      }
    } else if (const std::string name(identifier_name(item)); !name.empty()) {
      dynamic_.share(name);
      given_.insert(name);
      if (is_code && place_of(item).source != nullptr && !syntax_words_.contains(name)) {
        note(name, place_of(item), Role::Mention);
      }
    }
  }
}

void ProgramNames::bind(const Node& binder) {
  const bool is_parameter = binder.kind == Kind::Procedure;
  for (const Node* variable : Binder(binder).variables()) {
    const Span span = variable->focus.source != nullptr ? variable->focus : variable->span;
    bindings_[variable->text].push_back(
        &dynamic_.bind({variable->text,
                        is_parameter ? analysis::Kind::Parameter : analysis::Kind::Variable,
                        span,
                        {},
                        binder.span,
                        routine_ != nullptr ? routine_->definition : nullptr},
                       routine_));
    note(*variable, is_parameter ? Role::Write : Role::Declare);
    given_.insert(variable->text);
  }
}

void ProgramNames::unbind(const Node& binder) {
  for (const Node* variable : Binder(binder).variables()) {
    bindings_[variable->text].pop_back();
  }
}

/// A name with no place is the procedure of an operator, or came from a quotation.
void ProgramNames::note(const Node& variable, Role role) {
  if (role == Role::Write) {
    given_.insert(variable.text);
  }
  if (variable.focus.source != nullptr) {
    note(variable.text, variable.focus, role);
  } else if (const auto quoted = operator_names_.find(variable.text);
             quoted != operator_names_.end()) {
    note(variable.text, quoted->second, role);
  }
}

void ProgramNames::note(const std::string& name, Span span, Role role) {
  const std::vector<const cdc::DynamicNames::Binding*>& bindings = bindings_[name];
  const cdc::DynamicNames::Use use{name, span, role, routine_,
                                   bindings.empty() ? nullptr : bindings.back()};
  if (use.binding == nullptr && (role == Role::Read || role == Role::Call)) {
    global_reads_.push_back(use);
  }
  dynamic_.record(use);
}

/// Reading a variable that is never assigned is left to the test for slips, unless it is foreign.
void ProgramNames::warn_of_unknown_names(Purpose purpose) {
  std::vector<std::string> known = built_in_procedures();
  known.insert(known.end(), given_.begin(), given_.end());
  syntax::NameTable<cdc::UnknownName> unknown;
  for (const cdc::DynamicNames::Use& use : global_reads_) {
    if (given_.contains(use.name) || is_built_in_procedure(use.name) ||
        (use.role != Role::Call && cdc::advice_on(foreign_names(), use.name).empty())) {
      continue;
    }
    if (unknown.size() == cdc::kMostSuggestions) {
      known.clear();
    }
    if (!unknown.contains(use.name)) {
      unknown[use.name] = cdc::explain_unknown(
          use.name,
          use.role == Role::Call ? "is called, but is never defined" : "is never given a value",
          foreign_names(), known);
      dynamic_.share(use.name);
    }
    if (const cdc::UnknownName& name = unknown[use.name];
        name.is_slip || purpose == Purpose::Check) {
      warnings_.add(name.report(Severity::Warning, use.span));
    }
  }
}

void ProgramNames::finish(std::span<const Source* const> sources, Purpose purpose) {
  // Before a run, nothing after the first error has been looked at.
  if (!table_.is_partial() || purpose == Purpose::Check) {
    warn_of_unknown_names(purpose);
  }
  for (auto& [routine, warning] : dropped_results_) {
    if (!given_.contains(routine)) {
      warnings_.add(std::move(warning));
    }
  }
  diagnostics_.absorb(warnings_);
  dynamic_.finish([](const std::string& name) {
    return is_built_in_procedure(name) ? std::optional(analysis::Kind::Procedure) : std::nullopt;
  });
  analysis::warn_of_slips(table_, sources, built_in_values, diagnostics_);
}

}  // namespace polysetl::balm
