#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/dialect.hpp"

namespace polysetl::kernel {

/// The words that a notebook can complete and explain in one dialect. They come from the cells that
/// have run, and from the dialect's pages of the manual, which are built into the kernel. So a new
/// dialect or built-in needs nothing here but to be documented.
class Glossary {
 public:
  explicit Glossary(const Dialect& dialect);

  void learn_from(const Source& cell);

  /// Letter case does not count in either.
  [[nodiscard]] std::vector<std::string> completions(std::string_view start) const;
  /// Markdown, or "" if the word is unknown.
  [[nodiscard]] std::string help(std::string_view word) const;

 private:
  struct Entry {
    std::string spelling;
    /// The line of a cell that last defined it.
    std::string definition = {};
    /// The paragraphs and table rows of the manual that show it as code.
    std::vector<std::string> passages = {};
  };

  Entry& entry_for(std::string_view word);
  void learn_from_page(std::string_view page);
  void learn_from_code(std::string_view code, const std::string& passage);

  const Dialect& dialect_;
  /// By the word in lower case.
  std::map<std::string, Entry> entries_;
};

}  // namespace polysetl::kernel
