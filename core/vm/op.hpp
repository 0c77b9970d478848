#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <string_view>

// A primitive is an operation that the IR can name, such as adding or indexing. The dialects agree
// on what a primitive means for the usual operands, and the core carries those out. They differ
// over the rest, such as a string plus a number, so the core hands those to the `Semantics` of the
// running code.
namespace polysetl {

// Each primitive, with the operands that the core itself knows. Positions count from 1.
#define POLYSETL_OPS(X)                                                                     \
  X(None)                                                                                   \
  X(Add)           /* numbers; joins strings and tuples; unites sets */                     \
  X(Accumulate)    /* like `Add`, but the dialect can tell that it is an update */          \
  X(Subtract)      /* numbers; sets */                                                      \
  X(Multiply)      /* numbers; intersects sets; repeats a string or tuple */                \
  X(Divide)        /* numbers, truncating integers */                                       \
  X(IntegerDivide) /* the same, for integers alone */                                       \
  X(Modulo)        /* integers, by a positive one; the symmetric difference of sets */      \
  X(Remainder)     /* the same by any integer but 0, with the sign of the dividend */       \
  X(Power)         /* numbers, except an integer to a negative power */                     \
  X(Minimum)       /* numbers; strings */                                                   \
  X(Maximum)       /* numbers; strings */                                                   \
  X(With)          /* a set or tuple, and a defined value */                                \
  X(Without)       /* a set, and any value */                                               \
  X(WithoutKey)    /* a map, and any value */                                               \
  X(SubsetsOfSize) /* a set and a count, either way round */                                \
  X(Append)        /* a tuple being formed, and any value; `Trim` must follow */            \
  X(Equal)         /* anything */                                                           \
  X(NotEqual)      /* anything */                                                           \
  X(Equivalent)    /* like `Equal`, but numbers go by value, also within tuples */          \
  X(Less)          /* numbers; strings; sets, by inclusion */                               \
  X(LessEqual)     /* the same */                                                           \
  X(Greater)       /* the same */                                                           \
  X(GreaterEqual)  /* the same */                                                           \
  X(In)            /* a value and a set or tuple; a string and a string that contains it */ \
  X(InEquivalent)  /* like `In`, but a tuple is searched by `Equivalent` */                 \
  X(Subset)        /* sets */                                                               \
  X(Superset)      /* sets */                                                               \
  X(Negate)        /* a number */                                                           \
  X(Not)           /* a truth value */                                                      \
  X(Size)          /* a set, tuple or string */                                             \
  X(Arb)           /* a set */                                                              \
  X(Domain)        /* a map */                                                              \
  X(Range)         /* a map */                                                              \
  X(Powerset)      /* a set */                                                              \
  X(Trim)          /* a tuple that has been formed */                                       \
  X(TakeAny)       /* a set, which loses the member that it yields */                       \
  X(TakeFirst)     /* the same for a tuple or string */                                     \
  X(TakeLast)      /* the same for a tuple or string */                                     \
  X(Element)       /* a tuple or string and a position; a map and a key, for which several  \
                      keys stand as one tuple; a procedure and its arguments */             \
  X(Images)        /* a map and a key, as above */                                          \
  X(Slice)         /* a tuple or string, a first position, and perhaps a last */            \
  X(FlatElement)   /* like `Element`, but any set is a map, and its keys lead its tuples */ \
  X(FlatImages)    /* like `Images`, in the same way */                                     \
  X(PutElement)    /* each `Put` has the operands of its part, then the new value */        \
  X(PutImages)                                                                              \
  X(PutSlice)                                                                               \
  X(PutFlatElement)                                                                         \
  X(PutFlatImages)                                                                          \
  X(EachMember)   /* starts a loop over a set, tuple or string */                           \
  X(EachPair)     /* the same, over the keys and elements of a map, tuple or string */      \
  X(EachImageSet) /* the same, over the keys and image sets of a map */                     \
  X(NextMember)   /* steps a loop over anything else; see `Semantics::operate` */           \
  X(NextPair)                                                                               \
  X(NextImageSet)                                                                           \
  X(Count)   /* the first, last and step of a counting loop: integers */                    \
  X(Test)    /* a condition: a truth value */                                               \
  X(Unpack)  /* a value that is taken apart: a tuple */                                     \
  X(Call)    /* a procedure, and its arguments */                                           \
  X(MakeSet) /* the members of a new set; an undefined one is for the dialect */

enum class Op : std::uint8_t {
#define POLYSETL_ENUMERATOR(name) name,
  POLYSETL_OPS(POLYSETL_ENUMERATOR)
#undef POLYSETL_ENUMERATOR
};

constexpr std::size_t kOpCount = static_cast<std::size_t>(Op::MakeSet) + 1;

constexpr std::string_view name_of(Op op) {
  switch (op) {
#define POLYSETL_CASE(name) \
  case Op::name:            \
    return #name;
    POLYSETL_OPS(POLYSETL_CASE)
#undef POLYSETL_CASE
  }
  return {};
}

constexpr bool is_comparison(Op op) {
  return op >= Op::Equal && op <= Op::Superset;
}

constexpr bool is_membership(Op op) {
  return op == Op::In || op == Op::InEquivalent;
}

constexpr bool is_extraction(Op op) {
  return op >= Op::TakeAny && op <= Op::TakeLast;
}

constexpr bool is_element(Op part) {
  return part == Op::Element || part == Op::FlatElement;
}

constexpr bool is_flat(Op part) {
  return part == Op::FlatElement || part == Op::FlatImages;
}

constexpr bool is_put(Op op) {
  return op >= Op::PutElement && op <= Op::PutFlatImages;
}

namespace detail {
constexpr Op counterpart(Op op, Op first_of_own_kind, Op first_of_other_kind) {
  return static_cast<Op>(static_cast<int>(op) - static_cast<int>(first_of_own_kind) +
                         static_cast<int>(first_of_other_kind));
}
}  // namespace detail

constexpr Op put_of(Op part) {
  assert(part >= Op::Element && part <= Op::FlatImages);
  return detail::counterpart(part, Op::Element, Op::PutElement);
}

constexpr Op part_of(Op put) {
  assert(is_put(put));
  return detail::counterpart(put, Op::PutElement, Op::Element);
}

constexpr Op next_of(Op each) {
  return detail::counterpart(each, Op::EachMember, Op::NextMember);
}

}  // namespace polysetl
