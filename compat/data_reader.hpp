#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/value/fault.hpp"
#include "core/value/heap.hpp"
#include "core/value/value.hpp"
#include "core/vm/streams.hpp"

namespace polysetl::compat {

/// How a dialect's data writes sets and tuples. Blanks or commas separate their items.
struct DataSyntax {
  /// Where one spelling starts with another, the longer must come first.
  using Spellings = std::vector<std::string_view>;

  Spellings set_openers = {"{"};
  Spellings set_closers = {"}"};
  Spellings tuple_openers = {"["};
  Spellings tuple_closers = {"]"};
  bool allows_repeated_commas = false;
};

/// Reads values from text. It builds the sets and tuples, which may nest to any depth, and a
/// dialect's subclass reads everything else.
///
/// A reader must look no further than the byte after a value. At a terminal or a pipe, that byte is
/// the end of the line, and to look beyond it would be to wait for the next line.
class DataReader {
 public:
  /// The input and the syntax must outlive the reader.
  DataReader(Input& input, const DataSyntax& syntax) : input_(input), syntax_(syntax) {}
  DataReader(const DataReader&) = delete;
  DataReader& operator=(const DataReader&) = delete;
  virtual ~DataReader() = default;

  /// Yields nothing at the end of the text, and throws a `Fault` if what comes is no value.
  std::optional<Value> next();

 protected:
  /// Reads a value that is not a set or a tuple. A stray closing bracket comes here too.
  virtual Value read_scalar() = 0;
  /// The error for a text that ends where `closer` is still due.
  virtual Fault unclosed(std::string_view closer);
  /// An undefined member is left out of its set, unless this throws.
  virtual void meet_undefined_member() {}

  [[nodiscard]] Input& input() const { return input_; }
  /// An error that shows what is left of the line, with the problem.
  Fault malformed(std::string_view problem);

  bool is_next(std::string_view text);
  /// These take the text if it comes next, and say whether it did.
  bool accept(std::string_view text);
  bool accept_any(const DataSyntax::Spellings& spellings);

  /// Takes bytes for as long as `belongs` holds for the next one.
  template <class Test>
  std::string take_while(Test belongs) {
    std::string text;
    while (input_.peek() != Input::kEnd && belongs(input_.peek())) {
      text += static_cast<char>(input_.get());
      require_heap_room(text.capacity());
    }
    return text;
  }

  /// Takes the rest of a string into `text`, once its opening quote has been taken. Two quotes
  /// together stand for one. Yields false if the input ends first.
  bool take_quoted(std::string_view quote, std::string& text);

 private:
  void skip_separators();

  Input& input_;
  const DataSyntax& syntax_;
};

}  // namespace polysetl::compat
