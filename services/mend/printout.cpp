#include "services/mend/printout.hpp"

#include <algorithm>
#include <optional>
#include <tuple>

#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "services/mend/confusions.hpp"
#include "services/mend/page_furniture.hpp"

namespace polysetl::mend {
namespace {

/// After a difference, the next line on which both agree is sought this far on.
constexpr std::size_t kLookahead = 40;
/// Moved lines are sought only among this many that have no partner.
constexpr std::size_t kMostMoved = 1000;

/// A line that is not blank, with its number.
struct Row {
  std::size_t number;
  std::string text;
  /// It is set aside unless the program printed it too.
  bool may_be_heading = false;
};

std::size_t count_ink(std::string_view text) {
  return std::ranges::count_if(text,
                               [](char c) { return !is_blank(c) && !utf8::is_continuation(c); });
}

/// Spells alike all the characters that scanners often confuse.
std::string blurred(std::string text, bool blurs_commas) {
  for (const auto& [seen, meanings] : kStandIns) {
    for (std::size_t at = 0; (at = text.find(seen, at)) != std::string::npos;) {
      text.replace(at, seen.size(), meanings[0]);
    }
  }
  for (const auto& [seen, meant, is_rare] : kLetterConfusions) {
    if (!is_rare && is_digit(meant[0])) {
      std::ranges::replace(text, seen[0], meant[0]);
    }
  }
  std::ranges::replace(text, 'i', '1');
  std::ranges::replace(text, 's', '5');
  if (blurs_commas) {
    std::ranges::replace(text, ',', '.');
  }
  return text;
}

/// A printer took the first character of each line as an order to move the paper.
bool could_have_carriage_control(std::string_view printout) {
  return std::ranges::all_of(lines_of(printout), [](std::string_view line) {
    return trim(line).empty() || is_page_heading(line) ||
           std::string_view(" 01+-\f").find(line[0]) != std::string_view::npos;
  });
}

std::vector<Row> rows_of(std::string_view printout, bool has_carriage_control) {
  constexpr std::size_t kCentred = 20;
  std::vector<Row> rows;
  std::size_t number = 0;
  bool starts_page = false;
  for (std::string_view line : lines_of(printout)) {
    ++number;
    const bool is_heading = is_page_heading(line);
    starts_page = starts_page || line.starts_with('\f');
    line.remove_prefix(has_carriage_control && !line.empty() ? 1 : 0);
    if (!trim(line).empty()) {
      const bool is_page_number =
          is_bare_number(line) && (starts_page || line.find_first_not_of(' ') >= kCentred);
      rows.push_back(
          {number, std::string(trim(line)), is_heading || is_page_heading(line) || is_page_number});
      starts_page = false;
    }
  }
  return rows;
}

/// Some rows of the printout that together are one line of the output.
struct Match {
  std::size_t end;
  std::string text;
  bool is_exact;
};

class Aligner {
 public:
  Aligner(const report::Recording& recording, std::string_view printout, bool has_carriage_control)
      : syntax_(recording.syntax),
        rows_(rows_of(printout, has_carriage_control)),
        is_used_(rows_.size()),
        check_{.recording = {}, .has_carriage_control = has_carriage_control} {
    for (std::size_t index = 0; index < recording.lines.size(); ++index) {
      if (const std::string text = utf8::repair(recording.lines[index].text); !trim(text).empty()) {
        output_.push_back({index + 1, text});
      }
    }
  }

  PrintoutCheck run(bool allows_moves) {
    std::size_t row = 0;
    for (std::size_t line = 0; line < output_.size();) {
      const auto [next_line, next_row, found] = next_match(line, row);
      for (; line < next_line; ++line) {
        strays_.push_back({line, row});
      }
      if (found) {
        accept(line++, next_row, *found);
        row = found->end;
      }
    }
    if (allows_moves && strays_.size() <= kMostMoved) {
      std::erase_if(strays_, [&](const Stray& stray) { return find_elsewhere(stray.line); });
    }
    report_differences();
    return std::move(check_);
  }

 private:
  /// A line of the output that has no match, and the row at which one was expected.
  struct Stray {
    std::size_t line;
    std::size_t row;
  };

  [[nodiscard]] bool agree(const std::string& left, const std::string& right) const {
    return report::lines_agree({left, syntax_}, {right, syntax_});
  }

  [[nodiscard]] std::optional<Match> match(std::size_t line, std::size_t first) const {
    const std::string& wanted = output_[line].text;
    // Blanks count only between digits, and there a break may or may not have fallen on one.
    std::string text;
    for (std::size_t row = first; row < rows_.size() && !is_used_[row]; ++row) {
      if (row > first && rows_[row].may_be_heading) {
        continue;
      }
      const std::string& part = rows_[row].text;
      const std::string across = text.substr(text.find_last_not_of("0123456789") + 1) +
                                 part.substr(0, part.find_first_not_of("0123456789"));
      text += (text.empty() || has_number(wanted, across) ? "" : " ") + part;
      if (2 * count_ink(text) < count_ink(wanted)) {
        continue;
      }
      if (agree(wanted, text)) {
        return Match{row + 1, text, true};
      }
      if (agree(blurred(wanted, false), blurred(text, false)) ||
          agree(blurred(wanted, true), blurred(text, true))) {
        return Match{row + 1, text, false};
      }
      if (count_ink(text) >= count_ink(wanted)) {
        break;
      }
    }
    return std::nullopt;
  }

  /// Whether the text has these digits, with no other digit on either side.
  static bool has_number(const std::string& text, const std::string& digits) {
    for (std::size_t at = 0; !digits.empty() && (at = text.find(digits, at)) != std::string::npos;
         ++at) {
      if ((at == 0 || !is_digit(text[at - 1])) && !is_digit(text[at + digits.size()])) {
        return true;
      }
    }
    return false;
  }

  /// The nearest line and row that match. If there are none, it passes over one line.
  [[nodiscard]] std::tuple<std::size_t, std::size_t, std::optional<Match>> next_match(
      std::size_t line, std::size_t row) const {
    const std::size_t reach = strays_.size() < kLookahead ? kLookahead : 2;
    for (std::size_t distance = 0; distance <= reach; ++distance) {
      for (std::size_t lines = 0; lines <= distance && line + lines < output_.size(); ++lines) {
        const std::size_t at = row + distance - lines;
        if (std::optional<Match> found = match(line + lines, at)) {
          return {line + lines, at, std::move(found)};
        }
      }
    }
    return {line + 1, row, std::nullopt};
  }

  void accept(std::size_t line, std::size_t first, const Match& found) {
    for (std::size_t row = first; row < found.end; ++row) {
      is_used_[row] = row == first || !rows_[row].may_be_heading;
    }
    check_.wrapped_lines += found.end - first > 1 ? 1 : 0;
    if (found.is_exact) {
      ++check_.agreeing_lines;
    } else {
      check_.discrepancies.push_back({true, output_[line].number, rows_[first].number, found.text});
    }
  }

  bool find_elsewhere(std::size_t line) {
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      if (const std::optional<Match> found = match(line, row)) {
        accept(line, row, *found);
        ++check_.moved_lines;
        return true;
      }
    }
    return false;
  }

  /// A line without a match is set against the first spare row where it was expected.
  void report_differences() {
    for (auto [line, row] : strays_) {
      Discrepancy& difference = check_.discrepancies.emplace_back();
      difference.output_line = output_[line].number;
      row = std::max(row, next_spare_row_);
      while (row < rows_.size() && !is_used_[row] && rows_[row].may_be_heading) {
        ++row;
      }
      if (row < rows_.size() && !is_used_[row]) {
        is_used_[row] = true;
        next_spare_row_ = row + 1;
        difference.printout_line = rows_[row].number;
        difference.transcribed = rows_[row].text;
      }
    }
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      if (!is_used_[row] && rows_[row].may_be_heading) {
        ++check_.headings;
      } else if (!is_used_[row]) {
        check_.discrepancies.push_back({false, 0, rows_[row].number, rows_[row].text});
      }
    }
    std::ranges::stable_sort(check_.discrepancies, {}, [](const Discrepancy& each) {
      return each.printout_line != 0 ? each.printout_line : SIZE_MAX;
    });
  }

  const report::ValueSyntax& syntax_;
  std::vector<Row> output_;
  std::vector<Row> rows_;
  std::vector<bool> is_used_;
  std::vector<Stray> strays_;
  std::size_t next_spare_row_ = 0;
  PrintoutCheck check_;
};

/// A line may start with 0 or 1 by chance, so the reading with fewer discrepancies is taken.
PrintoutCheck align(const report::Recording& recording, std::string_view printout,
                    bool allows_moves) {
  PrintoutCheck plain = Aligner(recording, printout, false).run(allows_moves);
  if (plain.discrepancies.empty() || !could_have_carriage_control(printout)) {
    return plain;
  }
  PrintoutCheck controlled = Aligner(recording, printout, true).run(allows_moves);
  return controlled.discrepancies.size() < plain.discrepancies.size() ? controlled : plain;
}

}  // namespace

std::size_t PrintoutCheck::count_differences() const {
  return std::ranges::count(discrepancies, false, &Discrepancy::is_misreading);
}

bool PrintoutCheck::agrees() const {
  return count_differences() == 0 && recording.status == driver::kSuccess;
}

PrintoutCheck check_printout(const report::Job& job, std::string_view printout,
                             const report::InputSupply& input, const report::Runner& run) {
  constexpr int kRandomOrders = 5;
  report::Recording recording = run(job, input);
  PrintoutCheck check = align(recording, printout, false);
  const auto has_same_lines = [&](const report::Recording& other) {
    return std::ranges::equal(
        recording.lines, other.lines, [&](const auto& left, const auto& right) {
          return report::lines_agree({left.text, recording.syntax}, {right.text, recording.syntax});
        });
  };
  if (check.count_differences() > 0 && recording.status == driver::kSuccess &&
      !report::find_telling_order(run, job, input, kRandomOrders, has_same_lines).empty()) {
    check = align(recording, printout, true);
    check.depends_on_order = true;
  }
  check.recording = std::move(recording);
  return check;
}

}  // namespace polysetl::mend
