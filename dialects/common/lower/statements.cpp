#include <algorithm>
#include <cmath>

#include "core/value/number.hpp"
#include "core/value/set.hpp"
#include "dialects/common/lower/lowering.hpp"

namespace polysetl::common {
namespace {

struct Alternative {
  std::vector<Expr> labels;
  Expr body;
};

/// Constant labels, and beside each whole number the equal one of the other type.
std::vector<Expr> in_both_number_types(const ir::Builder& build, const std::vector<Expr>& labels) {
  // Up to this size, every integer is exactly a real.
  constexpr double kLargestExact = 0x1p53;
  std::vector<Expr> all = labels;
  for (const Expr label : labels) {
    const Value& value = label->constant();
    const double number = value.is_number() ? to_real(value) : kLargestExact;
    if (std::abs(number) < kLargestExact && std::trunc(number) == number) {
      all.push_back(value.is_real() ? build.integer(static_cast<std::int64_t>(number))
                                    : build.constant(Value::real(number)));
    }
  }
  return all;
}

/// Tries the labels one by one. They are conditions if `matches` yields each as it is.
Expr chain_of_tests(const ir::Builder& build, const std::vector<Alternative>& alternatives,
                    Expr otherwise, const std::function<Expr(Expr label)>& matches) {
  Expr chain = otherwise != nullptr ? otherwise : build.undefined();
  std::for_each(alternatives.rbegin(), alternatives.rend(), [&](const Alternative& alternative) {
    Expr test = nullptr;
    for (const Expr label : alternative.labels) {
      test = test != nullptr ? build.either(test, matches(label)) : matches(label);
    }
    chain = build.choose(test, alternative.body, chain);
  });
  return chain;
}

}  // namespace

Expr Lowering::lower_block(const Node& block, const Native* show) {
  std::vector<Expr> steps;
  for (const Node* node : block.children) {
    const Expr step = show != nullptr && is_echoed(*node)
                          ? at(*node).call(*show, {lower(*node)})
                          : with_stack_room([&] { return lower_statement(*node); });
    steps.push_back(node->kind == Kind::Label ? step : build_.at(node->span).statement(step));
  }
  steps.push_back(build_.undefined());
  return build_.sequence(steps);
}

Expr Lowering::lower_shared_statement(const Node& node) {
  switch (node.kind) {
    case Kind::Exit:
    case Kind::Continue:
      return lower_jump(node);
    case Kind::Return:
      return at(node).return_value(lower_or_null(view::value(node)));
    case Kind::Null:
      return at(node).undefined();
    case Kind::If:
      return lower_if(node, true);
    case Kind::Case:
      return lower_case_construct(node, true);
    default:
      assert(!is_echoed(node) || node.kind == Kind::Extract);
      return lower(node);
  }
}

Expr Lowering::lower_branch(const Node* node, bool is_statement) {
  if (node == nullptr) {
    return nullptr;
  }
  if (node->kind == Kind::Block) {
    return lower_block(*node);
  }
  if (!is_statement) {
    return lower(*node);
  }
  assert(node->kind == Kind::If && "only an elseif is a statement's branch without being a block");
  return with_stack_room([&] { return lower_if(*node, true); });
}

Expr Lowering::lower_if(const Node& node, bool is_statement) {
  const view::If parts(node);
  const Expr condition = lower(parts.condition);
  const Expr then = lower_branch(&parts.then, is_statement);
  return at(node).choose(condition, then, lower_branch(parts.otherwise, is_statement));
}

Expr Lowering::lower_repeated_label(Expr /*label*/) {
  return nullptr;
}

Expr Lowering::lower_case_construct(const Node& node, bool is_statement) {
  const ir::Builder build = at(node);
  const view::Case parts(node);
  const Expr subject = lower_or_null(parts.subject);
  std::vector<Alternative> alternatives;
  bool has_table = subject != nullptr;
  Value seen = Set::make();
  Expr replacement = nullptr;
  for (const Node* when : parts.whens) {
    std::vector<Expr> labels = lower_all(view::When(*when).labels);
    for (const Expr label : labels) {
      // A table is a set, which cannot hold om.
      has_table =
          has_table && label->kind == ir::Kind::Constant && !label->constant().is_undefined();
      if (has_table && !Set::insert(seen, label->constant())) {
        replacement = lower_repeated_label(label);
      }
    }
    alternatives.push_back(
        {std::move(labels), lower_branch(&view::When(*when).branch, is_statement)});
  }
  const Expr otherwise = lower_branch(parts.otherwise, is_statement);
  if (replacement != nullptr) {
    return replacement;
  }
  if (subject == nullptr) {
    return chain_of_tests(build, alternatives, otherwise, std::identity());
  }
  if (!has_table) {
    const Op equality = rules_.matches_numbers_by_value ? Op::Equivalent : Op::Equal;
    return build.let(subject, [&](Expr held) {
      return chain_of_tests(build, alternatives, otherwise,
                            [&](Expr label) { return build.binary(equality, held, label); });
    });
  }
  std::vector<Expr> cases;
  cases.reserve(alternatives.size());
  for (const Alternative& alternative : alternatives) {
    cases.push_back(build.switch_case(rules_.matches_numbers_by_value
                                          ? in_both_number_types(build, alternative.labels)
                                          : alternative.labels,
                                      alternative.body));
  }
  return build.switch_on(subject, otherwise, cases);
}

}  // namespace polysetl::common
