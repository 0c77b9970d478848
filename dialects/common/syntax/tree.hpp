#pragma once

#include <span>
#include <vector>

#include "core/dialect.hpp"
#include "core/syntax/tree.hpp"

// The syntax tree of SETL and SETL2. Most constructs of the one are in the other, so they have one
// list of kinds, and what walks a tree serves both. views.hpp names the children of each kind.
namespace polysetl::common {

// Each kind with its text, if it has any, and its children. `?` marks one that may be null.
#define POLYSETL_COMMON_NODES(X)                                                              \
  /* Units. name: items... */                                                                 \
  X(Program)                                                                                  \
  X(Script)                                                                                   \
  X(Package)                                                                                  \
  X(NativePackage)                                                                            \
  X(PackageBody)                                                                              \
  X(Directory)                                                                                \
  X(Module)                                                                                   \
  X(Library)                                                                                  \
  X(Class)                                                                                    \
  X(ClassBody)                                                                                \
  /* The items of a unit or procedure. */                                                     \
  X(Use)        /* name; its value is set if it names a file */                               \
  X(Inherit)    /* name */                                                                    \
  X(Var)        /* name: value? */                                                            \
  X(ClassVar)   /* name: value? */                                                            \
  X(Const)      /* name: value */                                                             \
  X(Selector)   /* name: index */                                                             \
  X(Prototype)  /* name: Parameters */                                                        \
  X(Procedure)  /* name, or an operator's pattern such as "self + _": Parameters, items... */ \
  X(Parameters) /* Read, Write or ReadWrite...; the last may be in a Variadic */              \
  X(Read)       /* name */                                                                    \
  X(Write)      /* name */                                                                    \
  X(ReadWrite)  /* name */                                                                    \
  X(Variadic)   /* the parameter or argument that `(*)` follows */                            \
  X(Refinement) /* name: Block */                                                             \
  X(MemberOf)   /* the name of the directory that a Program, Module or Member belongs to */   \
  X(Member)     /* name: MemberOf, the four below...; its tag is Program or Module */         \
  X(Reads)      /* name, or "all" */                                                          \
  X(Writes)     /* the same */                                                                \
  X(Imports)    /* name: Parameters?, whose names may be empty */                             \
  X(Exports)    /* the same */                                                                \
  X(Libraries)  /* name */                                                                    \
  X(Block)      /* statements... */                                                           \
  /* Statements that are not expressions. */                                                  \
  X(Return)   /* value? */                                                                    \
  X(Exit)     /* condition?, value?; it has the value of the Loop that it leaves */           \
  X(Continue) /* the same */                                                                  \
  X(Assert)   /* condition */                                                                 \
  X(Stop)     /* status? */                                                                   \
  X(Null)                                                                                     \
  X(Label)    /* name */                                                                      \
  X(Goto)     /* name */                                                                      \
  X(Yield)    /* value */                                                                     \
  X(Unparsed) /* the Names in a statement or header that has a syntax error */                \
  /* Expressions. A branch is a Block or an expression. */                                    \
  X(If)      /* condition, branch, branch? */                                                 \
  X(Case)    /* subject?, branch?, Whens... */                                                \
  X(When)    /* branch, labels... */                                                          \
  X(Loop)    /* Clauses, Block; its value tells it from the loops around it */                \
  X(Literal) /* spelling */                                                                   \
  X(Name)    /* name */                                                                       \
  X(Self)                                                                                     \
  X(Skip)                                                                                     \
  X(Lambda)       /* Parameters, items... */                                                  \
  X(ValueBlock)   /* Block, which ends with a Yield */                                        \
  X(RoutineValue) /* the Name or Dot of a procedure */                                        \
  X(CallValue)    /* callee, arguments... */                                                  \
  X(Prefix)       /* operator: operand */                                                     \
  X(Infix)        /* operator: left, right */                                                 \
  X(Compound)     /* operator: first?, source */                                              \
  X(Assign)       /* target, value */                                                         \
  X(Update)       /* operator: target, value */                                               \
  X(Extract)      /* operator: target?, source */                                             \
  X(Apply)        /* callee, arguments... */                                                  \
  X(Images)       /* map, keys... */                                                          \
  X(Slice)        /* whole, first, last? */                                                   \
  X(Dot)          /* name: left */                                                            \
  X(Pointed)      /* atom */                                                                  \
  X(Tuple)        /* components... */                                                         \
  X(Set)          /* members... */                                                            \
  X(TupleRange)   /* first, second?, last */                                                  \
  X(SetRange)     /* the same */                                                              \
  X(TupleFormer)  /* item?, Clauses */                                                        \
  X(SetFormer)    /* the same */                                                              \
  X(Exists)       /* Iterators */                                                             \
  X(ForAll)       /* Iterators */                                                             \
  X(Clauses)      /* Iterators?, init?, doing?, while?, step?, until?, term? */               \
  X(Iterators)    /* condition?, each of the three below... */                                \
  X(EachMember)   /* source, target */                                                        \
  X(EachPair)     /* source, target, key's target */                                          \
  X(EachImageSet) /* the same */

POLYSETL_NAMED_ENUM(Kind, POLYSETL_COMMON_NODES)

using Node = syntax::Node<Kind>;
using Nodes = std::vector<const Node*>;
using NodeSpan = std::span<const Node* const>;
using Tree = syntax::Tree<Kind>;

/// All that a parser makes of some sources. There is a tree even if they have errors.
struct Parse : KeptParse {
  /// An editor wants more errors than a terminal does, and a parse may be kept for either.
  static constexpr std::size_t kMostFindings = 2000;

  Tree tree;
  /// What stands outside any unit of a source comes after its units, as a Script.
  Nodes units;
  Diagnostics findings{kMostFindings};
  /// An error cost a declaration, or left it unclear where a unit or procedure ends. Names may then
  /// be missing from the tree, or stand in the wrong scope.
  bool has_lost_structure = false;
  /// The only fault is that the text ends too soon, so more lines could complete it.
  bool ran_out = false;
};

}  // namespace polysetl::common
