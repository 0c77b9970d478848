#pragma once

#include <optional>
#include <string_view>

#include "core/value/value.hpp"
#include "core/vm/streams.hpp"

namespace polysetl::common {

/// Reads values from text. It knows sets and tuples, whose items are separated by blanks or a
/// comma, and a dialect's subclass reads everything else.
///
/// A reader must look no further than the byte after a value. At a terminal or a pipe, that byte is
/// the end of the line, and to look beyond it would be to wait for the next line.
class ValueReader {
 public:
  explicit ValueReader(Input& input) : input_(input) {}
  ValueReader(const ValueReader&) = delete;
  ValueReader& operator=(const ValueReader&) = delete;
  virtual ~ValueReader() = default;

  /// Yields nothing at the end of the text, and throws a `Fault` if what comes is no value.
  std::optional<Value> next();

 protected:
  /// Reads a value that is not a set or a tuple.
  virtual Value read_scalar() = 0;

  [[nodiscard]] Input& input() const { return input_; }
  /// Shows what is left of the line, with the problem.
  [[noreturn]] void fail(std::string_view problem);

 private:
  void skip_blanks();
  /// Whether a value follows. One comma may come before it.
  bool skip_to_value();
  Value read_value();
  Value read_collection();

  Input& input_;
};

/// The next line as a string without its end, or nothing at the end of the text.
std::optional<Value> read_line(Input& input);

}  // namespace polysetl::common
