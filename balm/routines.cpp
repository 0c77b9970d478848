#include "balm/routines.hpp"

#include <array>

#include "balm/lists.hpp"
#include "balm/storage/objects.hpp"
#include "balm/types.hpp"
#include "core/value/number.hpp"
#include "core/value/stack_room.hpp"
#include "core/vm/parts.hpp"

namespace polysetl::cdc {
namespace {

constexpr std::uint32_t kHashModulus = 1U << 17;
constexpr std::uint32_t kHashMultiplier = 31;
constexpr std::uint32_t kNullSetHash = 0525;

std::uint32_t hash_of_bytes(std::string_view bytes) {
  std::uint32_t sum = 0;
  for (const unsigned char byte : bytes) {
    sum = sum * kHashMultiplier + byte;
  }
  return sum;
}

std::uint32_t unreduced_hash(const Value& value) {
  std::uint32_t sum = 0;
  switch (value.type()) {
    case Type::Integer:
      return integers::modulo(value, Value::small(kHashModulus)).as_small();
    case Type::Real:
      return hash_of_bytes(shortest_real(value.as_real() + 0.0));
    case Type::Boolean:
      return value.is_true() ? 1 : 0;
    case Type::String:
      return hash_of_bytes(value.as_string());
    case Type::Atom:
      return value.as_atom();
    case Type::Procedure:
      return hash_of_bytes(value.as<Procedure>().code().name);
    case Type::Tuple:
      for (const Value& component : value.as<Tuple>()) {
        sum = sum * kHashMultiplier + library_hash(component);
      }
      return sum;
    case Type::Set:
      for (const Value& member : value.as<Set>()) {
        sum += library_hash(member);
      }
      return sum + kNullSetHash;
    case Type::Extension:
      if (const auto* kinded = extension_cast<Kinded>(value)) {
        return library_hash(kinded->content());
      }
      return hash_of_bytes(value.as<Extension>().spelling());
    default:
      return 0;
  }
}

Value is_atom(const ArgumentList& call) {
  return Value::boolean(!of_built_in_type(call, 0).is_set() && !call[0].is_tuple());
}

Value are_equal(const ArgumentList& call) {
  return Value::boolean(equal_structures(call[0], call[1]));
}

/// 1: unequal. 2: equal. 3 and 4: tuples, or sets, whose parts would have to be examined.
Value compare_roots(const ArgumentList& call) {
  if (call[0].is_tuple() && call[1].is_tuple() && !call.tuple(0).empty()) {
    return Value::small(call.tuple(0).size() == call.tuple(1).size() ? 3 : 1);
  }
  if (call[0].is_set() && call[1].is_set() && !call.set(0).empty()) {
    const bool may_be_equal =
        call.set(0).size() == call.set(1).size() && library_hash(call[0]) == library_hash(call[1]);
    return Value::small(may_be_equal ? 4 : 1);
  }
  return Value::small(equal(call[0], call[1]) ? 2 : 1);
}

/// The member comes first, and the set second.
template <Op op>
Value change_set(const ArgumentList& call) {
  call.checked(1, call[1].is_set(), "a set");
  return apply_binary(call.interpreter.machine(), op, call[1], call[0], {.left = true});
}

Value append_to_tuple(const ArgumentList& call) {
  tuples::assign(call[0], call.tuple(0).size(), call[1]);
  return call[0];
}

Value join_tuples(const ArgumentList& call) {
  call.checked(0, call[0].is_tuple(), "a tuple");
  call.checked(1, call[1].is_tuple(), "a tuple");
  return apply_binary(call.interpreter.machine(), Op::Add, call[0], call[1], {.left = true});
}

Value image_of(const ArgumentList& call) {
  return get_part(call.interpreter.machine(), Op::FlatElement, call[0], call.values.subspan(1));
}

Value hash_code(const ArgumentList& call) {
  return Value::small(library_hash(call[0]));
}

Value display_root_word(const ArgumentList& call) {
  Storage storage(Storage::kMostWords);
  Objects(storage, call.interpreter.shared<TypeRegistry>(), Graphics::Either).push(call[0]);
  return Value::string(displayed(storage.pop()));
}

Value generate_tuple(const ArgumentList& call) {
  return tuples::gather(call.values);
}

Value generate_set(const ArgumentList& call) {
  return make_set(call.interpreter.machine(), call.values);
}

constexpr auto kLibraryRoutines = std::to_array<RoutineEntry>({
    {"ATOM", 1, 1, is_atom},
    {"NELT", 1, 1, unary_routine<Op::Size>},
    {"EQUAL", 2, 2, are_equal},
    {"EQBASIC", 2, 2, compare_roots},
    {"ELMT", 2, 2, binary_routine<Op::In>},
    {"AUGMENT", 2, 2, change_set<Op::With>},
    {"SETWTH1", 1, 1, generate_set},
    {"DIMINIS", 2, 2, change_set<Op::Without>},
    {"ARB", 1, 1, unary_routine<Op::Arb>},
    {"TUPADD1", 2, 2, append_to_tuple},
    {"CONCATT", 2, 2, join_tuples},
    {"OF", 2, 2, image_of, true},
    {"HASH", 1, 1, hash_code},
    {"DISPLAY", 1, 1, display_root_word},
    {"GENPAIR", 2, 2, generate_tuple},
    {"GENTUP", 0, Native::kAnyNumber, generate_tuple},
    {"GENSET", 0, Native::kAnyNumber, generate_set},
});

}  // namespace

const Value& of_built_in_type(const ArgumentList& call, std::size_t index) {
  return call.checked(index, extension_cast<Kinded>(call[index]) == nullptr, "of a built-in type");
}

std::span<const RoutineEntry> library_routines() {
  return kLibraryRoutines;
}

std::uint32_t library_hash(const Value& value) {
  return with_stack_room([&] { return unreduced_hash(value); }) % kHashModulus;
}

}  // namespace polysetl::cdc
