#include <algorithm>
#include <array>

#include "dialects/setlb/syntax/parser.hpp"

// The habits of other languages that only the parser can be sure of, or that it must know in order
// to go on without a string of further errors. The rest are in the table of hints.cpp.
namespace polysetl::setlb {
namespace {

struct Comparison {
  std::string_view sign;
  std::string_view word;
};

constexpr auto kComparisons = std::to_array<Comparison>(
    {{"=", "EQ."}, {"<", "LT."}, {"<=", "LE."}, {">", "GT."}, {">=", "GE."}, {"/=", "NE."}});

}  // namespace

/// How many tokens come before the DO of `WHILE C DO` or `FOR X IN S DO`; or zero.
std::size_t Parser::foreign_heading_length() const {
  if (!at_keyword("WHILE") && !at_keyword("FOR") && !at_keyword("FORALL")) {
    return 0;
  }
  for (std::size_t ahead = 2; !at(Tok::End, ahead) && !at_sign(";", ahead); ++ahead) {
    // A heading ends with an operand, which tells this LOOP from a variable of that name.
    const Token& before = peek(ahead - 1);
    if ((at_keyword("DO", ahead) || at_keyword("LOOP", ahead)) &&
        built_in_infix(before) == nullptr && !is_sign(before, "(") && !is_sign(before, ",") &&
        !is_sign(before, "|") && !at_sign(";", ahead + 1)) {
      return ahead;
    }
  }
  return 0;
}

const Node* Parser::parse_foreign_loop(std::size_t heading_length) {
  const bool is_while = at_keyword("WHILE");
  const Span first = peek().span;
  const Span heading_end = peek(heading_length - 1).span;
  const Span last = peek(heading_length).span;
  Diagnostic error{
      Severity::Error,
      covering(first, last),
      fmt::format("a loop's heading is in brackets, with no {}", peek(heading_length).text),
      {{is_while ? "write (WHILE C) ... END;"
                 : "write (FORALL X IN. S) ... END; or (1<=FORALL I<=N) ... END;"}}};
  if (heading_end.end <= last.end) {
    error.fixes.push_back({"Put the heading in brackets",
                           {{first, is_while ? "(WHILE" : "(FORALL"},
                            {{last.source, heading_end.end, last.end}, ")"}}});
  }
  // Its ender may repeat either the first word or the last, as in END LOOP.
  open(Kind::Loop, {0, heading_length});
  report(std::move(error));
  rewind(position() + heading_length + 1);
  const Node* heading = make(Kind::Broken, first);
  const Node* body = parse_block();
  close();
  return make(Kind::Loop, first, {heading, body});
}

/// For an error at a sign that stands between two operands.
void Parser::hint_at_comparison(Diagnostic& error) const {
  const std::size_t length = std::max<std::size_t>(range_sign_length(), 1);
  const Token& before = previous();
  const bool is_slashed = is_sign(before, "/") && at_sign("=");
  const bool is_operand_word =
      is_word(before) && (!is_keyword(before.text) || vocabulary_.variables.contains(before.text) ||
                          constant_named(before.text));
  const bool follows_operand = is_operand_word || before.kind == Tok::Literal ||
                               is_sign(before, ")") || is_sign(before, "}");
  if ((!follows_operand && !is_slashed) || at_sign("=", length) || at_sign(">", length)) {
    return;
  }
  const Span span = covering(is_slashed ? before.span : peek().span, peek(length - 1).span);
  const std::string sign = (is_slashed ? "/" : "") + peek().text + (length == 2 ? "=" : "");
  const std::string_view word = std::ranges::find(kComparisons, sign, &Comparison::sign)->word;
  const std::string_view text = span.source->text();
  const bool needs_blank = span.begin > 0 && text[span.begin - 1] != ' ';
  error.notes.push_back({"comparisons are written EQ., NE., LT., LE., GT. and GE."});
  error.fixes.push_back({fmt::format("Change '{}' to '{}'", span.text(), word),
                         {{span, fmt::format("{}{}", needs_blank ? " " : "", word)}}});
}

}  // namespace polysetl::setlb
