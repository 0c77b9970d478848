#pragma once

#include <string>
#include <vector>

#include "balm/storage/objects.hpp"
#include "core/vm/semantics.hpp"

namespace polysetl::cdc {

/// One field of a word, with what it holds in words or in decimal.
struct ListedField {
  std::string name;
  Field field;
  std::string value;
};

/// One word of storage, explained.
struct ListedWord {
  Address address;
  /// How many pointers were followed to reach it.
  std::size_t depth;
  /// What the word is to its block, and then each of its fields as NAME=VALUE.
  std::string meaning;
  /// From left to right.
  std::vector<ListedField> fields = {};
};

/// The root word at `root`, and every word that it leads to, each block after the word that points
/// to it. `semantics` spells the values.
std::vector<ListedWord> explain_words(const Objects& objects, const Semantics& semantics,
                                      Address root);

}  // namespace polysetl::cdc
