#include "dialects/setl2/syntax/hints.hpp"

#include <array>

#include "dialects/common/syntax/hints.hpp"

namespace polysetl::setl2 {

void add_hints(const Source& source, Diagnostics& diagnostics) {
  static constexpr auto kHabits = std::to_array<analysis::Hint>({
      {R"(\$(.*))", "a comment starts with --", R"(--\1)"},
      {R"('([^'"\\]*)')", "", R"("\1")"},
      {R"(\bend\s+(?:for|while|until)\b)", "every loop ends with 'end loop'", "end loop"},
      {R"(\bend\s+(?:procedure|proc|program|package|class)\b)",
       "a procedure or unit ends with 'end;', or with 'end' and its name", "end"},
      {R"(^(\s*)proc(\s+\w+))", "SETL2 spells out 'procedure'", R"(\1procedure\2)"},
      {R"(\b(const\s+\w+\s*)=)", "the value of a constant follows ':='", R"(\1:=)"},
      {R"(\b(break)\s*;)", "'exit' leaves a loop", "exit;"},
      {R"(\blen\s*\(([^(),]+)\))", R"(the length of \1 is written #\1)", R"(#(\1))"},
      {R"((\s)div(\s))", "'/' drops the fraction when it divides two integers", R"(\1/\2)"},
      {R"((\s)(?:st|where)(\s))", "a condition follows '|'", R"(\1|\2)"},
      {R"((\s)do\b)", "the body of a loop starts with 'loop', and ends with 'end loop;'",
       R"(\1loop)"},
      {R"(^(\s*)(body|lambda|self|sel|use|when)(\s*:=))",
       R"('\2' is a reserved word, so a variable needs another name)", R"(\1my_\2\3)"},
  });
  common::add_hints(kHabits, source, diagnostics);
}

}  // namespace polysetl::setl2
