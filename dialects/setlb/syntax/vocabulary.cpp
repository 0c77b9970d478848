
#include "dialects/setlb/syntax/words.hpp"

namespace polysetl::setlb {
namespace {

/// Finds the places where only a variable or a deck's own routine can stand.
class Gatherer {
 public:
  Gatherer(const Tokens& tokens, Vocabulary& vocabulary)
      : tokens_(tokens), vocabulary_(vocabulary) {}

  void run() {
    std::vector<Index> open_brackets;
    for (Index index = 0; at(index).kind != Tok::End; ++index) {
      const Token& token = at(index);
      if (is_sign(token, "(") || is_sign(token, "{")) {
        open_brackets.push_back(index);
      } else if ((is_sign(token, ")") || is_sign(token, "}")) && !open_brackets.empty()) {
        if (is_sign(at(index + 1), "=")) {
          claim(open_brackets.back() - 1);
        }
        open_brackets.pop_back();
      } else if (is_sign(token, ">")) {
        claim_pattern(index);
      } else if (is_word(token) && is_bound(index)) {
        claim(index);
      } else if (is_word(token, "DEFINE") || is_word(token, "DEFINEF")) {
        index = claim_heading(index + 1);
      } else if (is_word(token, "LOCAL") || is_word(token, "DECLARE") || is_word(token, "READ")) {
        index = claim_list(index + 1);
      }
    }
  }

 private:
  using Index = std::ptrdiff_t;

  [[nodiscard]] const Token& at(Index index) const {
    return index >= 0 && index < std::ssize(tokens_) ? tokens_[index] : tokens_.back();
  }

  void claim(Index index) {
    if (at(index).kind == Tok::Name) {
      vocabulary_.variables.insert(at(index).text);
    }
  }

  [[nodiscard]] bool is_member_iterator(Index first, Index last) const {
    const Token& before = at(first - 1);
    return (is_quantifier(before) || is_sign(before, "{") || is_sign(before, ",") ||
            is_sign(before, ":")) &&
           (is_word(at(last + 1), "IN") ||
            (is_sign(at(last + 1), "-") && is_sign(at(last + 2), ">")));
  }

  [[nodiscard]] bool is_bound(Index index) const {
    const Token& before = at(index - 1);
    const Token& after = at(index + 1);
    const auto rises = [](const Token& token) {
      return is_sign(token, "<") || is_sign(token, "<=");
    };
    const auto falls = [](const Token& token) {
      return is_sign(token, ">") || is_sign(token, ">=");
    };
    const bool follows_fall = falls(before) || (is_sign(before, "=") && falls(at(index - 2)));
    const bool is_label = is_sign(after, ":") && (index == 0 || is_sign(before, ";"));
    // `THEN <A,B> = …` is no range, though a tuple stands on each side of THEN.
    const bool is_in_range =
        !is_word(at(index), "THEN") && !is_word(at(index), "ELSE") &&
        ((rises(before) && rises(after) && built_in_prefix(at(index)) == nullptr) ||
         (follows_fall && falls(after)));
    return is_sign(after, "=") || is_word(after, "FROM") || is_word(before, "IS") || is_label ||
           is_in_range || is_member_iterator(index, index) ||
           (is_quantifier(before) && is_range_sign(at(index - 2)));
  }

  static bool is_range_sign(const Token& token) {
    return token.kind == Tok::Sign && token.text.find_first_of("<>=") != std::string::npos;
  }

  /// The names of a tuple that ends at `last`, if it is assigned to or iterated over.
  void claim_pattern(Index last) {
    if (!is_sign(at(last + 1), "=") && !is_word(at(last + 1), "IN") &&
        !is_sign(at(last + 1), "-")) {
      return;
    }
    Index first = last;
    for (int depth = 1; depth > 0;) {
      const Token& token = at(--first);
      depth += (is_sign(token, ">") ? 1 : 0) - (is_sign(token, "<") ? 1 : 0);
      if (token.kind != Tok::Name &&
          (token.kind != Tok::Sign || token.text.find_first_of("<>,-") != 0)) {
        return;
      }
    }
    if (is_sign(at(last + 1), "=") || is_member_iterator(first, last)) {
      for (; first < last; ++first) {
        claim(first);
      }
    }
  }

  /// Yields the index of the last token that it looked at.
  Index claim_list(Index index) {
    for (; is_word(at(index)) || is_sign(at(index), ",") || is_sign(at(index), "("); ++index) {
      claim(index);
    }
    return index - 1;
  }

  Index claim_heading(Index first) {
    if (is_word(at(first)) && is_word(at(first + 1)) && is_word(at(first + 2))) {
      vocabulary_.infix_operators.insert(at(first + 1).text);
      claim(first);
      return claim_list(first + 2);
    }
    if (at(first).kind == Tok::Dotted || (is_word(at(first)) && is_word(at(first + 1)))) {
      vocabulary_.prefix_operators.insert(at(first).text);
      return claim_list(first + 1);
    }
    return claim_list(first);
  }

  const Tokens& tokens_;
  Vocabulary& vocabulary_;
};

}  // namespace

void Vocabulary::learn(const Tokens& tokens) {
  Gatherer(tokens, *this).run();
}

}  // namespace polysetl::setlb
