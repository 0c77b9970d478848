#pragma once

// Name resolution: a pass of its own, from trees to a table of what each name stands for. It needs
// no interpreter, goes on after an error, and finds every fault that is not one of syntax. The
// lowering only reads its result.
//
// Variables, routines and labels have separate names. A routine's variables hide the deck's
// globals, which hide the library's, and the deck's routines hide the library's. The library sees
// nothing of the deck but SETLMPG.

#include <deque>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "core/analysis/recorder.hpp"
#include "core/source/diagnostic.hpp"
#include "dialects/little/runtime/intrinsics.hpp"
#include "dialects/little/runtime/operators.hpp"
#include "dialects/little/syntax/lexer.hpp"

namespace polysetl::little {

struct Variable {
  std::string name;
  /// Its name in its SIZE statement.
  Span span;
  Author author;
  unsigned size = kWordBits;
  /// What its DIMS statement gives, if it has one.
  std::optional<std::size_t> length = {};
  /// What its DATA statement gives.
  std::vector<Word> preset = {};
  bool is_parameter = false;
  /// It has a subscript somewhere, or is passed by reference.
  bool is_addressed = false;
};

struct Routine {
  struct Call {
    const Routine* callee;
    Span span;
  };

  std::string name;
  /// Its name in its heading.
  Span span;
  Author author;
  bool is_function = false;
  std::size_t parameter_count = 0;
  /// Not null for a routine that the interpreter provides, which has nothing more.
  const Intrinsic* intrinsic = nullptr;

  std::vector<const Variable*> parameters = {};
  /// The variable that has a function's name.
  const Variable* result = nullptr;
  /// Its labels and executable statements.
  Nodes statements = {};
  std::vector<Call> calls = {};
};

struct Resolution {
  std::deque<Variable> variables;
  std::deque<Routine> routines;

  /// From a Name node to what it stands for. Each that was resolved is in one of the three.
  std::unordered_map<const Node*, const Variable*> variable_of;
  std::unordered_map<const Node*, const Routine*> routine_of;
  std::unordered_map<const Node*, const Node*> label_of;
  /// For each Name of a variable that is not simply read.
  std::unordered_map<const Node*, analysis::Role> role_of;

  /// The subroutines whose names are passed as arguments. Each stands for its place here, from 1.
  std::vector<const Routine*> code;
  /// The library's START, where the run begins.
  const Routine* start = nullptr;
};

/// Enters a resolved deck in the table of definitions and uses that all dialects share. Of the
/// library, only the names that are typed in the deck are entered.
void tabulate(const Nodes& deck, const Resolution& names, const Tokens& closing_names,
              analysis::Recorder& recorder);

}  // namespace polysetl::little
