#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "services/translate/readers/setlb_reader.hpp"

namespace polysetl::translating::from_setlb {

Term Reader::read_block(const Node& node) {
  Term statements = block({});
  for (const Node* statement : node.children) {
    Term next = read_statement(*statement);
    for (Term& step : next.is(Shape::Block) ? std::move(next.parts) : Terms{std::move(next)}) {
      statements.parts.push_back(placed(std::move(step), statement->span));
    }
  }
  return statements;
}

/// Labels in different chunks, or in different blocks of a CASE, may have the same name.
const std::string& Reader::label_of(const Symbol& symbol) {
  if (!labels_.contains(&symbol)) {
    const auto namesakes = std::ranges::count(labels_, symbol.name,
                                              [](const auto& known) { return known.first->name; });
    labels_[&symbol] =
        lower_case(symbol.name) + (namesakes > 0 ? fmt::format("__{}", namesakes + 1) : "");
  }
  return labels_.at(&symbol);
}

Term Reader::read_statement(const Node& node) {
  switch (node.kind) {
    case Kind::Block:
      return read_block(node);
    case Kind::Module: {
      const Body* outer =
          std::exchange(body_, &*std::ranges::find(names_.survey.bodies, &node, &Body::node));
      Term statements = read_block(setlb::Definition(node).body());
      body_ = outer;
      return statements;
    }
    case Kind::Insert:
    case Kind::Remove:
    case Kind::Extract:
      return read_set_change(node);
    case Kind::If: {
      const setlb::Conditional parts(node);
      const Node* otherwise = parts.otherwise();
      return placed(term(Shape::If, "", read(parts.condition()), read_block(parts.then()),
                         otherwise == nullptr          ? block({})
                         : otherwise->kind == Kind::If ? block({read_statement(*otherwise)})
                                                       : read_block(*otherwise)),
                    node.span);
    }
    case Kind::Loop:
    case Kind::While:
      return read_loop(node);
    case Kind::Case:
      return read_case(node);
    case Kind::Quit:
    case Kind::Continue: {
      const Exits& exits = *(exits_.rbegin() + node.value.as_small());
      return node.kind == Kind::Quit ? exits.quit : exits.next_pass;
    }
    case Kind::Label:
      return {Shape::Label, label_of(names_.symbol_of(node))};
    case Kind::Goto:
      return read_goto(node);
    case Kind::Return:
      return body_->is_routine() ? Term{Shape::Return, "", read_all(node.children)}
                                 : Term{Shape::Stop};
    case Kind::Print:
      return printing("print", read_all(node.children));
    case Kind::Read: {
      Terms steps;
      for (const Node* target : node.children) {
        steps.push_back(assignment(read_target(*target), operation(target->span, "read_value")));
      }
      return block(std::move(steps));
    }
    case Kind::Exit:
      return {Shape::Stop};
    case Kind::Noop:
      return literal("om");
    case Kind::Local:
    case Kind::Declare:
    case Kind::Subroutine:
    case Kind::Function:
      return block({});
    default:
      return read(node);
  }
}

Term Reader::read_set_change(const Node& node) {
  const setlb::SetChange parts(node);
  if (node.kind == Kind::Extract) {
    return term(Shape::Extract, "from", read_target(parts.member()), read_target(parts.set()));
  }
  return draft_.update(
      read_target(parts.set()),
      [&](Term old) {
        return term(Shape::Infix, node.kind == Kind::Insert ? "with" : "less", std::move(old),
                    read(parts.member()));
      },
      *unit_);
}

Term Reader::read_loop(const Node& node) {
  const std::string mark = draft_.fresh_mark();
  const Term quit{Shape::Exit, mark};
  exits_.push_back({quit, {Shape::Continue, mark}});
  Term loop = term(Shape::Loop, mark, block({}));
  if (node.kind == Kind::Loop) {
    loop.parts.push_back(read_iterators(setlb::Loop(node).iterators()));
    loop[0] = read_block(setlb::Loop(node).body());
  } else {
    const setlb::While parts(node);
    Terms& pass = loop[0].parts;
    pass.push_back(when_true(negation(read(parts.condition())), {quit}));
    // CONTINUE does not pass over the DOING block.
    const std::string before_doing = draft_.fresh_mark();
    if (parts.doing() != nullptr) {
      exits_.back().next_pass = {Shape::Goto, before_doing};
    }
    append(pass, read_block(parts.body()).parts);
    if (parts.doing() != nullptr) {
      exits_.back().next_pass = {Shape::Continue, mark};
      pass.push_back({Shape::Label, before_doing});
      append(pass, read_block(*parts.doing()).parts);
    }
  }
  exits_.pop_back();
  return loop;
}

Term Reader::read_case(const Node& node) {
  const setlb::Case parts(node);
  const std::string end = draft_.fresh_mark();
  const bool is_on_types =
      applies(parts.subject(), Operator::Type) &&
      std::ranges::all_of(parts.branches(), [&](const Node* when) {
        return std::ranges::all_of(setlb::When(*when).tags(),
                                   [&](const Node* tag) { return setl2_type_of(*tag) != nullptr; });
      });
  Term choice = term(
      Shape::Case, "",
      is_on_types ? operation(node.span, "type_name", read(setlb::Unary(parts.subject()).operand()))
                  : read(parts.subject()),
      block({operation(node.span, "no_tag")}));
  exits_.push_back({{Shape::Goto, end}, {Shape::Goto, end}});
  for (const Node* when : parts.branches()) {
    choice.parts.push_back(
        placed(term(Shape::When, "", read_block(setlb::When(*when).body())), when->span));
    for (const Node* tag : setlb::When(*when).tags()) {
      choice.parts.back().parts.push_back(is_on_types ? literal(setl2_type_of(*tag)) : read(*tag));
    }
  }
  if (parts.otherwise() != nullptr) {
    choice[1] = read_block(setlb::When(*parts.otherwise()).body());
  }
  exits_.pop_back();
  const Term remark{Shape::Remark, "A CASE. block of the deck."};
  if (parts.branches().empty()) {
    return block({remark, std::move(choice[0]), std::move(choice[1]), {Shape::Label, end}});
  }
  return block({remark, std::move(choice), {Shape::Label, end}});
}

Term Reader::read_goto(const Node& node) {
  const Node& target = setlb::Goto(node).label();
  const auto reachable = names_.reachable_labels.find(&node);
  if (reachable == names_.reachable_labels.end()) {
    return {Shape::Goto, label_of(names_.symbol_of(target))};
  }
  Term choice = term(Shape::Case, "", read(target), block({operation(node.span, "no_label")}));
  for (const Symbol* label : reachable->second) {
    choice.parts.push_back(
        term(Shape::When, "", block({{Shape::Goto, label_of(*label)}}), read_constant(*label)));
  }
  return reachable->second.empty()
             ? std::move(choice[1])
             : block({{Shape::Remark, "A GO TO whose label is computed."}, std::move(choice)});
}

}  // namespace polysetl::translating::from_setlb
