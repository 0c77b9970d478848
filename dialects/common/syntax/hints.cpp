#include "dialects/common/syntax/hints.hpp"

#include <array>
#include <vector>

namespace polysetl::common {
namespace {

using analysis::Hint;

/// These come before the other habits, since a comment may hold any text at all.
constexpr auto kCommentHabits = std::to_array<Hint>({
    {R"(((?:^|;|\bthen|\belse|\bloop)\s*)(?:#+(\s.*|\w+\s+\w.*|$)|//(.*)))",
     "a comment starts with --", R"(\1--\2\3)"},
    {R"(/\*(.*?)\s*\*/\s*$)", "a comment starts with --, and runs to the end of its line",
     R"(--\1)"},
    {R"(/\*.*)", "a comment starts with --, and runs to the end of its line"},
});

// In both dialects these words are operators or keywords, and other languages leave them free.
#define POLYSETL_TEMPTING_WORDS                                                                   \
  "(arb|case|domain|end|exists|from|less|max|min|mod|pow|program|range|rd|stop|subset|until|var|" \
  "with)"

constexpr auto kSharedHabits = std::to_array<Hint>({
    // Statements.
    {R"(\b(?:elsif|elif)\b(.*))", "a further branch starts with 'elseif'", R"(elseif\1)"},
    {R"(^(\s*(?:if|elseif)\b.*?)\s*:\s*$)",
     "a condition is followed by 'then', and the statement ends with 'end if;'", R"(\1 then)"},
    {R"(^(\s*(?:for|while)\b.*?)\s*:\s*$)",
     "the body of a loop starts with 'loop', and ends with 'end loop;'", R"(\1 loop)"},
    {R"(\belse\s*:)", "no colon follows 'else'", "else"},
    {R"(\bfor\s*\(.*;.*;.*)", "a counting loop is written: for i in [1..n] loop"},
    {R"(\b(?:if|while|for)\b.*\)\s*\{.*)",
     "braces make a set; write 'if ... then ... end if;' or 'while ... loop ... end loop;'"},
    {R"(\bfor\s+(\w+)\s*:?=\s*(.+?)\s+to\s+(.+?)(?:\s+(?:do|loop)\b|\s*$))",
     R"(a counting loop is written: for \1 in [\2..\3] loop)", R"(for \1 in [\2..\3] loop)"},
    {R"(\bin\s+range\s*\([^()]*,[^()]*\))",
     "the integers from a to b are written [a..b], which includes b"},
    {R"(\bin\s+([^\[\]{}|,;:]+?)\s*\.\.\s*([^\[\]{}|,;]+?)(\s+(?:loop|do)\b|\s*[|,}\];]|\s*$))",
     R"(a range needs brackets: [\1..\2])", R"(in [\1..\2]\3)"},
    {R"(^(\s*)(?:def|function|func|sub)(\s+\w+\s*\([^()]*\))(?:\s*[:;])?)",
     "a procedure is written: procedure name(a, b); ... end name;", R"(\1procedure\2;)"},
    {R"(^(\s*)import(\s+\w+))", "a package is brought in with 'use'", R"(\1use\2)"},
    {R"(\b(n?print)\s+([\w"'#][^;]*?)\s*;)", "the arguments of a call go in parentheses",
     R"(\1(\2);)"},
    {R"(\b(var\s+\w+\s*)=)", "a first value follows ':='", R"(\1:=)"},
    {R"(\b(\w+)\s*\+\+\s*;)", R"(to add one, write \1 +:= 1)", R"(\1 +:= 1;)"},

    // Formers.
    {R"(([{\[][^{}\[\]|:]+?)\s+for\s+([^{}|:]+?\s+in\s+[^|:]+?)\s+if\b)",
     "a former is written {expression : x in s | condition}", R"(\1 : \2 |)"},
    {R"(([{\[][^{}\[\]|:]+?)\s+for\s+([^{}|:]+?\s+in\b))",
     "a former is written {expression : x in s}", R"(\1 : \2)"},
    {R"(([{\[](?:[^{}\[\]|:]|\[[^\[\]|:]*\])+?)\s*\|\s*((?:\w+|\[[^\[\]]*\])\s+in\b))",
     "a ':' comes before the iterator, and '|' before a condition: {x : x in s | x > 0}",
     R"(\1 : \2)"},

    // Subscripts and operators.
    {R"([\w)\]]\[[^\[\]]*:[^\[\]]*\])", "a slice is written t(i..j), and counts from 1"},
    {R"(([\w)\]])\[([^\[\]]+)\])", "a subscript goes in parentheses, and counts from 1",
     R"(\1(\2))"},
    {R"(\b(max|min|mod)\s*\(\s*([\w.]+)\s*,\s*([\w.]+)\s*\))",
     R"('\1' stands between its operands: \2 \1 \3)", R"((\2 \1 \3))"},
    {R"(\b(max|min)\s*\(((?:[^()]|\([^()]*\))+,(?:[^()]|\([^()]*\))+)\))",
     R"('\1' stands between two operands, or before a slash and a tuple: \1/[\2])", R"(\1/[\2])"},
    {R"(\b(max|min)\s*\()", R"(the \1 of a set or tuple s is written \1/s)", R"(\1/()"},
    {R"(\s*%=\s*)", "the remainder is written with 'mod'", " mod:= "},
    {R"(\s*%\s*)", "the remainder is written with 'mod'", " mod "},
    {R"(([\w)]\s*)\^)", "a power is written with **", R"(\1**)"},
    {"==", "", "="},
    {"!=", "'not equal' is written /=", "/="},
    {"<>", "'not equal' is written /=", "/="},
    {R"(\s*&&\s*)", "'and' joins two conditions", " and "},
    {R"(\s*\|\|\s*)", "'or' joins two conditions, and + joins two strings", " or "},
    {R"(!\s*([\w(]))", "'not' reverses a condition", R"(not \1)"},
    {R"(\bnot\s+in\b)", "'notin' is one word", "notin"},

    // Reserved words.
    {R"(((?:^|[;(,]|\bthen|\belse|\bloop|\bfor)\s*))" POLYSETL_TEMPTING_WORDS
     R"((\s*(?:[-+*]?:=|[,)]|\bin\b)))",
     R"('\2' is a reserved word, so a variable needs another name)", R"(\1my_\2\3)"},
    {R"((\breturn\s+))" POLYSETL_TEMPTING_WORDS R"((\s*;))",
     R"('\2' is a reserved word, so a variable needs another name)", R"(\1my_\2\3)"},
    {R"((\b(?:var|const|procedure)\s+))" POLYSETL_TEMPTING_WORDS R"(\b)", "", R"(\1my_\2)"},
});

#undef POLYSETL_TEMPTING_WORDS

}  // namespace

void add_hints(std::span<const analysis::Hint> own, std::string_view directive_advice,
               const Source& source, Diagnostics& diagnostics) {
  if (!diagnostics.has_errors()) {
    return;
  }
  // A directive would otherwise be taken for a comment that starts with `#`.
  std::vector<Hint> hints = {
      {R"(^\s*#(?:include|define|undef|if|ifdef|ifndef|elif|error)\b.*)", directive_advice}};
  hints.insert(hints.end(), kCommentHabits.begin(), kCommentHabits.end());
  hints.insert(hints.end(), own.begin(), own.end());
  hints.insert(hints.end(), kSharedHabits.begin(), kSharedHabits.end());
  analysis::add_hints(hints, source, diagnostics);
}

}  // namespace polysetl::common
