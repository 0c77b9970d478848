#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/dialect.hpp"

// The reference says what each built-in word of a dialect does. `polysetl help`, the prompt, the
// notebook, the language server and the pages in docs/reference all show these same entries.
//
// They are written in the text files of each dialect's folder `reference`, in the format
// that README.md here describes. The files are built into the program, and those of a dialect are
// parsed when its reference is first asked for, so a run that needs none pays nothing.
namespace polysetl::help {

/// One word or sign that an entry explains.
struct ReferenceWord {
  enum class Kind : std::uint8_t { Procedure, Operator, Variable, Constant, Macro, Keyword };

  Kind kind;
  /// As a program writes it, such as "lpad", "NELT." or ".EQ.".
  std::string name;
  /// How it is used, such as "lpad(s, n)". It is empty for a word like `else`, which is only a part
  /// of another word's form.
  std::string form;
};

/// The explanation of one word, or of a few that make sense only together.
struct ReferenceEntry {
  std::vector<ReferenceWord> words = {};
  /// The package that a program must use to see these words, or "".
  std::string package = {};
  /// Sentences in Markdown.
  std::string text = {};
  /// A whole program, what it is given to read, and what it prints.
  std::string example = {};
  std::string input = {};
  std::string output = {};
  /// How we know all this, from the table of rules. It is empty where that goes without saying.
  std::string evidence = {};

  /// Each different form of its words, on a line of its own.
  [[nodiscard]] std::string forms() const;
};

struct ReferenceSection {
  std::string title;
  /// What holds for all its entries, in Markdown.
  std::string text = {};
  /// That of most of its entries, or "".
  std::string evidence = {};
  std::vector<ReferenceEntry> entries = {};
};

class Reference {
 public:
  /// It is empty for a dialect that has no files, and lasts as long as the process.
  static const Reference& of(const Dialect& dialect);

  /// Parses `text`, which is in the format of the files.
  Reference(const Dialect& dialect, std::string_view text);

  [[nodiscard]] const Dialect& dialect() const { return dialect_; }
  [[nodiscard]] const std::vector<ReferenceSection>& sections() const { return sections_; }
  /// The entries of all the sections.
  [[nodiscard]] std::vector<const ReferenceEntry*> entries() const;
  /// The names of all their words, each once, in alphabetical order.
  [[nodiscard]] std::vector<std::string> names() const;

  /// The entries for a word. Letter case does not count, nor do the dots around a word, so SETLB's
  /// `arb` finds both the routine `ARB` and the operator `ARB.`. The closer spelling comes first.
  [[nodiscard]] std::vector<const ReferenceEntry*> find(std::string_view name) const;

 private:
  const Dialect& dialect_;
  std::vector<ReferenceSection> sections_;
};

/// What is left of a name without its letter case and the dots around it.
std::string reference_key(std::string_view name);

/// An entry's forms, sentences and example, for an editor or a notebook to show.
std::string as_markdown(const ReferenceEntry& entry, const Dialect& dialect);
/// The same for every entry that `Reference::find` yields, or "" if there is none.
std::string markdown_help(const Dialect& dialect, std::string_view name);
/// A dialect's whole reference, as its page in docs/reference.
std::string as_page(const Reference& reference);

}  // namespace polysetl::help
