#include <fmt/core.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "compat/source_files.hpp"
#include "core/analysis/slips.hpp"
#include "core/analysis/workspace.hpp"
#include "core/source/text.hpp"
#include "dialects/setl/setl.hpp"
#include "dialects/setl2/setl2.hpp"

namespace polysetl::testing {
namespace {

using analysis::Slip;

/// A text, with its table and diagnostics.
struct Analysed {
  Analysed(const Dialect& dialect, std::string text, const Settings& settings = {},
           std::string name = "test")
      : source(std::move(name), std::move(text)) {
    Diagnostics diagnostics;
    const Source* sources = &source;
    table = dialect.analyse({&sources, 1}, settings, diagnostics);
    found = diagnostics.take();
  }

  /// The definition of the name at the start of the first `context` in the text.
  [[nodiscard]] const analysis::Definition& definition_at(std::string_view context) const {
    const analysis::Use* use = table.use_at(source, source.text().find(context));
    if (use == nullptr) {
      throw std::logic_error(fmt::format("no name is at '{}'", context));
    }
    return *use->definition;
  }

  /// The line and role of each use of that name, as in "2w 3r".
  [[nodiscard]] std::string uses_at(std::string_view context) const {
    std::vector<std::string> uses;
    for (const analysis::Use& use : table.uses_of(definition_at(context))) {
      uses.push_back(fmt::format("{}{}", use.span.source->line_number(use.span.begin),
                                 "drwucm"[static_cast<int>(use.role)]));
    }
    return join(uses, " ");
  }

  /// The text after the first fix that is offered.
  [[nodiscard]] std::string fixed() const {
    std::string text(source.text());
    for (const Diagnostic& diagnostic : found) {
      if (!diagnostic.fixes.empty()) {
        const Edit& edit = diagnostic.fixes.front().edits.front();
        return text.replace(edit.span.begin, edit.span.end - edit.span.begin, edit.text);
      }
    }
    return text;
  }

  Source source;
  analysis::Analysis table;
  std::vector<Diagnostic> found;
};

using Rewrites = std::initializer_list<std::pair<std::string_view, std::string_view>>;

void expect_fixes(const Dialect& dialect, Rewrites rewrites) {
  for (const auto& [habit, mended] : rewrites) {
    const auto program = [](std::string_view code) {
      return fmt::format("x := 1; s := {{1}}; t := [1];\n{}\nprint(x, s, t);\n", code);
    };
    EXPECT_EQ(Analysed(dialect, program(habit)).fixed(), program(mended));
    for (const Diagnostic& left : Analysed(dialect, program(mended)).found) {
      ADD_FAILURE() << render(left);
    }
  }
}

TEST(Slips, AreToldFromNamesThatDifferOnPurpose) {
  for (const auto& [written, meant] : Rewrites{{"C0UNT", "COUNT"},
                                               {"l1st", "list"},
                                               {"tota1", "total"},
                                               {"nuZZ", "null"},
                                               {"surn", "sum"}}) {
    EXPECT_EQ(analysis::slip_between(written, meant), Slip::Scanning) << written;
  }
  for (const auto& [written, meant] :
       Rewrites{{"cuont", "count"}, {"totl", "total"}, {"indexx", "index"}, {"sun", "sum"}}) {
    EXPECT_EQ(analysis::slip_between(written, meant), Slip::Typing) << written;
  }
  for (const auto& [written, meant] :
       Rewrites{{"i", "l"}, {"dx", "dy"}, {"part1", "part2"}, {"Sum", "sum"}, {"left", "right"}}) {
    EXPECT_EQ(analysis::slip_between(written, meant), Slip::None) << written;
  }
}

TEST(Hints, MendTheHabitsThatAreWrongInBothDialects) {
  for (const Dialect* dialect : {&setl2::dialect(), &setl::dialect()}) {
    SCOPED_TRACE(dialect->name());
    expect_fixes(
        *dialect,
        {
            {"if x > 1 then x := 2; elsif x > 0 then x := 3; end if;",
             "if x > 1 then x := 2; elseif x > 0 then x := 3; end if;"},
            {"if x > 1 then x := 2; endif;", "if x > 1 then x := 2; end if;"},
            {"if x > 1:\nx := 2; end if;", "if x > 1 then\nx := 2; end if;"},
            {"# add one to it", "-- add one to it"},
            {"x := 2; # two", "x := 2; -- two"},
            {"// add one to it", "-- add one to it"},
            {"x := t[1];", "x := t(1);"},
            {"t[x + 1] := 2;", "t(x + 1) := 2;"},
            {"x := x%2;", "x := x mod 2;"},
            {"x := x ^ 2;", "x := x ** 2;"},
            {"x := max(1, 2);", "x := (1 max 2);"},
            {"x := min(x + 1, t(1));", "x := min/[x + 1, t(1)];"},
            {"x := max(s);", "x := max/(s);"},
            {"for i in 1..3 loop print(i); end loop;", "for i in [1..3] loop print(i); end loop;"},
            {"for i := 1 to 3 do\nprint(i); end loop;",
             "for i in [1..3] loop\nprint(i); end loop;"},
            {"while x < 3 do\nx := 3; end loop;", "while x < 3 loop\nx := 3; end loop;"},
            {"s := {y | y in s};", "s := {y : y in s};"},
            {"t := [y * y for y in t if y > 0];", "t := [y * y : y in t | y > 0];"},
            {"range := 5;", "my_range := 5;"},
            {"print(x == 1);", "print(x = 1);"},
            {"print(x <> 1);", "print(x /= 1);"},
            {"print(x = 1 && x = 2);", "print(x = 1 and x = 2);"},
            {"print(x not in s);", "print(x notin s);"},
            {"print x;", "print(x);"},
            {"x++;", "x +:= 1;"},
            {"x = 2;", "x := 2;"},
            {"print(len(t));", "print(#(t));"},
            {"print(length(t));", "print(#(t));"},
            {"x := None;", "x := om;"},
        });
  }
}

TEST(Hints, MendTheHabitsThatAreWrongInSetl2) {
  expect_fixes(setl2::dialect(),
               {
                   {"print('a');", R"(print("a");)"},
                   {"print(x != 1);", "print(x /= 1);"},
                   {"$ note", "-- note"},
                   {"/* note */", "-- note"},
                   {"x := x div 2;", "x := x / 2;"},
                   {"loop break; end loop;", "loop exit; end loop;"},
                   {"for y in s loop x := y; end for;", "for y in s loop x := y; end loop;"},
               });
  EXPECT_EQ(Analysed(setl2::dialect(), "program p;\n  print(sort([1]));\nend;").fixed(),
            "program p;\n  use sorting;\n  print(sort([1]));\nend;");
}

TEST(Names, FollowTheScopesOfSetl2) {
  const Analysed program(setl2::dialect(), R"(program p;
    var total := 0;
    item := 1;
    for item in [1] loop
      total +:= item + twice(item);
    end loop;
    print(item, p.total);
    procedure twice(total);
      return 2 * total;
    end twice;
  end p;)");
  EXPECT_TRUE(program.found.empty());
  EXPECT_EQ(program.uses_at("total := 0"), "2w 5u 7r");
  EXPECT_EQ(program.uses_at("item := 1"), "3w 7r");
  EXPECT_EQ(program.uses_at("item in"), "4w 5r 5r");
  EXPECT_EQ(program.uses_at("total;"), "8d 9r");
  EXPECT_EQ(program.uses_at("twice"), "5c 8d 10m");
  EXPECT_EQ(program.uses_at("p;"), "1d 7m 11m");
  EXPECT_EQ(program.definition_at("twice").detail, "procedure twice(total)");
  EXPECT_TRUE(program.definition_at("print").is_builtin());
}

TEST(Names, FollowTheScopesOfSetl) {
  const Analysed program(setl::dialect(), R"(var total;
    read(item);
    again: total(1) := twice(item);
    goto again;
    proc twice(item);
      return total + item;
    end proc twice;)");
  EXPECT_TRUE(program.found.empty());
  EXPECT_EQ(program.uses_at("total"), "1d 3u 6r");
  EXPECT_EQ(program.uses_at("item"), "2w 3r");
  EXPECT_EQ(program.uses_at("twice"), "3c 5d 7m");
  EXPECT_EQ(program.uses_at("again"), "3d 4m");
}

TEST(Names, AreResolvedAfterSyntaxErrors) {
  for (const Dialect* dialect : {&setl2::dialect(), &setl::dialect()}) {
    SCOPED_TRACE(dialect->name());
    const Analysed statement(*dialect, "count := 1;\nsize := (count + ;\nprint(size, cuont);\n");
    EXPECT_EQ(statement.uses_at("count"), "1w 2m");
    ASSERT_EQ(statement.found.size(), 2U);
    EXPECT_EQ(statement.found[1].span.text(), "cuont");

    const Analysed unclosed(*dialect, "program p;\nprint(f(1));\nprocedure f(n);\nreturn n;\n");
    EXPECT_EQ(unclosed.uses_at("f(1)"), "2c 3d");
    EXPECT_TRUE(unclosed.table.is_partial());
    EXPECT_EQ(unclosed.found.size(), 1U);
  }
}

// An editor meets every prefix of a program as it is typed.
TEST(Names, AreResolvedInEveryPrefixOfAProgram) {
  const std::string text = R"(package k; var v; procedure f(rw a); end k;
    package body k; sel s(1); const c := 2;
      procedure f(rw a); for [i, j] in v | i > c loop a.s := {x : x in j}; end loop; end f;
    end k;
    program p; use k; k.f(w); case w when 1 => w +:= 1; otherwise => stop; end case; end p;)";
  for (const Dialect* dialect : {&setl2::dialect(), &setl::dialect()}) {
    EXPECT_TRUE(Analysed(*dialect, text).found.empty());
    for (std::size_t length = 0; length < text.size(); length += 3) {
      const Analysed prefix(*dialect, text.substr(0, length));
      for (const analysis::Use& use : prefix.table.uses()) {
        EXPECT_EQ(use.span.text(), use.definition->name);
      }
    }
  }
}

TEST(Names, AreFoundInOtherFilesAndInUnsavedBuffers) {
  const std::filesystem::path folder =
      std::filesystem::path(::testing::TempDir()) / fmt::format("polysetl-names-{}", getpid());
  std::filesystem::create_directory(folder);
  const std::filesystem::path package = folder / "shapes.stl";
  std::ofstream(package) << "package shapes; var sides; end shapes;";
  int reads = 0;
  analysis::Workspace workspace([&](const std::filesystem::path& path) {
    ++reads;
    return compat::read_source(path);
  });
  const auto line_of_definition = [&] {
    const Analysed user(setl2::dialect(), "use shapes; print(sides);", {.workspace = &workspace},
                        folder / "user.stl");
    const Span place = user.definition_at("sides").span;
    EXPECT_EQ(place.source->name(), package);
    return place.source->line_number(place.begin);
  };
  EXPECT_EQ(line_of_definition(), 1U);
  EXPECT_EQ(line_of_definition(), 1U);
  EXPECT_EQ(reads, 1);
  workspace.open(package, {package, "package shapes;\n\nvar sides; end shapes;"});
  EXPECT_EQ(line_of_definition(), 3U);
  std::filesystem::remove_all(folder);
}

}  // namespace
}  // namespace polysetl::testing
