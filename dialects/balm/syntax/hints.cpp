#include "dialects/balm/syntax/hints.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/analysis/hints.hpp"
#include "core/source/text.hpp"

namespace polysetl::balm {
namespace {

constexpr std::string_view kCommentAdvice =
    "a comment is /* like this */, or a line that starts with *";
constexpr std::string_view kComparisonAdvice = "comparisons are written EQ, NE, LT, LE, GT and GE";
constexpr std::string_view kForAdvice = "a counting loop is written FOR I=(FIRST, LAST) REPEAT …";
constexpr std::string_view kRemainderAdvice = "BALM has no remainder, but that is A - A / B * B";

/// The first row that matches an error is the one that counts.
constexpr auto kHabits = std::to_array<analysis::Hint>({
    {R"((^\s*|;\s*)(?:--|//|#|\$|%)\s+(.*?)\s*$)", kCommentAdvice, R"(\1/* \2 */)"},
    {R"(^(\s+)\*\s+(.*?)\s*$)", "a * starts a comment only in the first column", R"(\1/* \2 */)"},
    {R"(\bFOR\s+(\w+)\s*(?::?=|IN|FROM)\s*(\w+)\s*(?:TO|\.\.|,)\s*(\w+)\s+(?:DO|LOOP|REPEAT)\b)",
     kForAdvice, R"(FOR \1=(\2, \3) REPEAT)"},
    {R"(\bFOR\s+(\w+)\s*:=)", "assignment is written =, with no colon", R"(FOR \1 =)"},
    {R"(\bFOR\s+\w+\s+IN\b)", "MAPX(L, PROC(X), … END) goes through a list, and FOR only counts"},
    {R"(\b((?:WHILE|FOR)\b.*?)\bDO\b)", "a loop's body follows REPEAT", R"(\1REPEAT DO)"},
    {R"(\s*(?:<>|!=|/=|~=)\s*)", kComparisonAdvice, " NE "},
    {R"(\s*(?:>=|≥)\s*)", kComparisonAdvice, " GE "},
    {R"(\s*(?:<=|≤)\s*)", kComparisonAdvice, " LE "},
    {R"(([=(,]\s*)<([^<>]*)>)", "a list is written LIST(1, 2), and a SETL tuple GENTUP(1, 2)",
     R"(\1LIST(\2))"},
    {R"(\s*>\s*)", kComparisonAdvice, " GT "},
    {R"(\s*<\s*)", kComparisonAdvice, " LT "},
    {R"(\s*\.?\b(EQ|NE|LT|LE|GT|GE|AND|OR|NOT)\.\s*)", "the words of BALM have no dots", R"( \1 )"},
    {R"('([^'"]*)')", "a string is written in double quotes", R"("\1")"},
    {R"('([\w(]))", "a name or a list is quoted with =, as in =ABC or =(A B)", R"(=\1)"},
    {R"(((?:^|[=(,:+]|\bTHEN|\bELSE|\bRETURN)\s*)\[([^\[\]]*)\])",
     "a vector is written VECTOR(1, 2), and a list LIST(1, 2)", R"(\1VECTOR(\2))"},
    {R"(\{([^{}]*)\})", "a set is written GENSET(1, 2), and a block DO …, … END", R"(GENSET(\1))"},
    {R"(\s*&&?\s*)", "\"and\" is written AND", " AND "},
    {R"(\s*\|\|?\s*)", "\"or\" is written OR", " OR "},
    {R"([!¬~]\s*)", "\"not\" is written NOT", "NOT "},
    {R"(\^)", "a power is written **", "**"},
    {R"(%|//|\bMOD\b)", kRemainderAdvice},
    {R"(#(\w+))", "the number of items is LENGTH(X)", R"(LENGTH(\1))"},
    {R"(\bEL(?:S)?IF\b)", "a chain of conditions goes on with ELSEIF", "ELSEIF"},
    {R"((?:^|;)\s*ELSE(?:IF)?\b)", "a ';' ends the whole command, so none comes before ELSE"},
    {R"(\s*\b(?:END\s*IF|FI)\b)", "an IF has no END; DO …, … END groups what it chooses", ""},
    {R"(\bGO\s+TO\b)", "a jump is written GOTO", "GOTO"},
    {R"(\b(?:PROC|PROCEDURE|FUNCTION|DEF|DEFINEF?)\s+(\w+)\s*(\([^()]*\))[,:;]?)",
     R"(a procedure is a value, as in \1 = PROC\2, … END;)", R"(\1 = PROC\2,)"},
    {R"(\b(PRINT)\.?\s+([^(;][^;]*?)\s*;)", "PRINT is a procedure, so its items are in brackets",
     R"(\1(\2);)"},
    {R"(\bRETURN\s*([,;]|END\b))", "RETURN needs a value", R"(RETURN NIL \1)"},
});

constexpr std::string_view kOutputAdvice = "output is written PRINT(A, B)";
constexpr std::string_view kNilAdvice = "NIL is false, and is also the empty list";

constexpr auto kForeignNames = std::to_array<cdc::ForeignName>({
    {"CAR", "the head of a list is HD L"},
    {"CDR", "the rest of a list is TL L"},
    {"CONS", "a pair is made with A : B"},
    {"LAMBDA", "a procedure is written PROC(X), … END"},
    {"MAP", "MAPX(L, P) calls P on each item of L"},
    {"MAPCAR", "MAPX(L, P) calls P on each item of L"},
    {"EVAL", "EXECUTE(L) runs a list as code"},
    {"LEN", "the number of items is LENGTH(X)"},
    {"MOD", kRemainderAdvice},
    {"WRITE", kOutputAdvice},
    {"WRITELN", kOutputAdvice},
    {"PRINTLN", kOutputAdvice},
    {"PRINTF", kOutputAdvice},
    {"INPUT", "READ() yields the next value of the input"},
    {"FALSE", kNilAdvice},
    {"NONE", kNilAdvice},
    {"EXIT", "STOP ends the run"},
    {"BREAK", "RETURN leaves a BEGIN, and with it any loop inside"},
});

struct ForeignSign {
  std::string_view sign;
  std::string_view advice;
  /// What to write instead, after the left operand again if it `repeats_left`.
  std::string_view replacement;
  bool repeats_left = false;
};

constexpr auto kForeignSigns = std::to_array<ForeignSign>({
    {":=", "it assigns nothing; assignment is written =", "="},
    {"==", "comparison is written EQ", "EQ"},
    {"/=", "inequality is written NE", "NE"},
    {"+=", "it assigns nothing; write X = X + …", "+", true},
    {"-=", "it assigns nothing; write X = X - …", "-", true},
    {"*=", "it assigns nothing; write X = X * …", "*", true},
});

}  // namespace

std::optional<Diagnostic> foreign_sign_warning(const Node& node, bool is_dropped) {
  if ((node.kind != Kind::Primitive && node.kind != Kind::Native && node.kind != Kind::Assign) ||
      node.children.size() != 2) {
    return std::nullopt;
  }
  const Node& first = *node.children.front();
  const Span left = first.kind == Kind::Variable ? first.focus : first.span;
  if (left.source != node.span.source || left.end < node.span.begin || left.end >= node.span.end) {
    return std::nullopt;
  }
  const Span after{left.source, left.end, node.span.end};
  const std::string_view rest = trim(after.text());
  const auto* found = std::ranges::find(kForeignSigns, rest.substr(0, 2), &ForeignSign::sign);
  // Written tightly, as in `L = A:=(B C)`, a quotation may well be meant.
  const bool is_useless = is_dropped && node.kind != Kind::Assign;
  if (found == kForeignSigns.end() || rest.size() < 3 || (!is_blank(rest[2]) && !is_useless)) {
    return std::nullopt;
  }
  const auto begin = after.begin + static_cast<std::uint32_t>(rest.data() - after.text().data());
  const Span sign{left.source, begin, begin + 2};
  const std::string meant = found->repeats_left
                                ? fmt::format("= {} {}", left.text(), found->replacement)
                                : std::string(found->replacement);
  return Diagnostic{.severity = Severity::Warning,
                    .span = sign,
                    .message = fmt::format("in BALM '{}' is '{}' followed by a quotation; {}",
                                           found->sign, found->sign[0], found->advice),
                    .fixes = {{fmt::format("Change '{}' to '{}'", found->sign, meant),
                               {{sign, (begin == left.end ? " " : "") + meant}}}}};
}

void add_habit_hints(const Source& source, Diagnostics& diagnostics) {
  analysis::add_hints(kHabits, source, diagnostics);
}

std::span<const cdc::ForeignName> foreign_names() {
  return kForeignNames;
}

}  // namespace polysetl::balm
