#pragma once

#include <vector>

#include "balm/storage/encodings.hpp"
#include "balm/storage/storage.hpp"
#include "balm/types.hpp"
#include "core/value/set.hpp"

namespace polysetl::balm {

/// SETL values as the library lays them out: a root word each, and heap blocks for long ones.
/// Each group of its methods has the source file named above it.
class Objects {
 public:
  Objects(Storage& storage, const TypeRegistry& types, Graphics graphics)
      : storage_(storage), types_(types), graphics_(graphics) {}

  // storing.cpp
  /// Stores a value, and leaves its root word on the stack, where a collection will find it.
  /// Throws a `Fault` for a value that the machine could not hold.
  void push(const Value& value);

  // loading.cpp
  [[nodiscard]] Value load(Word root) const;
  /// The entries of a set's block, slot by slot and along each chain: where each root word is.
  [[nodiscard]] std::vector<Address> entries_of_set(Address block) const;

  [[nodiscard]] const Storage& storage() const { return storage_; }

 private:
  // storing.cpp
  void push_by_type(const Value& value);
  Address new_block(std::size_t header_size, std::size_t pointer_size,
                    std::size_t trailer_size = 0);
  void push_long(RootType type, Address block);
  void push_data(RootType type, const std::vector<Word>& words);
  void push_integer(const Value& number);
  void push_bits(std::string_view digits);
  void push_characters(std::string_view text);
  void push_code(RootType type, const Value& value);
  void push_tuple(Values components);
  void push_set(const Value& set);
  void push_special_pair(const Value& first, const Value& tails);
  void link_into_set(std::uint32_t hash);

  // loading.cpp
  [[nodiscard]] Value load_by_type(Word root) const;
  [[nodiscard]] std::vector<Word> data_of(Address block) const;
  [[nodiscard]] Value load_long_integer(Address block) const;
  [[nodiscard]] static Value load_bits(std::span<const Word> words, std::size_t count);
  [[nodiscard]] Value load_characters(std::span<const Word> words, std::size_t count) const;
  [[nodiscard]] Value load_set(Address block) const;

  Storage& storage_;
  const TypeRegistry& types_;
  Graphics graphics_;
  /// The model has no code, so a label's or routine's pointer is its place in this set.
  Value code_ = Set::make();
};

}  // namespace polysetl::balm
