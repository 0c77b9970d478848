#include <cassert>

#include "core/native/layout.hpp"
#include "core/native/slots.hpp"

// The part of `Slots` that finds out what values are. core/value/value.hpp explains their tags.
namespace polysetl::native {
namespace {

constexpr int kTagBits = 7;
constexpr int kPlainTag = 5;
constexpr int kEverydayRealTag = 7;
constexpr std::uint64_t kZeroWord = Value::rotate_real(0.0);
constexpr std::uint64_t kSignOfRealWord = kZeroWord ^ Value::rotate_real(-0.0);

/// Sets the zero flag if the word has the tag.
void test_tag(Assembler& as, const Gp& word, int tag) {
  as.lea(x86::ecx, x86::ptr(word, -tag));
  as.test(x86::cl, kTagBits);
}

}  // namespace

Slot Slots::known(Source source) const {
  if (source.slot) {
    return state_[*source.slot];
  }
  const Value constant = Value::from_bits(source.constant);
  return constant.is_object() ? Slot{.form = Form::of(constant), .is_stored = false}
                              : Slot::of_constant(constant);
}

Value Slots::observed(Source source) const {
  return source.slot ? values_[*source.slot] : Value::from_bits(source.constant);
}

Form Slots::likely(Source source) const {
  const Form sure = known(source).form;
  const Form seen = Form::of(observed(source));
  return sure.is_vague() && seen.implies(sure) ? seen : sure;
}

void Slots::expect(Source source, Form form) {
  if (const Form sure = known(source).form; !sure.implies(form)) {
    assert(source.slot && sure.is_vague());
    guard(word(source), sure, form);
    state_[*source.slot].form = form;
  }
}

void Slots::guard(const Gp& word, Form known, Form wanted, std::optional<Position> instead) {
  const auto exit_if = [&](Condition condition) {
    if (instead) {
      trace_.exit_if(condition, *instead);
    } else {
      trace_.exit_if(condition, Miss::OtherForm);
    }
  };
  if (wanted.is(Kind::Small)) {
    as_.test(word.r8(), 1);
    return exit_if(Condition::kNotZero);
  }
  if (wanted.is(Kind::Plain)) {
    test_tag(as_, word, kPlainTag);
    return exit_if(Condition::kNotZero);
  }
  if (wanted.is(Kind::Word)) {
    test_for_object(word);
    return exit_if(Condition::kZero);
  }
  if (wanted.is(Kind::Real)) {
    const Label perhaps_zero = as_.newLabel();
    const Label passed = as_.newLabel();
    test_tag(as_, word, kEverydayRealTag);
    as_.jnz(perhaps_zero);
    as_.bind(passed);
    const Assembler::Aside aside(as_);
    as_.bind(perhaps_zero);
    as_.mov(x86::rcx, word);
    as_.or_(x86::rcx, kSignOfRealWord);
    as_.compare_word(x86::rcx, kZeroWord | kSignOfRealWord);
    exit_if(Condition::kNotEqual);
    as_.jmp(passed);
    return;
  }
  assert(wanted.is_object());
  if (!known.is_object()) {
    test_for_object(word);
    exit_if(Condition::kNotZero);
  }
  if (!wanted.is(Kind::Object)) {
    as_.cmp(x86::byte_ptr(word, Layout::kType), static_cast<int>(type_of(wanted.kind)));
    exit_if(Condition::kNotEqual);
  }
  if (wanted.identity != nullptr) {
    const int offset = wanted.is(Kind::Record) ? Layout::kRecordShape : Layout::kProcedureCode;
    as_.mov(x86::rax, wanted.identity);
    as_.cmp(x86::qword_ptr(word, offset), x86::rax);
    exit_if(Condition::kNotEqual);
  }
  if (wanted.is(Kind::Procedure)) {
    as_.cmp(x86::byte_ptr(word, Layout::kIsBoundMethod), 0);
    exit_if(Condition::kNotEqual);
  }
}

void Slots::guard_magnitude(const Xmm& real, Miss miss) {
  constexpr int kSignBit = 63;
  as_.movq(x86::rax, real);
  as_.btr(x86::rax, kSignBit);
  as_.cmp(x86::rax, kRealLimitPlace);
  trace_.exit_if(Condition::kUnsignedGE, miss);
}

void Slots::guard_unshared(const Gp& object) {
  store_borrowed();
  as_.cmp(x86::dword_ptr(object, Layout::kReferences), 1);
  trace_.exit_if(Condition::kNotEqual, Miss::Unusual);
}

void Slots::test_for_object(const Gp& word) {
  test_tag(as_, word, Layout::kTag);
}

}  // namespace polysetl::native
