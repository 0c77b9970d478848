#include <array>

#include "dialects/common/syntax/hints.hpp"
#include "dialects/setl/syntax/parser.hpp"

namespace polysetl::setl {

void add_hints(const Source& source, Diagnostics& diagnostics) {
  static constexpr auto kHabits = std::to_array<analysis::Hint>({
      {R"(\bbreak\s*;)", "'quit' leaves a loop", "quit;"},
      {R"(\b(?:println|writeln)\b)", "print writes a line", "print"},
      {R"(\blen\s*\(([^(),]+)\))", R"(the length of \1 is written #\1)", R"(#(\1))"},
      {R"(^(\s*)((?:for\b[^:=]*|while\b.*)\s)do\b)",
       "a loop is written 'loop for ... do' or 'for ... loop', and ends with 'end loop;'",
       R"(\1\2loop)"},
      {R"(\blambda\b)", "SETL has no lambda; 'routine f' is the procedure f as a value"},
      {R"(^(\s*)(do|expr|init|of|op|pass|quit|step|term)(\s*:=))",
       R"('\2' is a reserved word, so a variable needs another name)", R"(\1my_\2\3)"},
  });
  common::add_hints(kHabits, "", source, diagnostics);
}

}  // namespace polysetl::setl
