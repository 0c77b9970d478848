#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/value/record.hpp"
#include "core/vm/interpreter.hpp"

// Values in the binary form of SETL2's `binstr`, `putb` and `getb`. docs/archives.md has the
// format.
namespace polysetl::compat {

/// The machine that wrote some bytes.
struct Layout {
  /// Of lengths, integers and times.
  std::size_t word_bytes;
  bool is_big_endian;

  /// A word or a shorter number, with its sign.
  [[nodiscard]] std::int64_t number_in(std::string_view bytes) const;
};

/// Every value starts with a code for its form.
constexpr std::size_t kFormBytes = 4;

/// The one layout that is written.
constexpr Layout kLittleEndian64{8, false};
constexpr Layout kLittleEndian32{4, false};
constexpr Layout kBigEndian32{4, true};

/// Encodes and decodes the values of one run. Atoms and procedures mean nothing outside their run,
/// so they are stamped with it, and refused by any other.
class BinaryValues {
 public:
  /// Yields the class with a name in capitals, loading it if need be, or null.
  using ClassFinder = std::function<const Shape*(std::string_view name)>;

  BinaryValues(Interpreter& interpreter, ClassFinder find_class);

  /// Both throw a `Fault`.
  std::string encode(const Value& value);
  Value decode(std::string_view bytes, Layout layout = kLittleEndian64);

  [[nodiscard]] std::int64_t stamp() const { return stamp_; }

 private:
  class Encoder;
  class Decoder;

  Interpreter& interpreter_;
  ClassFinder find_class_;
  std::int64_t stamp_;
  /// The procedures that have been encoded. Each is known by its position.
  Value procedures_;
};

/// Appends the lowest `count` bytes of `number`, least significant first.
void append_number(std::string& bytes, std::int64_t number, std::size_t count);

}  // namespace polysetl::compat
