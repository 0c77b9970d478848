#pragma once

#include <vector>

#include "core/syntax/tree.hpp"

namespace polysetl::setl2 {

// Each kind with its text, if it has any, and its children. `?` marks one that may be null.
#define POLYSETL_SETL2_NODES(X)                                                               \
  /* Units. name: items... */                                                                 \
  X(Program)                                                                                  \
  X(Script)                                                                                   \
  X(Package)                                                                                  \
  X(NativePackage)                                                                            \
  X(PackageBody)                                                                              \
  X(Class)                                                                                    \
  X(ClassBody)                                                                                \
  /* The items of a unit or procedure. */                                                     \
  X(Use)        /* name; its value is set if it names a file */                               \
  X(Inherit)    /* name */                                                                    \
  X(Var)        /* name: value? */                                                            \
  X(ClassVar)   /* name: value? */                                                            \
  X(Const)      /* name: value */                                                             \
  X(Selector)   /* name: Literal */                                                           \
  X(Prototype)  /* name: Parameters */                                                        \
  X(Procedure)  /* name, or an operator's pattern such as "self + _": Parameters, items... */ \
  X(Parameters) /* Read, Write or ReadWrite... */                                             \
  X(Read)       /* name */                                                                    \
  X(Write)      /* name */                                                                    \
  X(ReadWrite)  /* name */                                                                    \
  X(Block)      /* statements... */                                                           \
  /* Statements that are not expressions. */                                                  \
  X(Return)   /* value? */                                                                    \
  X(Exit)     /* condition?, value? */                                                        \
  X(Continue) /* condition? */                                                                \
  X(Assert)   /* condition */                                                                 \
  X(Stop)                                                                                     \
  X(Null)                                                                                     \
  /* Expressions. A branch is a Block or an expression. */                                    \
  X(If)      /* condition, branch, branch? */                                                 \
  X(Case)    /* subject?, branch?, Whens... */                                                \
  X(When)    /* branch, labels... */                                                          \
  X(For)     /* Iterators, Block */                                                           \
  X(While)   /* condition?, Block */                                                          \
  X(Until)   /* condition, Block */                                                           \
  X(Literal) /* spelling */                                                                   \
  X(Name)    /* name */                                                                       \
  X(Self)                                                                                     \
  X(Skip)                                                                                     \
  X(Lambda)       /* Parameters, items... */                                                  \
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
  X(TupleFormer)  /* item?, Iterators */                                                      \
  X(SetFormer)    /* the same */                                                              \
  X(Exists)       /* Iterators */                                                             \
  X(ForAll)       /* Iterators */                                                             \
  X(Iterators)    /* condition?, each of the three below... */                                \
  X(EachMember)   /* source, target */                                                        \
  X(EachPair)     /* source, target, key's target */                                          \
  X(EachImageSet) /* the same */

POLYSETL_NAMED_ENUM(Kind, POLYSETL_SETL2_NODES)

using Node = syntax::Node<Kind>;
using Nodes = std::vector<const Node*>;
using Tree = syntax::Tree<Kind>;

}  // namespace polysetl::setl2
