#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/setlb/resolve/front_end.hpp"
#include "services/translate/readers/setlb_reader.hpp"

namespace polysetl::translating {
namespace from_setlb {

Bindings::Bindings(const Resolution& names) : names_(names) {
  const setlb::Survey& survey = names.survey;
  std::map<const Body*, std::set<const Symbol*>> unbound;
  for (const setlb::Appearance& use : names.appearances) {
    if (use.body->is_routine() && use.symbol->sort == Symbol::Sort::Global &&
        !binds(*use.body, *use.symbol)) {
      unbound[use.body].insert(use.symbol);
      shared_.insert(use.symbol);
    }
  }
  // A routine that is a value, or that has no fixed name, might be called from anywhere.
  const auto may_call = [&](const Body& caller, const Body& callee) {
    const std::string& name = callee.node->text;
    return survey.values.contains(name) || survey.fixed_routine(name) == nullptr ||
           std::ranges::any_of(caller.calls, [&](const Node* call) {
             return setlb::Application(*call).callee().text == name;
           });
  };
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (const Body& caller : survey.bodies) {
      std::set<const Symbol*>& seen = seen_below_[&caller];
      const std::size_t before = seen.size();
      for (const Body& callee : survey.bodies) {
        if (callee.is_routine() && may_call(caller, callee)) {
          seen.insert(unbound[&callee].begin(), unbound[&callee].end());
          seen.merge(std::set(seen_below_[&callee]));
        }
      }
      has_grown = has_grown || seen.size() > before;
    }
  }
}

bool Bindings::binds(const Body& body, const Symbol& symbol) const {
  return body.is_routine() && std::ranges::count(names_.bound.at(&body), &symbol) > 0;
}

bool Bindings::lends(const Body& body, const Symbol& symbol) const {
  return binds(body, symbol) && seen_below_.at(&body).contains(&symbol);
}

bool Bindings::may_be_changed_by(const Body& routine, const Symbol& symbol) const {
  const auto changes = [&](const Body& body) {
    return body.is_routine() && !binds(body, symbol) &&
           (body.assigned.contains(symbol.name) || body.updated.contains(symbol.name));
  };
  return !binds(routine, symbol) &&
         (changes(routine) || (seen_below_.at(&routine).contains(&symbol) &&
                               std::ranges::any_of(names_.survey.bodies, changes)));
}

Term Reader::read_variable(const Symbol& symbol) {
  std::string name = draft_.safe_name(symbol.name);
  const bool is_private = symbol.sort == Symbol::Sort::Private;
  if (is_private && !body_->is_routine()) {
    std::string& own = special_names_[&symbol];
    name = own =
        own.empty() ? draft_.fresh_name(lower_case(body_->node->text + '_' + symbol.name)) : own;
  }
  const bool is_local =
      is_private || (bindings_.binds(*body_, symbol) ? !bindings_.lends(*body_, symbol)
                                                     : !bindings_.is_shared(symbol));
  (is_local && !setlb::is_alias_table(symbol.name) ? unit_->locals : draft_.globals).insert(name);
  return variable(name);
}

/// A name tag, or a label that is used as a value, is an atom that knows its name.
Term Reader::read_constant(const Symbol& symbol) {
  std::string& name = special_names_[&symbol];
  if (name.empty()) {
    const bool is_tag = symbol.sort == Symbol::Sort::Tag;
    name = draft_.fresh_name(lower_case(symbol.name) + (is_tag ? "_tag" : "_label"));
    draft_.globals.insert(name);
    constants_.push_back(
        term(Shape::Assign, "var", variable(name),
             operation({}, is_tag ? "new_tag" : "new_label", string_literal(symbol.name))));
  }
  return variable(name);
}

bool Reader::hands_back(const Body& routine, std::size_t parameter) const {
  const Symbol& symbol = *names_.bound.at(&routine)[parameter];
  const bool may_change = routine.assigned.contains(symbol.name) ||
                          routine.updated.contains(symbol.name) || bindings_.lends(routine, symbol);
  return routine.mode_of(parameter) != Mode::In && may_change;
}

void Reader::declare_routine(const Body& body) {
  const std::string word = setlb::typed_name(body.node->text);
  const bool is_operator = word != body.node->text;
  const bool keeps_name = !is_operator && names_.survey.fixed_routine(word) == &body;
  const std::string name =
      keeps_name ? draft_.safe_name(word)
                 : draft_.fresh_name(lower_case(word) + (is_operator ? "" : "_routine"));
  Unit& unit = draft_.procedures.emplace_back(Unit{name, body.node->span});
  units_[&body] = &unit;
  unit.remark = is_operator ? fmt::format("The deck's operator {}.", word) : "";
  for (std::size_t index = 0; index < body.parameters().size(); ++index) {
    const Symbol& symbol = *names_.bound.at(&body)[index];
    const std::string own = draft_.safe_name(symbol.name);
    unit.parameters.push_back(
        {bindings_.lends(body, symbol) ? draft_.temporary("given_" + own, unit).text : own,
         hands_back(body, index) ? Mode::InOut : Mode::In});
    unit.locals.insert(unit.parameters.back().name);
  }
}

/// Gives the global of each lent name a new value for the time of the call.
void Reader::lend_variables(const Body& body, Unit& unit) {
  Terms entry;
  Terms leaving;
  const std::vector<const Symbol*>& bound = names_.bound.at(&body);
  for (std::size_t index = 0; index < bound.size(); ++index) {
    if (!bindings_.lends(body, *bound[index])) {
      continue;
    }
    const Term shared = read_variable(*bound[index]);
    const Term saved = draft_.temporary("outer_" + shared.text, unit);
    const Parameter* given = index < unit.parameters.size() ? &unit.parameters[index] : nullptr;
    append(entry, {{Shape::Remark,
                    fmt::format("Binding is dynamic: the routines that this calls see its {}.",
                                bound[index]->name)},
                   assignment(saved, shared),
                   assignment(shared, given != nullptr ? variable(given->name) : literal("om"))});
    if (given != nullptr && given->mode != Mode::In) {
      leaving.push_back(assignment(variable(given->name), shared));
    }
    leaving.push_back(assignment(shared, saved));
  }
  if (entry.empty()) {
    return;
  }
  const Term result = draft_.temporary("result", unit);
  for_each_term(unit.body, [&](Term& statement) {
    if (statement.is(Shape::Return)) {
      Terms steps = leaving;
      if (!statement.parts.empty()) {
        steps.insert(steps.begin(), assignment(result, std::exchange(statement[0], result)));
      }
      const Span span = statement.span;
      steps.push_back(std::move(statement));
      statement = placed(block(std::move(steps)), span);
    }
  });
  append(entry, std::move(unit.body.parts));
  append(entry, std::move(leaving));
  unit.body = block(std::move(entry));
}

void Reader::read_routine(const Body& body) {
  body_ = &body;
  unit_ = units_.at(&body);
  unit_->body = read_block(setlb::Definition(*body.node).body());
  lend_variables(body, *unit_);
}

void Reader::read() {
  const setlb::Survey& survey = names_.survey;
  for (const Symbol& symbol : names_.symbols) {
    if (symbol.is_variable() && symbol.name == setlb::typed_name(symbol.name)) {
      draft_.reserve(symbol.name);
    }
  }
  syntax::walk(names_.deck, [&](const Node& node) {
    has_kinds_ = has_kinds_ || applies(node, Operator::KindOf) || applies(node, Operator::As);
    if (node.kind == Kind::Subroutine || node.kind == Kind::Function) {
      draft_.reserve(node.text);
    }
    return true;
  });
  std::ranges::for_each(survey.bodies, [&](const Body& body) {
    if (body.is_routine()) {
      declare_routine(body);
    }
  });
  body_ = &survey.bodies.front();
  unit_ = &draft_.main;
  find_aliased_names();
  Terms statements;
  for (std::size_t chunk = 0; chunk < names_.deck->children.size(); ++chunk) {
    for (const Body& body : survey.bodies) {
      if (body.is_routine() && body.chunk == chunk &&
          survey.fixed_routine(body.node->text) == nullptr) {
        const std::string holder = draft_.safe_name(setlb::typed_name(body.node->text));
        draft_.globals.insert(holder);
        statements.push_back(
            assignment(variable(holder), value_of_routine(body, body.node->focus)));
      }
    }
    append(statements, read_block(*names_.deck->children[chunk]).parts);
  }
  std::ranges::for_each(survey.bodies, [&](const Body& body) {
    if (body.is_routine()) {
      read_routine(body);
    }
  });
  for (const char* table : {"alias1", "alias2"}) {
    if (draft_.globals.contains(table)) {
      constants_.push_back(term(Shape::Assign, "var", variable(table), Term{Shape::Set}));
    }
  }
  std::erase_if(draft_.main.locals,
                [&](const std::string& name) { return draft_.globals.contains(name); });
  draft_.main.body = block(std::move(constants_));
  append(draft_.main.body.parts, std::move(statements));
}

}  // namespace from_setlb

std::shared_ptr<const void> read_setlb(const Source& source, const Settings& settings, Draft& draft,
                                       Diagnostics& diagnostics) {
  analysis::Analysis table;
  setlb::FrontEnd front_end(settings);
  const setlb::Resolution names = front_end.take_deck(std::array{&source}, table, diagnostics);
  if (!diagnostics.has_errors() && is_shallow(names.deck, draft)) {
    draft.comments = front_end.tree().comments;
    from_setlb::Reader(names, draft).read();
  }
  return nullptr;
}

}  // namespace polysetl::translating
