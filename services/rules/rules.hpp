#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

// The rules of each dialect, and how we know them. Whatever cites a rule takes it from this one
// table, so no two places can disagree. It is written in the text files beside this one, in the
// format that README.md describes, and is parsed when it is first asked for.
namespace polysetl::rules {

enum class Status : std::uint8_t { Attested, Reconstructed, Decided };

inline constexpr std::array kStatuses = {Status::Attested, Status::Reconstructed, Status::Decided};

/// "attested", "reconstructed" or "our decision"
std::string_view name_of(Status status);

/// One kind of evidence, which is a source unless it is our own reconstruction or decision.
struct Mark {
  /// As the manual writes it between square brackets.
  std::string_view tag;
  Status status;
  /// Both are empty unless it is a source. The name can follow "attested in".
  std::string_view name = {};
  std::string_view description = {};
};

struct Rule {
  /// Its dialect and its name, as in "setlb.division".
  std::string key;
  std::string dialect;
  /// They all have the rule's status.
  std::vector<const Mark*> marks = {};
  Status status = Status::Reconstructed;
  /// The names of its sources, or "" unless it is attested.
  std::string source = {};
  /// A few words that name it in a list. This and the other texts are in Markdown.
  std::string subject = {};
  /// One sentence.
  std::string text = {};
  /// The rules of different dialects that have one topic answer the same question.
  std::string topic = {};
  /// Code that looks alike in another dialect can give another result because of it.
  bool is_trap = false;
  /// As a trap, it can only end a run with an error.
  bool shows_as_error = false;
  /// It only forbids something, so no program that runs relies on it.
  bool only_refuses = false;
  /// How other dialects differ, beyond what their rules on its topic say. It may be empty.
  std::string elsewhere = {};
  /// A program relies on it wherever it uses one of these, spelt as in the reference.
  std::vector<std::string> builtins = {};
  /// The other words whose entries in the reference cite it.
  std::vector<std::string> keywords = {};
  /// The page of the manual that marks it, or "", and the heading of the section there.
  std::string page = {};
  std::string section = {};
};

struct Table {
  std::string dialect;
  /// What a reader should know of the dialect's sources.
  std::string preface = {};
  /// So much is attested that the manual marks only what is not.
  bool marks_only_exceptions = false;
  std::vector<Rule> rules = {};
};

/// The tables and their rules last as long as the process.
const std::vector<Table>& all_tables();
/// Both yield null if there is none.
const Table* table_of(std::string_view dialect);
const Rule* find_rule(std::string_view key);
/// In the order of the tables.
std::vector<const Rule*> rules_on(std::string_view topic);

/// "attested in Newsletter 73", "reconstructed" or "our decision"
std::string mark_of(const Rule& rule);

/// Whether the manual shows its mark, rather than leaving it to go without saying.
bool is_marked(const Rule& rule);

/// What some dialects do where another has a rule.
struct Difference {
  /// Empty if the text itself names them.
  std::vector<std::string> dialects;
  std::string text;
};

std::vector<Difference> differences_from(const Rule& rule);
/// Its text, after the names of its dialects.
std::string sentence_of(const Difference& difference);

}  // namespace polysetl::rules
