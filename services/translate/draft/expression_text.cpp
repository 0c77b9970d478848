#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cassert>

#include "core/source/text.hpp"
#include "dialects/common/syntax/operators.hpp"
#include "services/translate/draft/writer.hpp"

namespace polysetl::translating {
namespace {

common::Level level_of(std::string_view op) {
  const auto operators = common::all_operators();
  const auto found = std::ranges::find(operators, op, &common::Operator::spelling);
  assert(found != operators.end());
  return found->level;
}

bool is_arithmetic(std::string_view op) {
  return op == "+" || op == "-" || op == "*" || op == "/" || op == "mod" || op == "**";
}

bool is_primary(const Term& term) {
  return !term.is(Shape::Prefix, Shape::Infix, Shape::Compound, Shape::Quantifier, Shape::Assign,
                  Shape::Extract, Shape::Choice) &&
         !(term.is(Shape::Literal) && term.text[0] == '-');
}

/// Whether an operand needs no parentheses. They are also kept where a reader might doubt the
/// grouping, as between `with` and `+`.
bool is_clear_beside(const Term& operand, const std::string& op, bool is_left) {
  const common::Level outer = level_of(op);
  if (operand.is(Shape::Infix)) {
    const common::Level inner = level_of(operand.text);
    if (operand.text == op) {
      return is_left && inner != common::kComparison && op != "**";
    }
    const bool are_arithmetic = is_arithmetic(op) && is_arithmetic(operand.text);
    return are_arithmetic ? inner > outer || (inner == outer && is_left)
                          : inner > outer && outer <= common::kComparison;
  }
  if (operand.is(Shape::Prefix)) {
    return operand.text == "not" ? outer < common::kComparison : op != "**";
  }
  return is_primary(operand) || operand.is(Shape::Choice) ||
         (operand.is(Shape::Literal) && op != "**") ||
         (operand.is(Shape::Compound) && outer <= common::kComparison);
}

bool is_plain_prefix(const Term& term) {
  return term.is(Shape::Prefix) && term.text != "not" && term.text != "-";
}

std::string grouped(const std::string& text) {
  return kGroupStart + text + kGroupEnd;
}

class ExpressionWriter {
 public:
  explicit ExpressionWriter(const HelperNames& helpers) : helpers_(helpers) {}

  [[nodiscard]] std::string list(std::span<const Term> terms) const {
    std::string text;
    for (const Term& term : terms) {
      const bool is_open_ended = term.is(Shape::Quantifier) && &term != &terms.back();
      text += (text.empty() ? "" : std::string{',', kBreak}) +
              enclosed_unless(!is_open_ended && !is_assignment(term), term);
    }
    return grouped(text);
  }

  [[nodiscard]] std::string write(const Term& term) const {
    const std::span<const Term> parts = term.parts;
    switch (term.shape) {
      case Shape::Call:
      case Shape::Builtin:
        return term.text + '(' + list(parts) + ')';
      case Shape::Helper:
        return helpers_.at(term.text) + '(' + list(parts) + ')';
      case Shape::HelperValue:
        return helpers_.at(term.text);
      case Shape::Prefix:
        return prefix(term);
      case Shape::Infix:
        return grouped(chain(term));
      case Shape::Compound:
        return (parts.size() > 1 ? primary(term[1]) + ' ' + term.text + "/ " : term.text + '/') +
               enclosed_unless(is_primary(term[0]) || is_plain_prefix(term[0]), term[0]);
      case Shape::Apply:
        return primary(term[0]) + '(' + list(parts.subspan(1)) + ')';
      case Shape::Images:
        return primary(term[0]) + '{' + list(parts.subspan(1)) + '}';
      case Shape::Slice:
        return primary(term[0]) + '(' + inner(term[1]) + " .." +
               (parts.size() > 2 ? ' ' + inner(term[2]) : "") + ')';
      case Shape::Tuple:
      case Shape::Set:
        return bracketed(term.is(Shape::Set) ? "{" : "[", list(parts));
      case Shape::Range:
        return bracketed(term.text, inner(term[0]) +
                                        (parts.size() > 2 ? ", " + inner(term[2]) : "") + " .. " +
                                        inner(term[1]));
      case Shape::Former:
        return former(term);
      case Shape::Quantifier:
        return grouped(term.text + ' ' + iterators(term[0].parts) +
                       (term[0].parts.back().is(Shape::Each) ? " | true" : ""));
      case Shape::Iterators:
        return grouped(iterators(parts));
      case Shape::Each:
        return each(term);
      case Shape::Choice:
        return grouped("if " + branches(term) + " end if");
      case Shape::Assign:
        return assignment(term);
      case Shape::Extract:
        return write(term[0]) + ' ' + term.text + ' ' + write(term[1]);
      case Shape::Test:
        return term.text + ' ' + write(term[0]);
      case Shape::Skip:
        return "-";
      default:
        assert(term.is(Shape::Literal, Shape::Variable, Shape::Routine));
        return term.text;
    }
  }

 private:
  static bool is_assignment(const Term& term) { return term.is(Shape::Assign, Shape::Extract); }

  static std::string bracketed(const std::string& opener, const std::string& text) {
    return opener + text + (opener == "{" ? '}' : opener == "[" ? ']' : ')');
  }

  [[nodiscard]] std::string enclosed_unless(bool is_clear, const Term& term) const {
    return is_clear ? write(term) : '(' + write(term) + ')';
  }

  [[nodiscard]] std::string primary(const Term& term) const {
    return enclosed_unless(is_primary(term), term);
  }

  /// For a term that more text follows.
  [[nodiscard]] std::string inner(const Term& term) const {
    return enclosed_unless(!is_assignment(term) && !term.is(Shape::Quantifier), term);
  }

  [[nodiscard]] std::string prefix(const Term& term) const {
    const bool is_word = is_letter(term.text[0]);
    return term.text + (is_word ? " " : "") +
           enclosed_unless(is_primary(term[0]) || is_plain_prefix(term[0]), term[0]);
  }

  [[nodiscard]] std::string chain(const Term& term) const {
    const bool is_clear = is_clear_beside(term[0], term.text, true);
    const bool continues =
        is_clear && term[0].is(Shape::Infix) && level_of(term[0].text) == level_of(term.text);
    return (continues ? chain(term[0]) : enclosed_unless(is_clear, term[0])) + ' ' + term.text +
           kBreak + enclosed_unless(is_clear_beside(term[1], term.text, false), term[1]);
  }

  [[nodiscard]] std::string former(const Term& term) const {
    const Term& all = term[0];
    const bool collects_its_variable = all.parts.size() == 2 && !all[1].is(Shape::Each) &&
                                       all[0].text == "in" && term[1].is(Shape::Variable) &&
                                       are_alike(all[0][1], term[1]);
    return bracketed(term.text, collects_its_variable ? grouped(iterators(all.parts))
                                                      : grouped(inner(term[1]) + " :" + kBreak +
                                                                iterators(all.parts)));
  }

  [[nodiscard]] std::string iterators(std::span<const Term> parts) const {
    const Term& last = parts.back();
    return last.is(Shape::Each) ? list(parts)
                                : list(parts.first(parts.size() - 1)) + " |" + kBreak +
                                      enclosed_unless(!is_assignment(last), last);
  }

  [[nodiscard]] std::string each(const Term& term) const {
    if (term.text == "in") {
      return write(term[1]) + " in " +
             enclosed_unless(is_clear_beside(term[0], "in", false), term[0]);
    }
    return write(term[1]) + " = " + primary(term[0]) + bracketed(term.text, write(term[2]));
  }

  [[nodiscard]] std::string branches(const Term& choice) const {
    const std::string first = write(choice[0]) + " then " + inner(choice[1]) + kBreak;
    return first + (choice[2].is(Shape::Choice) ? "elseif " + branches(choice[2])
                                                : "else " + inner(choice[2]));
  }

  [[nodiscard]] std::string assignment(const Term& term) const {
    const Term& value = term[1];
    if (term.text == "update" && value.is(Shape::Infix) && are_alike(value[0], term[0]) &&
        level_of(value.text) > common::kComparison) {
      return write(term[0]) + ' ' + value.text + ":= " + write(value[1]);
    }
    return write(term[0]) + " := " + write(value);
  }

  const HelperNames& helpers_;
};

/// The width of the text from `start` to the next break in its own group, or after that group.
std::size_t width_to_next_break(std::string_view text, std::size_t start) {
  std::size_t width = 0;
  int depth = 0;
  bool has_left_group = false;
  for (const char next : text.substr(start)) {
    if (next == kGroupStart || next == kGroupEnd) {
      depth += next == kGroupStart ? 1 : -1;
      has_left_group = has_left_group || depth < 0;
    } else if (next == kBreak && (depth == 0 || has_left_group)) {
      break;
    } else {
      ++width;
    }
  }
  return width;
}

}  // namespace

std::string text_of_expression(const Term& term, const HelperNames& helpers) {
  return ExpressionWriter(helpers).write(term);
}

std::string text_of_list(std::span<const Term> terms, const HelperNames& helpers) {
  return ExpressionWriter(helpers).list(terms);
}

std::vector<std::string> laid_out(std::string_view text, std::size_t indent) {
  constexpr std::size_t kWidth = 90;
  constexpr std::size_t kMostHanging = 40;
  std::vector<std::string> lines = {std::string(indent, ' ')};
  // A line that continues a group starts under the start of that group.
  std::vector<std::size_t> starts = {indent + 4};
  for (std::size_t index = 0; index < text.size(); ++index) {
    const std::size_t column = lines.back().size();
    if (text[index] == kGroupStart) {
      starts.push_back(column <= indent + kMostHanging ? column : starts.back() + 2);
    } else if (text[index] == kGroupEnd) {
      starts.pop_back();
    } else if (text[index] != kBreak) {
      lines.back() += text[index];
    } else if (column + 1 + width_to_next_break(text, index + 1) > kWidth) {
      lines.emplace_back(starts.back(), ' ');
    } else {
      lines.back() += ' ';
    }
  }
  return lines;
}

}  // namespace polysetl::translating
