#include "core/native/state.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace polysetl::native {
namespace {

Form form_of_object(const Value& value) {
  switch (value.type()) {
    case Type::Tuple:
      return {Kind::Tuple};
    case Type::Set:
      return {Kind::Set};
    case Type::String:
      return {Kind::String};
    case Type::Record:
      return {Kind::Record, &value.as<Record>().shape()};
    case Type::Procedure:
      if (const auto& procedure = value.as<Procedure>();
          !procedure.code().is_native && !procedure.is_bound_method()) {
        return {Kind::Procedure, &procedure.code()};
      }
      return {Kind::Object};
    default:
      return {Kind::Object};
  }
}

bool says_something(const Slot& slot) {
  return !slot.form.is(Kind::Nothing) && (!slot.form.is(Kind::Any) || slot.is_in_register());
}

}  // namespace

Form Form::of(const Value& value) {
  if (value.is_object()) {
    return form_of_object(value);
  }
  if (value.is_small()) {
    return {Kind::Small};
  }
  if (!value.is_immediate_real()) {
    return {Kind::Plain};
  }
  const bool is_usual = Value::is_everyday_real_word(value.bits()) || value.as_real() == 0;
  return {is_usual ? Kind::Real : Kind::Word};
}

bool Form::implies(Form other) const {
  switch (other.kind) {
    case Kind::Any:
      return true;
    case Kind::Word:
      return !may_be_object() && !is(Kind::Nothing);
    case Kind::Object:
      return is_object();
    default:
      return *this == other;
  }
}

Type type_of(Kind kind) {
  switch (kind) {
    case Kind::Small:
      return Type::Integer;
    case Kind::Real:
      return Type::Real;
    case Kind::Tuple:
      return Type::Tuple;
    case Kind::Set:
      return Type::Set;
    case Kind::String:
      return Type::String;
    case Kind::Record:
      return Type::Record;
    default:
      assert(kind == Kind::Procedure);
      return Type::Procedure;
  }
}

Slot Slot::of_constant(const Value& word) {
  assert(!word.is_object());
  Slot slot{.form = Form::of(word), .constant = word.bits(), .is_stored = false};
  if (slot.form.is(Kind::Real)) {
    slot.magnitude = static_cast<std::int16_t>(std::max(std::ilogb(word.as_real()), 0) + 1);
  }
  return slot;
}

Snapshot::Snapshot(const State& state) : is_nothing_(state.size()) {
  entries_.reserve(std::ranges::count_if(state, says_something));
  for (Register index = 0; index < state.size(); ++index) {
    is_nothing_[index] = state[index].form.is(Kind::Nothing);
    if (says_something(state[index])) {
      entries_.push_back({index, state[index]});
    }
  }
}

State Snapshot::unpack() const {
  State state(is_nothing_.size());
  for (Register index = 0; index < state.size(); ++index) {
    if (is_nothing_[index]) {
      state[index] = Slot::nothing();
    }
  }
  for (const Entry& entry : entries_) {
    state[entry.index] = entry.slot;
  }
  return state;
}

}  // namespace polysetl::native
