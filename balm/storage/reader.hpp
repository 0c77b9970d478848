#pragma once

#include <functional>
#include <span>
#include <string>
#include <unordered_set>
#include <vector>

#include "balm/storage/encodings.hpp"
#include "core/value/value.hpp"

namespace polysetl::cdc {

/// Makes the core's value of an object that is laid out as the library does it. A LITTLE program
/// can write any word, so nothing is trusted: what is not a whole object throws a `Fault`.
class ObjectReader {
 public:
  /// Yields the value for a label's or routine's pointer to code.
  using CodeAt = std::function<Value(RootType, Address)>;

  /// `heap` starts with the word at address 1.
  ObjectReader(std::span<const Word> heap, Graphics graphics, CodeAt code_at)
      : heap_(heap), graphics_(graphics), code_at_(std::move(code_at)) {}

  Value read(Word root);
  /// The addresses of the root words in a set's table, slot by slot and along each chain.
  [[nodiscard]] std::vector<Address> entries_of_set(Address block) const;

 private:
  [[nodiscard]] std::span<const Word> words_at(Address first, std::size_t count) const;
  [[nodiscard]] Word word_at(Address address) const { return words_at(address, 1).front(); }
  [[nodiscard]] Word header_at(Address block) const;

  Value read_built_in(Word root);
  Value read_block(RootType type, Address block);
  [[nodiscard]] Value read_data(RootType type, Address block) const;
  [[nodiscard]] Value read_characters(std::span<const Word> words, std::size_t count) const;
  Value read_set(Address block);

  std::span<const Word> heap_;
  Graphics graphics_;
  CodeAt code_at_;
  /// The blocks that are being read. Meeting one again means a cycle.
  std::unordered_set<Address> open_;
};

/// Throws a `Fault` for a word whose exponent is too large for the core's reals.
Value real_in(Word word);

/// "short integer", or "" for a code that no type has.
std::string_view name_of(RootType type);
/// For messages: "a short integer", or the word itself if it is no root word.
std::string describe_root(Word word);

}  // namespace polysetl::cdc
