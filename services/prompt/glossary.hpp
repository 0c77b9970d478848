#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/dialect.hpp"

namespace polysetl::prompt {

/// The words that a prompt or a notebook can complete in one dialect: those of its reference, and
/// the names that the user's entries have defined. Letter case does not count in any of them.
class Glossary {
 public:
  /// Where the user last defined a name.
  struct Origin {
    /// The name as it was written there.
    std::string spelling;
    /// The name of the entry or file, and the line of it.
    std::string source;
    std::string line;
  };

  /// The settings say where to find the packages that an entry uses, and must outlive it.
  Glossary(const Dialect& dialect, const Settings& settings)
      : dialect_(dialect), settings_(settings) {}

  /// Takes note of an entry that was free of errors.
  void add(Source entry) { unread_.push_back(std::move(entry)); }

  /// The words that begin with `start`, in alphabetical order.
  std::vector<std::string> completions(std::string_view start);
  /// Null unless the user has defined the name.
  const Origin* origin_of(std::string_view name);

 private:
  void read_entries();

  const Dialect& dialect_;
  const Settings& settings_;
  /// Entries are analysed only when a name is wanted, so a piped script does not pay for it.
  std::vector<Source> unread_;
  /// By the name in lower case.
  std::map<std::string, Origin> origins_;
};

/// Where the word that reaches `offset` in `text` begins. It is `offset` if there is no such word.
std::size_t start_of_word(std::string_view text, std::size_t offset);

}  // namespace polysetl::prompt
