#pragma once

#include <functional>
#include <utility>

#include "core/value/compare.hpp"
#include "core/value/set.hpp"
#include "core/vm/instructions/arithmetic.hpp"
#include "core/vm/loops.hpp"

// Instructions that test, jump and loop. A test jumps rather than yield a truth value, and compares
// small integers and reals as the words stand. A loop keeps its state in consecutive registers, and
// one instruction at its bottom fetches the next item and jumps back.
namespace polysetl::instructions {

POLYSETL_INLINE void Heat(Cursor& at) {
  auto& spot = at.pc->pointee<Hotspot>();
  Accelerator& accelerator = *at.machine.accelerator();
  if (spot.heat < accelerator.threshold) {
    ++spot.heat;
    return at.next();
  }
  at.save();
  accelerator.run(spot);
  at.pc = at.machine.frame->pc;
  at.registers = at.machine.frame->registers;
}

POLYSETL_INLINE void Jump(Cursor& at) {
  at.jump();
}

inline bool any_test(const Cursor& at) {
  const bool truth = apply_test(at.machine, at.b());
  at.finish_b();
  return truth;
}

POLYSETL_INLINE void Test(Cursor& at) {
  if (at.b().is_boolean()) [[likely]] {
    return at.branch(at.b().is_true());
  }
  at.branch(at.slowly<any_test>());
}

template <Right right>
bool any_comparison(const Cursor& at) {
  Value constant = right == Right::Constant ? Value::from_bits(at.pc->payload) : Value();
  const bool truth =
      apply_comparison(at.machine, at.pc->op, at.b(), right == Right::Constant ? constant : at.c());
  at.finish_b();
  at.finish_c();
  return truth;
}

POLYSETL_INLINE void Compare(Cursor& at) {
  at.branch(at.slowly<any_comparison<Right::Register>>());
}

template <Right right>
POLYSETL_INLINE bool any_equality(const Cursor& at) {
  const auto is_equal_to = [&](const Value& other) {
    return at.pc->op == Op::Equivalent ? equivalent(at.b(), other) : equal(at.b(), other);
  };
  const bool truth = right == Right::Register ? is_equal_to(at.c())
                                              : is_equal_to(Value::from_bits(at.pc->payload));
  at.finish_b();
  at.finish_c();
  return truth;
}

template <class Relation, Right right>
POLYSETL_INLINE void equality(Cursor& at) {
  const std::uint64_t word = at.b().bits();
  const std::uint64_t other_word = right_word<right>(at);
  if (both_small(word, other_word)) [[likely]] {
    return at.jump_if(Relation()(word, other_word));
  }
  const bool may_be_integer_and_real = at.pc->op == Op::Equivalent && (word & other_word & 1) == 0;
  if ((!Value::is_plain_word(other_word) && !Value::is_plain_word(word)) || may_be_integer_and_real)
      [[unlikely]] {
    return at.branch(at.slowly<any_equality<right>>());
  }
  at.finish_b();
  at.finish_c();
  at.jump_if(Relation()(word, other_word));
}

template <class Relation, Right right>
POLYSETL_INLINE void ordering(Cursor& at) {
  const std::uint64_t word = at.b().bits();
  const std::uint64_t other_word = right_word<right>(at);
  if (both_small(word, other_word)) [[likely]] {
    return at.jump_if(
        Relation()(static_cast<std::int64_t>(word), static_cast<std::int64_t>(other_word)));
  }
  if (both_immediate_reals(word, other_word)) [[likely]] {
    return at.jump_if(Relation()(Value::real_in(word), Value::real_in(other_word)));
  }
  at.branch(at.slowly<any_comparison<right>>());
}

// NOLINTBEGIN(bugprone-macro-parentheses): `kind` names a template
#define POLYSETL_RELATION(name, kind, Relation) \
  POLYSETL_INLINE void name(Cursor& at) {       \
    kind<Relation, Right::Register>(at);        \
  }                                             \
  POLYSETL_INLINE void name##K(Cursor& at) {    \
    kind<Relation, Right::Constant>(at);        \
  }
// NOLINTEND(bugprone-macro-parentheses)
POLYSETL_RELATION(Equal, equality, std::equal_to<>)
POLYSETL_RELATION(NotEqual, equality, std::not_equal_to<>)
POLYSETL_RELATION(Less, ordering, std::less<>)
POLYSETL_RELATION(LessEqual, ordering, std::less_equal<>)
POLYSETL_RELATION(Greater, ordering, std::greater<>)
POLYSETL_RELATION(GreaterEqual, ordering, std::greater_equal<>)
#undef POLYSETL_RELATION

POLYSETL_INLINE void In(Cursor& at) {
  if (!at.c().is_set()) [[unlikely]] {
    return Compare(at);
  }
  at.save();
  const bool found = at.c().as<Set>().contains(at.b());
  at.finish_b();
  at.finish_c();
  at.branch(found);
}

POLYSETL_INLINE void Same(Cursor& at) {
  const bool same = at.b().is_same(at.c());
  at.finish_b();
  at.finish_c();
  at.branch(same);
}

POLYSETL_INLINE void HasType(Cursor& at) {
  const bool has_type = at.b().type() == static_cast<Type>(at.pc->c);
  at.finish_b();
  at.branch(has_type);
}

inline bool any_hands_back(const Cursor& at) {
  const bool does = hands_back(at.b(), at.pc->c);
  at.finish_b();
  return does;
}

POLYSETL_INLINE void HandsBack(Cursor& at) {
  at.branch(at.slowly<any_hands_back>());
}

POLYSETL_INLINE void Switch(Cursor& at) {
  at.save();
  const MemberPosition position = Value::from_bits(at.pc->payload).as<Set>().find(at.b());
  at.finish_b();
  at.pc = (at.pc + 1 + std::min(position, at.pc->count - 1))->target();
}

POLYSETL_INLINE void any_iterate(const Cursor& at) {
  start_each(at.machine, at.pc->op, &at.a(), at.b());
  if (at.pc->b != at.pc->a) {
    at.finish_b();
  }
}

POLYSETL_INLINE void Iterate(Cursor& at) {
  const bool is_set = at.b().is_set();
  const bool is_in_array =
      is_set ? at.set_order() == nullptr && !at.b().as<Set>().is_relation() : at.b().is_tuple();
  if (at.pc->op == Op::EachMember && is_in_array) [[likely]] {
    const MemberPosition first = is_set ? at.b().as<Set>().first() : 0;
    at.a().overwrite(at.fetch_b());
    at.registers[at.pc->a + 1].overwrite(Value::small(first));
    return at.next();
  }
  at.slowly<any_iterate>();
  at.next();
}

POLYSETL_INLINE bool any_next_member(const Cursor& at) {
  return next_member(at.machine, &at.a(), at.b());
}

POLYSETL_INLINE void NextMember(Cursor& at) {
  Value* const state = &at.a();
  Values items;
  if (state[0].is_tuple()) {
    items = state[0].as<Tuple>().items();
  } else if (state[0].is_set()) {
    items = state[0].as<Set>().slots();
  } else {
    return at.jump_if(at.slowly<any_next_member>());
  }
  for (auto position = static_cast<std::size_t>(state[1].as_small()); position < items.size();) {
    if (const Value& item = items[position++]; !item.is_hole()) [[likely]] {
      std::construct_at(state + 1, Value::small(static_cast<std::int64_t>(position)));
      at.b() = item;
      return at.jump();
    }
  }
  at.next();
}

POLYSETL_INLINE bool any_next_pair(const Cursor& at) {
  return next_pair(at.machine, at.pc->op, &at.a(), at.b(), at.c());
}

POLYSETL_INLINE void NextPair(Cursor& at) {
  Value* const state = &at.a();
  if (state[0].is_set()) {
    const Values slots = state[0].as<Set>().slots();
    const std::int64_t position = state[1].as_small();
    if (std::cmp_less(position, slots.size()) && slots[position].is_tuple() &&
        slots[position].as<Tuple>().size() == 2) [[likely]] {
      std::construct_at(state + 1, Value::small(position + 1));
      at.c() = slots[position].as<Tuple>()[0];
      at.b() = slots[position].as<Tuple>()[1];
      return at.jump();
    }
  }
  at.jump_if(at.slowly<any_next_pair>());
}

inline void any_start_count(const Cursor& at) {
  start_count(at.machine, &at.a());
}

POLYSETL_INLINE void StartCount(Cursor& at) {
  Value* const state = &at.a();
  std::int64_t before = 0;
  if (both_small(state[0].bits() | state[1].bits(), state[2].bits()) &&
      Difference::on_words(static_cast<std::int64_t>(state[0].bits()),
                           static_cast<std::int64_t>(state[2].bits()), before)) [[likely]] {
    return at.yield_word(before);
  }
  at.slowly<any_start_count>();
  at.next();
}

inline bool any_next_count(const Cursor& at) {
  const bool goes_on = next_count(&at.a());
  if (goes_on) {
    at.b() = at.a();
  }
  return goes_on;
}

/// Stores a counter's next word, which like its last is a small integer.
POLYSETL_INLINE void count_on(Cursor& at, std::int64_t word) {
  std::construct_at(&at.a(), Value::from_immediate(word));
  at.b().overwrite(Value::from_immediate(word));
  at.jump();
}

POLYSETL_INLINE void NextCount(Cursor& at) {
  const Value* const state = &at.a();
  const auto last = static_cast<std::int64_t>(state[1].bits());
  const auto step = static_cast<std::int64_t>(state[2].bits());
  std::int64_t counter = 0;
  if (!both_small(state[0].bits(), last | step) ||
      !Sum::on_words(static_cast<std::int64_t>(state[0].bits()), step, counter)) [[unlikely]] {
    return at.jump_if(at.slowly<any_next_count>());
  }
  if (step > 0 ? counter <= last : step < 0 && counter >= last) {
    return count_on(at, counter);
  }
  at.next();
}

POLYSETL_INLINE void NextCountUp(Cursor& at) {
  const Value* const state = &at.a();
  const auto counter = static_cast<std::int64_t>(state[0].bits());
  const auto last = static_cast<std::int64_t>(state[1].bits());
  if (!both_small(counter, last)) [[unlikely]] {
    return at.jump_if(at.slowly<any_next_count>());
  }
  if (counter < last) [[likely]] {
    return count_on(at, counter + 2);
  }
  at.next();
}

}  // namespace polysetl::instructions
