#pragma once

#include <map>
#include <random>
#include <string>
#include <string_view>
#include <vector>

namespace polysetl::testing {

/// `$X` is replaced by one of the texts for X. When the depth runs out that is always the first,
/// which must therefore end the recursion. A symbol in lower case must not recurse at all, and is
/// chosen freely at any depth.
using Grammar = std::map<char, std::vector<std::string_view>>;

inline std::string generate(const Grammar& grammar, std::string_view text, std::mt19937& random,
                            int depth) {
  std::string result;
  for (std::size_t index = 0; index < text.size(); ++index) {
    if (text[index] != '$') {
      result += text[index];
      continue;
    }
    const std::vector<std::string_view>& choices = grammar.at(text[++index]);
    const bool is_free = depth > 0 || (text[index] >= 'a' && text[index] <= 'z');
    result +=
        generate(grammar, choices[is_free ? random() % choices.size() : 0], random, depth - 1);
  }
  return result;
}

}  // namespace polysetl::testing
