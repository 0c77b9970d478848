#include <array>

#include "dialects/common/syntax/hints.hpp"
#include "dialects/setl2/syntax/parser.hpp"

namespace polysetl::setl2 {

void add_hints(const Source& source, Diagnostics& diagnostics) {
  static constexpr auto kHabits = std::to_array<analysis::Hint>({
      {R"(\$(.*))", "a comment starts with --", R"(--\1)"},
      {R"('([^'"]*)''([^'"]*)')", "", R"("\1'\2")"},
      {R"re('([^'"]*)"([^'"]*)"([^'"]*)')re", "", R"("\1\\"\2\\"\3")"},
      {R"('([^'"]*)')", "", R"("\1")"},
      {R"((^|[^\w.)\]])\.(\d))", "a real has a digit on each side of its point", R"(\10.\2)"},
      {R"(\b(\d+)(e[-+]?\d+))", "", R"(\1.0\2)"},
      {R"(\b(\d+#\w+))", "", R"(\1#)"},
      {R"(<<(.*?)>>)", "a set is written between braces", R"({\1})"},
      {R"(\(/(.*?)/\))", "a tuple is written between brackets", R"([\1])"},
      {R"(\(\s*\.\.)", "a slice names its first position", "(1 .."},
      {R"(\(\s*(?:for|forall)(\s+[^;()]*(?:\([^;()]*\)[^;()]*)*)\))",
       "a loop is written: for x in s loop ... end loop;", R"(for\1 loop)"},
      {R"(\(\s*((?:while|until)\b[^;()]*(?:\([^;()]*\)[^;()]*)*)\))",
       "a loop is written: while c loop ... end loop;", R"(\1 loop)"},
      {R"(\bloop\s+((?:for|while|until)\b.*?)\s+do\b)",
       "the word 'loop' comes after the header, in place of 'do'", R"(\1 loop)"},
      {R"(\bnotexists\b(\s+\w+))", "'not exists' is two words", R"(not exists\1)"},
      {R"(\bcase\b.*\bof\b)", "each branch of a case is written: when 1 => ...;"},
      {R"(\b(abs|ceil|char|even|fix|float|floor|odd|sqrt|str|type|unstr|is_\w+)\s+(\w+))",
       "the arguments of a call go in parentheses", R"(\1(\2))"},
      {R"((\s)rem(\s))", "the remainder is written with 'mod', which is never negative",
       R"(\1mod\2)"},
      {R"(^(\s*)init(\s+\w+))", "'var' gives a variable its first value", R"(\1var\2)"},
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
  common::add_hints(
      kHabits, "there is no preprocessor; 'use' brings in a package, and 'const' names a value",
      source, diagnostics);
}

}  // namespace polysetl::setl2
