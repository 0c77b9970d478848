#pragma once

#include <vector>

#include "balm/storage/reader.hpp"
#include "balm/storage/storage.hpp"
#include "balm/types.hpp"

namespace polysetl::cdc {

/// SETL values as the library lays them out: a root word each, and heap blocks for long ones.
class Objects {
 public:
  Objects(Storage& storage, const TypeRegistry& types, Graphics graphics)
      : storage_(storage), types_(types), graphics_(graphics) {}

  /// Stores a value, and leaves its root word on the stack, where a collection will find it.
  /// Throws a `Fault` for a value that the machine could not hold.
  void push(const Value& value);

  /// It must not be used after the next `push`, which may move every block.
  [[nodiscard]] ObjectReader reader() const;
  [[nodiscard]] Value load(Word root) const { return reader().read(root); }

  [[nodiscard]] const Storage& storage() const { return storage_; }

 private:
  void push_by_type(const Value& value);
  Address new_block(std::size_t header_size, std::size_t pointer_size,
                    std::size_t trailer_size = 0);
  void push_long(RootType type, Address block);
  void push_data(RootType type, const std::vector<Word>& words);
  void push_integer(const Value& number);
  void push_bits(std::string_view digits);
  void push_characters(std::string_view text);
  void push_code(RootType type, const Value& value);
  void push_kinded(const Kinded& value);
  void push_tuple(Values components);
  void push_set(const Value& set);
  void push_special_pair(const Value& first, const Value& tails);
  void link_into_set(std::uint32_t hash);

  Storage& storage_;
  const TypeRegistry& types_;
  Graphics graphics_;
  /// The model has no code, so a label's or routine's pointer is its place here, from 1.
  std::vector<Value> code_;
};

}  // namespace polysetl::cdc
