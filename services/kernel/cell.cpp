#include "services/kernel/cell.hpp"

#include <fmt/core.h>

#include <iomanip>
#include <sstream>

#include "core/source/text.hpp"
#include "driver/dialects.hpp"

namespace polysetl::kernel {
namespace {

constexpr std::string_view kMagicSign = "%%";
constexpr std::string_view kInputWord = "input";

struct ActionWord {
  std::string_view word;
  Cell::Action action;
};

constexpr auto kActionWords = std::to_array<ActionWord>({
    {"compare", Cell::Action::Compare},
    {"srtl", Cell::Action::ShowStorage},
    {"graph", Cell::Action::DrawGraph},
    {"help", Cell::Action::Help},
});

class CellParser {
 public:
  Cell parse(std::string_view text) {
    cell_.sections.push_back({&driver::default_dialect(), ""});
    for (const std::string_view line : lines_of(text)) {
      if (trim(line).starts_with(kMagicSign)) {
        obey(trim(line).substr(kMagicSign.size()));
      } else {
        add_line(line);
      }
    }
    if (cell_.action == Cell::Action::Compare) {
      std::erase_if(cell_.sections,
                    [](const Cell::Section& section) { return trim(section.code).empty(); });
    }
    return std::move(cell_);
  }

 private:
  void add_line(std::string_view line) {
    (is_in_input_ ? cell_.input : cell_.sections.back().code).append(line) += '\n';
  }

  void obey(std::string_view line) {
    const std::string word = lower_case(line.substr(0, line.find_first_of(" \t")));
    const std::string_view rest = trim(line.substr(word.size()));
    const Dialect* dialect = driver::dialect_named(word);
    const auto* action = std::ranges::find(kActionWords, word, &ActionWord::word);
    if (dialect == nullptr && action == kActionWords.end() && word != kInputWord) {
      throw SourceError(
          fmt::format("there is no %%{}, only %%{}", word, join(magic_words(), ", %%")));
    }
    const bool is_comparing = cell_.action == Cell::Action::Compare;
    if (is_comparing && action == kActionWords.end()) {
      return start_section(dialect, rest);
    }
    if (word == kInputWord) {
      throw SourceError("%%input belongs in a cell that starts with %%compare");
    }
    if (!trim(cell_.sections.back().code).empty() ||
        (dialect == nullptr && cell_.action != Cell::Action::Run)) {
      throw SourceError(fmt::format("%%{} must start its cell", word));
    }
    if (dialect != nullptr) {
      cell_.sections.back().dialect = dialect;
      // Even if nothing follows the word, the line is kept, so that errors have the cell's numbers.
      add_line(rest);
    } else {
      choose_action(action->action, rest);
    }
  }

  /// Without a dialect, it is the section for the input.
  void start_section(const Dialect* dialect, std::string_view first_line) {
    is_in_input_ = dialect == nullptr;
    if (dialect != nullptr) {
      cell_.sections.push_back({dialect, ""});
    }
    if (!first_line.empty()) {
      add_line(first_line);
    }
  }

  void choose_action(Cell::Action action, std::string_view rest) {
    cell_.action = action;
    if (action == Cell::Action::Compare) {
      std::istringstream words{std::string(rest)};
      for (std::string file; words >> std::quoted(file);) {
        cell_.files.push_back(file);
      }
      return;
    }
    const Dialect* named =
        driver::dialect_named(action == Cell::Action::ShowStorage ? "setlb" : rest);
    if (named != nullptr) {
      cell_.sections.back().dialect = named;
    }
    add_line(driver::dialect_named(rest) != nullptr ? "" : rest);
  }

  Cell cell_;
  bool is_in_input_ = false;
};

}  // namespace

Cell parse_cell(std::string_view text) {
  return CellParser().parse(text);
}

std::vector<std::string> magic_words() {
  std::vector<std::string> words = driver::dialect_names();
  for (const ActionWord& entry : kActionWords) {
    words.emplace_back(entry.word);
  }
  words.emplace_back(kInputWord);
  return words;
}

}  // namespace polysetl::kernel
