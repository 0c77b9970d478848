#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include "core/vm/op.hpp"

// The instruction set of a register machine. `a`, `b` and `c` are registers of the running call,
// and K is the constant in the payload. A window is `count` consecutive registers from `c`. One
// table says how each opcode uses its fields, and the optimiser, the verifier and the disassembler
// all work from that.
//
// A call's window becomes the first registers of the procedure that it calls, so arguments are
// never copied, and a read-write argument comes back in the register where it went in.
//
// A register that is read for the last time "expires": the instruction may move the value out of
// it. That is what keeps values unshared, so that they can be updated in place.
//
// Two rules spare each instruction from asking whether its operands are one register. A register
// that is read twice expires in neither field, and one that is updated is in no other field.
namespace polysetl {

/// How an instruction uses one of its register fields.
enum class Use : std::uint8_t {
  None,
  Read,
  /// Reads, and never lets the register expire.
  Keep,
  Write,
  Update,
  /// Reads `count` registers.
  Window,
  /// Updates the `count` registers that hold the state of a loop.
  LoopState,
  /// Writes them.
  NewLoopState,
  /// Writes, but only if it jumps.
  Item,
  /// Not a register at all.
  Number,
};

enum class Payload : std::uint8_t { None, Constant, Global, Code, Member, Shape, Hotspot, Number };

/// Where control goes next.
enum class Flow : std::uint8_t { Next, Branch, Jump, Table, Stop };

// clang-format off
#define POLYSETL_OPCODES(X)                                                                        \
  /* Counts a visit to the start of a function or loop, which may be hot. See accelerator.hpp. */  \
  X(Heat,               None,         None,   None,   Hotspot,  Next)                              \
  /* a = b */                                                                                      \
  X(Move,               Write,        Read,   None,   None,     Next)                              \
  /* a = K */                                                                                      \
  X(Constant,           Write,        None,   None,   Constant, Next)                              \
  /* a = the undefined value. The optimiser removes it if nothing reads a. */                      \
  X(Clear,              Write,        None,   None,   None,     Next)                              \
  /* Lets go of what a holds. */                                                                   \
  X(Drop,               Write,        None,   None,   None,     Next)                              \
  /* a = the global, which a Take leaves undefined; the global = a; the two change places. */      \
  X(LoadGlobal,         Write,        None,   None,   Global,   Next)                              \
  X(TakeGlobal,         Write,        None,   None,   Global,   Next)                              \
  X(StoreGlobal,        Read,         None,   None,   Global,   Next)                              \
  X(SwapGlobal,         Update,       None,   None,   Global,   Next)                              \
  /* a = `count` new cells for captured variables. */                                              \
  X(NewCells,           Write,        None,   None,   None,     Next)                              \
  /* The same as for globals, with cell number c of the cells in b. */                             \
  X(LoadCell,           Write,        Keep,   Number, None,     Next)                              \
  X(TakeCell,           Write,        Keep,   Number, None,     Next)                              \
  X(StoreCell,          Read,         Keep,   Number, None,     Next)                              \
  /* a = a procedure that runs the code on the cells in b. */                                      \
  X(Closure,            Write,        Keep,   None,   Code,     Next)                              \
  /* a = a new tuple or set of the window's values, or a new record. */                            \
  X(NewTuple,           Write,        None,   Window, None,     Next)                              \
  X(NewSet,             Write,        None,   Window, None,     Next)                              \
  X(NewRecord,          Write,        None,   None,   Shape,    Next)                              \
  /* a = [b, c] */                                                                                 \
  X(NewPair,            Write,        Read,   Read,   None,     Next)                              \
  /* a = b op c, or b op K. Binary serves any primitive; the rest are quicker for theirs. */       \
  X(Binary,             Write,        Read,   Read,   None,     Next)                              \
  X(Add,                Write,        Read,   Read,   None,     Next)                              \
  X(AddK,               Write,        Read,   None,   Constant, Next)                              \
  X(Subtract,           Write,        Read,   Read,   None,     Next)                              \
  X(SubtractK,          Write,        Read,   None,   Constant, Next)                              \
  X(Multiply,           Write,        Read,   Read,   None,     Next)                              \
  X(MultiplyK,          Write,        Read,   None,   Constant, Next)                              \
  X(Divide,             Write,        Read,   Read,   None,     Next)                              \
  X(DivideK,            Write,        Read,   None,   Constant, Next)                              \
  X(IntegerDivide,      Write,        Read,   Read,   None,     Next)                              \
  X(IntegerDivideK,     Write,        Read,   None,   Constant, Next)                              \
  X(Modulo,             Write,        Read,   Read,   None,     Next)                              \
  X(ModuloK,            Write,        Read,   None,   Constant, Next)                              \
  X(Minimum,            Write,        Read,   Read,   None,     Next)                              \
  X(MinimumK,           Write,        Read,   None,   Constant, Next)                              \
  X(Maximum,            Write,        Read,   Read,   None,     Next)                              \
  X(MaximumK,           Write,        Read,   None,   Constant, Next)                              \
  X(With,               Write,        Read,   Read,   None,     Next)                              \
  X(Without,            Write,        Read,   Read,   None,     Next)                              \
  /* No compiler emits these. An instruction turns into one while its operands are reals. */       \
  X(AddReal,            Write,        Read,   Read,   None,     Next)                              \
  X(AddRealK,           Write,        Read,   None,   Constant, Next)                              \
  X(SubtractReal,       Write,        Read,   Read,   None,     Next)                              \
  X(SubtractRealK,      Write,        Read,   None,   Constant, Next)                              \
  X(MultiplyReal,       Write,        Read,   Read,   None,     Next)                              \
  X(MultiplyRealK,      Write,        Read,   None,   Constant, Next)                              \
  X(DivideReal,         Write,        Read,   Read,   None,     Next)                              \
  X(DivideRealK,        Write,        Read,   None,   Constant, Next)                              \
  /* a = b + [c], without making that tuple if it can be helped. */                                \
  X(AddOne,             Write,        Read,   Read,   None,     Next)                              \
  /* Notes in the list in a that `op` and the operand in b are yet to be applied to a value. */    \
  X(Postpone,           Update,       Read,   None,   None,     Next)                              \
  /* Applies to a all that the list in b has noted, and empties the list. */                       \
  X(CatchUp,            Update,       Update, None,   None,     Next)                              \
  /* a = op b. An extraction also updates b. */                                                    \
  X(Unary,              Write,        Read,   None,   None,     Next)                              \
  X(Negate,             Write,        Read,   None,   None,     Next)                              \
  X(Size,               Write,        Read,   None,   None,     Next)                              \
  X(Extract,            Write,        Update, None,   None,     Next)                              \
  /* a = `domain b`, or as much of it as tells whether c is a member. */                           \
  X(DomainAt,           Write,        Read,   Read,   None,     Next)                              \
  /* a = component number c of the tuple in b, counting from 0. */                                 \
  X(Component,          Write,        Read,   Number, None,     Next)                              \
  /* a = the part `op` of b, with the window as its keys. A Take may move the part out, to be */   \
  /* updated in place; a Put stores a there. The later forms are quicker in usual cases. */        \
  X(GetPart,            Write,        Read,   Window, None,     Next)                              \
  X(TakePart,           Write,        Update, Window, None,     Next)                              \
  X(PutPart,            Read,         Update, Window, None,     Next)                              \
  X(GetSlice,           Write,        Read,   Window, None,     Next)                              \
  X(GetImages,          Write,        Read,   Window, None,     Next)                              \
  /* These two may find a procedure, and call it. Their number is the first free register. */      \
  X(GetElement,         Write,        Read,   Window, Number,   Next)                              \
  X(GetGlobalElement,   Write,        Number, Window, Global,   Next)                              \
  X(TakeElement,        Write,        Update, Window, None,     Next)                              \
  X(PutElement,         Read,         Update, Window, None,     Next)                              \
  /* Applies the primitive in the payload and the operand in a to the image set `op` of b, */      \
  /* without building that set. An extraction leaves its result in a. */                           \
  X(UpdateImages,       Update,       Update, Window, Number,   Next)                              \
  /* The same as for parts, with a member of the record in b. Getting a method binds it. */        \
  X(GetMember,          Write,        Read,   None,   Member,   Next)                              \
  X(TakeMember,         Write,        Update, None,   Member,   Next)                              \
  X(PutMember,          Read,         Update, None,   Member,   Next)                              \
  X(Jump,               None,         None,   None,   None,     Jump)                              \
  /* These jump when their test comes out as `sense`: b is true; b op c. */                        \
  X(Test,               None,         Read,   None,   None,     Branch)                            \
  X(Compare,            None,         Read,   Read,   None,     Branch)                            \
  X(In,                 None,         Read,   Read,   None,     Branch)                            \
  /* These jump when their own relation holds between words. Other operands go as for Compare. */  \
  X(Equal,              None,         Read,   Read,   None,     Branch)                            \
  X(EqualK,             None,         Read,   None,   Constant, Branch)                            \
  X(NotEqual,           None,         Read,   Read,   None,     Branch)                            \
  X(NotEqualK,          None,         Read,   None,   Constant, Branch)                            \
  X(Less,               None,         Read,   Read,   None,     Branch)                            \
  X(LessK,              None,         Read,   None,   Constant, Branch)                            \
  X(LessEqual,          None,         Read,   Read,   None,     Branch)                            \
  X(LessEqualK,         None,         Read,   None,   Constant, Branch)                            \
  X(Greater,            None,         Read,   Read,   None,     Branch)                            \
  X(GreaterK,           None,         Read,   None,   Constant, Branch)                            \
  X(GreaterEqual,       None,         Read,   Read,   None,     Branch)                            \
  X(GreaterEqualK,      None,         Read,   None,   Constant, Branch)                            \
  /* More tests: b and c are the same word; b has the type numbered c; the procedure in b hands */ \
  /* back its argument number c. */                                                                \
  X(Same,               None,         Read,   Read,   None,     Branch)                            \
  X(HasType,            None,         Read,   Number, None,     Branch)                            \
  X(HandsBack,          None,         Read,   Number, None,     Branch)                            \
  /* Tests whether b is worth updating in place, and b op c can neither fail nor run any code. */  \
  X(CanUpdate,          None,         Keep,   Keep,   None,     Branch)                            \
  /* `count` jumps follow, one for each member of the set K and one for no match. Takes b's. */    \
  X(Switch,             None,         Read,   None,   Constant, Table)                             \
  /* Starts the loop `op` over b. A Next puts the next item in b, and its key in c, and jumps; */  \
  /* at the end it falls through. */                                                               \
  X(Iterate,            NewLoopState, Read,   None,   None,     Next)                              \
  X(NextMember,         LoopState,    Item,   None,   None,     Branch)                            \
  X(NextPair,           LoopState,    Item,   Item,   None,     Branch)                            \
  /* The same for counting. The state is the counter, the last value and the step. */              \
  X(StartCount,         LoopState,    None,   None,   None,     Next)                              \
  X(NextCount,          LoopState,    Item,   None,   None,     Branch)                            \
  X(NextCountUp,        LoopState,    Item,   None,   None,     Branch)                            \
  /* a = the result of calling the code, the value in b, or a method of the window's first. */     \
  /* A native keeps its first b arguments in the window. CallValue applies `op` to anything */     \
  /* that is not a procedure. */                                                                   \
  X(Call,               Write,        None,   Window, Code,     Next)                              \
  X(CallNative,         Write,        Number, Window, Code,     Next)                              \
  X(CallValue,          Write,        Read,   Window, None,     Next)                              \
  X(CallMethod,         Write,        None,   Window, Member,   Next)                              \
  /* Returns a. It keeps the window, which is the arguments handed back, and lets go of the */     \
  /* registers from the number in the payload up to number b. */                                   \
  X(Return,             Read,         Number, Window, Number,   Stop)                              \
  /* Goes back to the C++ that called in. */                                                       \
  X(Leave,              None,         None,   None,   None,     Stop)
// clang-format on

enum class Opcode : std::uint8_t {
#define POLYSETL_ENUMERATOR(name, ...) name,
  POLYSETL_OPCODES(POLYSETL_ENUMERATOR)
#undef POLYSETL_ENUMERATOR
};

struct OpcodeInfo {
  std::string_view name;
  /// Of a, b and c.
  std::array<Use, 3> uses;
  Payload payload;
  Flow flow;
};

inline constexpr std::array kOpcodes = {
#define POLYSETL_INFO(name, a, b, c, payload, flow) \
  OpcodeInfo{#name, {Use::a, Use::b, Use::c}, Payload::payload, Flow::flow},
    POLYSETL_OPCODES(POLYSETL_INFO)
#undef POLYSETL_INFO
};

constexpr const OpcodeInfo& info_of(Opcode opcode) {
  return kOpcodes[static_cast<std::size_t>(opcode)];
}

/// Whether it is one of the calls, whose arguments are in its window.
constexpr bool is_call(Opcode opcode) {
  return opcode == Opcode::Call || opcode == Opcode::CallNative || opcode == Opcode::CallValue ||
         opcode == Opcode::CallMethod;
}

constexpr bool is_relation(Opcode opcode) {
  return opcode >= Opcode::Equal && opcode <= Opcode::GreaterEqualK;
}

/// The opcode that an instruction had before it adapted itself to reals.
constexpr Opcode as_compiled(Opcode opcode) {
  if (opcode < Opcode::AddReal || opcode > Opcode::DivideRealK) {
    return opcode;
  }
  return static_cast<Opcode>(static_cast<int>(opcode) - static_cast<int>(Opcode::AddReal) +
                             static_cast<int>(Opcode::Add));
}

static_assert(as_compiled(Opcode::DivideRealK) == Opcode::DivideK);

using Register = std::uint32_t;

/// Consecutive registers.
struct RegisterRange {
  Register first = 0;
  std::uint32_t count = 0;

  [[nodiscard]] Register end() const { return first + count; }
  [[nodiscard]] bool overlaps(RegisterRange other) const {
    return std::max(first, other.first) < std::min(end(), other.end());
  }
};

/// Whether the instruction needs the value that such a register holds beforehand.
constexpr bool reads(Use use) {
  return use == Use::Read || use == Use::Keep || use == Use::Update || use == Use::Window ||
         use == Use::LoopState;
}

/// An instruction is wide on purpose: nothing has to be decoded, and no program can outgrow a
/// field.
struct Instruction {
  enum Expiry : std::uint8_t { kExpiresA = 1, kExpiresB = 2, kExpiresC = 4 };

  /// It may change as the code runs, to another that has the same meaning.
  mutable Opcode opcode = Opcode::Leave;
  Op op = Op::None;
  /// The outcome on which a test jumps.
  bool sense = false;
  /// The fields whose registers are read here for the last time.
  std::uint8_t expiry : 3 = 0;
  /// An AddK or MultiplyK is K op b, rather than b op K.
  bool constant_is_left : 1 = false;
  /// The a of a binary operator holds a part of some variable's value, rather than all of it.
  bool updates_part : 1 = false;
  Register a = 0;
  Register b = 0;
  Register c = 0;
  /// How many registers, cells or jumps it works on.
  std::uint32_t count = 0;
  /// In bytes from this instruction.
  std::int32_t jump = 0;
  /// A value's word, an address or a number.
  std::uint64_t payload = 0;

  [[nodiscard]] bool expires(Expiry operand) const { return (expiry & operand) != 0; }

  // These take the number of a field: 0 for a, 1 for b and 2 for c.
  static constexpr std::size_t kFields = 3;
  [[nodiscard]] Register field(std::size_t index) const { return std::array{a, b, c}[index]; }
  [[nodiscard]] Use use_of(std::size_t index) const { return info_of(opcode).uses[index]; }
  [[nodiscard]] bool field_expires(std::size_t index) const { return (expiry >> index & 1U) != 0; }
  /// Empty if the field names no register.
  [[nodiscard]] RegisterRange registers_of(std::size_t index) const {
    switch (use_of(index)) {
      case Use::None:
      case Use::Number:
        return {};
      case Use::Window:
      case Use::LoopState:
      case Use::NewLoopState:
        return {field(index), count};
      default:
        return {field(index), 1};
    }
  }
  /// Whether the field only reads its registers, and no other field reads any of them.
  [[nodiscard]] bool may_expire(std::size_t index) const {
    bool may = use_of(index) == Use::Read || use_of(index) == Use::Window;
    for (std::size_t other = 0; may && other < kFields; ++other) {
      may = other == index || !reads(use_of(other)) ||
            !registers_of(other).overlaps(registers_of(index));
    }
    return may;
  }

  [[nodiscard]] bool jumps() const {
    return info_of(opcode).flow == Flow::Branch || info_of(opcode).flow == Flow::Jump;
  }
  /// Whether it jumps according to `sense`, as the steps of loops do not.
  [[nodiscard]] bool is_test() const { return jumps() && reads(use_of(1)); }
  /// To how many of the instructions right after it control may pass.
  [[nodiscard]] std::size_t successors() const {
    const Flow flow = info_of(opcode).flow;
    if (flow == Flow::Table) {
      return count;
    }
    return flow == Flow::Next || flow == Flow::Branch ? 1 : 0;
  }
  [[nodiscard]] const Instruction* target() const {
    return reinterpret_cast<const Instruction*>(reinterpret_cast<const char*>(this) + jump);
  }
  template <class T>
  [[nodiscard]] T& pointee() const {
    return *reinterpret_cast<T*>(payload);  // NOLINT(performance-no-int-to-ptr)
  }
};

static_assert(sizeof(Instruction) == 32);

template <class T>
std::uint64_t address_of(const T& object) {
  return reinterpret_cast<std::uint64_t>(&object);
}

}  // namespace polysetl
