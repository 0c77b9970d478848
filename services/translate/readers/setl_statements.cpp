#include <fmt/core.h>

#include <algorithm>

#include "services/translate/readers/setl_reader.hpp"

namespace polysetl::translating::from_setl {
namespace {

std::string mark_of(const Node& loop_or_jump) {
  return fmt::format("loop {}", loop_or_jump.value.as_small());
}

/// Whether SETL2's own `case` is sure to choose as SETL's does, once the subject is no whole real.
bool has_plain_labels(const view::Case& parts) {
  Names seen;
  return parts.subject != nullptr && !parts.whens.empty() &&
         std::ranges::all_of(parts.whens, [&](const Node* when) {
           return std::ranges::all_of(view::When(*when).labels, [&](const Node* label) {
             return label->kind == Kind::Literal && !label->value.is_real() &&
                    seen.insert(literal_of(label->value).text).second;
           });
         });
}

}  // namespace

/// Null yields an empty block.
Term Reader::read_block(const Node* node) {
  Term statements = block({});
  for (const Node* statement : node != nullptr ? NodeSpan(node->children) : NodeSpan()) {
    Term next = read_statement(*statement);
    for (Term& step : next.is(Shape::Block) ? std::move(next.parts) : Terms{std::move(next)}) {
      statements.parts.push_back(placed(std::move(step), statement->span));
    }
  }
  return statements;
}

Term Reader::read_statement(const Node& node) {
  switch (node.kind) {
    case Kind::Return:
      if (unit_ == &draft_.main) {
        return {Shape::Stop};
      }
      return {Shape::Return, "", read_all(node.children)};
    case Kind::Stop:
      if (const Node* status = view::value(node); status != nullptr && status->span.text() != "0") {
        draft_.note(node.span, "setl.stop",
                    "SETL2's stop gives no exit status, so the translation ends with 0");
        return block({read(*status), {Shape::Stop}});
      }
      return {Shape::Stop};
    case Kind::Assert:
      return term(Shape::Assert, "", read(view::operand(node)));
    case Kind::Label:
    case Kind::Goto:
      return {node.kind == Kind::Label ? Shape::Label : Shape::Goto, node.text};
    case Kind::Exit:
    case Kind::Continue:
      return {node.kind == Kind::Exit ? Shape::Exit : Shape::Continue, mark_of(node)};
    case Kind::Null:
      return literal("om");
    case Kind::Yield:
      return assignment(yielded_.back(), read(view::operand(node)));
    case Kind::If: {
      const view::If parts(node);
      return placed(term(Shape::If, "", read(parts.condition), read_block(&parts.then),
                         read_branch(parts.otherwise, true)),
                    node.span);
    }
    case Kind::Case:
      return read_case(node, true);
    case Kind::Loop:
      return block(read_clauses(view::Loop(node).clauses, mark_of(node),
                                [&] { return read_block(&view::Loop(node).body).parts; }));
    default:
      if (const Definition* named = resolver_.meaning(node);
          named != nullptr && named->role == Definition::Role::Refinement) {
        Term statements = read_block(&view::operand(*named->node));
        statements.parts.insert(statements.parts.begin(),
                                {Shape::Remark, fmt::format("The refinement {}.", named->name)});
        return statements;
      }
      return read(node);
  }
}

/// For a branch of an `if` or a `case`, which may be missing.
Term Reader::read_branch(const Node* node, bool is_statement) {
  if (!is_statement) {
    return node != nullptr ? read(*node) : literal("om");
  }
  return node != nullptr && node->kind == Kind::If ? block({read_statement(*node)})
                                                   : read_block(node);
}

Term Reader::read_case(const Node& node, bool is_statement) {
  const view::Case parts(node);
  Term subject = parts.subject != nullptr ? read(*parts.subject) : literal("true");
  Term chain = read_branch(parts.otherwise, is_statement);
  if (is_statement && has_plain_labels(parts)) {
    Term choice = term(Shape::Case, "", operation(node.span, "as_label", std::move(subject)),
                       std::move(chain));
    for (const Node* when : parts.whens) {
      choice.parts.push_back(
          placed(term(Shape::When, "", read_block(&view::When(*when).branch)), when->span));
      append(choice.parts.back().parts, read_all(view::When(*when).labels));
    }
    return choice;
  }
  Terms before;
  if (!subject.is(Shape::Variable, Shape::Literal)) {
    const Term held = draft_.temporary("subject", *unit_);
    before.push_back(assignment(held, std::exchange(subject, held)));
  }
  std::for_each(parts.whens.rbegin(), parts.whens.rend(), [&](const Node* when) {
    std::optional<Term> test;
    for (const Node* label : view::When(*when).labels) {
      Term match = parts.subject != nullptr
                       ? operation(label->span, "is_equal", subject, read(*label))
                       : read(*label);
      test = test ? term(Shape::Infix, "or", std::move(*test), std::move(match)) : std::move(match);
    }
    chain =
        placed(term(is_statement ? Shape::If : Shape::Choice, "", test.value_or(literal("false")),
                    read_branch(&view::When(*when).branch, is_statement), std::move(chain)),
               when->span);
    chain = is_statement ? block({std::move(chain)}) : std::move(chain);
  });
  if (is_statement) {
    append(before, std::move(chain.parts));
    return block(std::move(before));
  }
  return before.empty()
             ? chain
             : term(Shape::Computation, "choose", block(std::move(before)), std::move(chain));
}

Term Reader::read_iterators(const Node& node) {
  const view::Iterators parts(node);
  Term iterators{Shape::Iterators};
  for (const Node* each : parts.each) {
    const view::Iterator iterator(*each);
    const char* form = each->kind == Kind::EachMember ? "in"
                       : each->kind == Kind::EachPair ? "("
                                                      : "{";
    iterators.parts.push_back(
        term(Shape::Each, form, read(iterator.source), read(iterator.target)));
    if (iterator.key != nullptr) {
      iterators.parts.back().parts.push_back(read(*iterator.key));
    }
  }
  if (parts.condition != nullptr) {
    iterators.parts.push_back(read(*parts.condition));
  }
  return iterators;
}

/// SETL's `continue` passes over the `step` and `until` clauses, so they are just part of the body.
Terms Reader::read_clauses(const Node& node, const std::string& mark,
                           const std::function<Terms()>& body) {
  const view::Clauses parts(node);
  Terms statements = read_block(parts.init).parts;
  Terms pass = read_block(parts.doing).parts;
  if (parts.while_test != nullptr) {
    pass.push_back(when_true(negation(read(*parts.while_test)), {{Shape::Exit, mark}}));
  }
  append(pass, body());
  append(pass, read_block(parts.step).parts);
  if (parts.until_test != nullptr) {
    pass.push_back(when_true(read(*parts.until_test), {{Shape::Exit, mark}}));
  }
  statements.push_back(term(Shape::Loop, mark, block(std::move(pass))));
  if (parts.iterators != nullptr) {
    statements.back().parts.push_back(read_iterators(*parts.iterators));
  }
  append(statements, read_block(parts.term).parts);
  return statements;
}

Term Reader::read_former(const Node& node) {
  const view::Former former(node);
  const view::Clauses clauses(former.clauses);
  const bool is_set = node.kind == Kind::SetFormer;
  Term item = read(former.item != nullptr
                       ? *former.item
                       : view::Iterator(*view::Iterators(*clauses.iterators).each[0]).target);
  if (clauses.iterators != nullptr && std::ranges::count(former.clauses.children, nullptr) + 1 ==
                                          std::ssize(former.clauses.children)) {
    return term(Shape::Former, is_set ? "{" : "[", read_iterators(*clauses.iterators),
                std::move(item));
  }
  const Term items = draft_.temporary("items", *unit_);
  Terms statements = {assignment(items, {is_set ? Shape::Set : Shape::Tuple})};
  append(
      statements, read_clauses(former.clauses, draft_.fresh_mark(), [&] {
        return Terms{term(Shape::Assign, "update", items, term(Shape::Infix, "with", items, item))};
      }));
  return term(Shape::Computation, "collect", block(std::move(statements)), items);
}

}  // namespace polysetl::translating::from_setl
