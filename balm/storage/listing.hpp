#pragma once

#include <string>
#include <vector>

#include "balm/storage/objects.hpp"
#include "core/vm/semantics.hpp"

namespace polysetl::cdc {

/// One word of storage, explained.
struct ListedWord {
  Address address;
  /// How many pointers were followed to reach it.
  std::size_t depth;
  std::string meaning;
};

/// The root word at `root`, and every word that it leads to, each block after the word that points
/// to it. `semantics` spells the values.
std::vector<ListedWord> explain_words(const Objects& objects, const Semantics& semantics,
                                      Address root);

}  // namespace polysetl::cdc
