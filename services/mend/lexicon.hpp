#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "services/mend/examiner.hpp"

namespace polysetl::mend {

/// Another way to read a word.
struct Reading {
  std::string text;
  std::string reason;
  bool is_rare = false;

  [[nodiscard]] bool is_number() const;
};

/// The words that a program could mean: the dialect's built-ins, and the names in its own text.
/// Letter case does not tell words apart, but it does show which of them look misread.
class Lexicon {
 public:
  Lexicon(const std::vector<std::string>& built_ins, const Layout& layout);
  /// Takes the names of another text in place of those that it had.
  void learn(const Layout& layout);

  [[nodiscard]] bool is_built_in(std::string_view word) const;
  /// How often the text has it.
  [[nodiscard]] std::size_t count(std::string_view word) const;
  /// Whether it is a built-in, or the text has it in a form that does not look misread.
  [[nodiscard]] bool is_known(std::string_view word) const;
  /// Whether it is no built-in, and the text has it only once.
  [[nodiscard]] bool is_stranger(std::string_view word) const;
  /// Whether a letter follows a digit in it, it ends in a lone 5 or 8, or it mixes cases in a text
  /// that keeps to one.
  [[nodiscard]] bool looks_misread(std::string_view word) const;
  /// Says why a known word is known.
  [[nodiscard]] std::string evidence_for(std::string_view word) const;

  /// The known words and the number that a scanner could have turned into `word`. Those that need
  /// a rare confusion are there only if no others are.
  [[nodiscard]] std::vector<Reading> readings_of(std::string_view word) const;
  /// Whether the text gives more reason to believe in `meant` than in `written`.
  [[nodiscard]] bool favours(std::string_view meant, std::string_view written) const;

 private:
  enum class Case : std::uint8_t { Upper, Lower, Mixed };

  struct Entry {
    std::size_t count = 0;
    bool is_built_in = false;
    /// The first form in the text that does not look misread, or "".
    std::string spelling = {};
  };

  /// The start of a reading.
  struct Attempt {
    std::string text = {};
    std::string confusions = {};
    int cost = 0;
    bool is_rare = false;
  };

  [[nodiscard]] const Entry& entry(std::string_view word) const;
  [[nodiscard]] bool could_start_reading(const std::string& text) const;
  void extend(const Attempt& attempt, std::string_view rest, std::vector<Reading>& found) const;

  /// By their spellings in capitals.
  std::map<std::string, Entry> entries_;
  Case case_ = Case::Mixed;
};

}  // namespace polysetl::mend
