#include "dialects/little/resolve/front_end.hpp"

#include <array>

#include "balm/page_furniture.hpp"
#include "core/analysis/hints.hpp"
#include "core/analysis/slips.hpp"
#include "dialects/little/resolve/resolver.hpp"
#include "dialects/little/syntax/reading.hpp"

namespace polysetl::little {
namespace {

constexpr std::string_view kComparisonAdvice =
    "comparisons are written .EQ., .NE., .LT., .LE., .GT. and .GE.";

/// The habits of other languages. The first row that matches an error is the one that counts.
constexpr auto kHabits = std::to_array<analysis::Hint>({
    {R"((^\s*|;\s*)(?:--|//|#|\$|!)\s+(.*?)\s*$)", "a comment is written /* like this */",
     R"(\1/* \2 */)"},
    {":=", "assignment is written =", "="},
    {R"(\s*==\s*)", kComparisonAdvice, " .EQ. "},
    {R"(\s*(?:<>|!=|/=)\s*)", kComparisonAdvice, " .NE. "},
    {R"(\s*>=\s*)", kComparisonAdvice, " .GE. "},
    {R"(\s*<=\s*)", kComparisonAdvice, " .LE. "},
    {R"(\s*>\s*)", kComparisonAdvice, " .GT. "},
    {R"(\s*<\s*)", kComparisonAdvice, " .LT. "},
    {R"re("([^"']*)")re", "a string is written in single quotes", R"('\1')"},
    {R"(\[([^\[\]]*)\])", "a subscript is written A(I)", R"((\1))"},
    {R"(^(\s*)(\w+)\s*:)", "a label is written between slashes", R"(\1/\2/)"},
    {R"(\bPRINT\b)", "output is written with CALL SHOWINT(N), SHOWSTR('TEXT') or SHOWOBJ(ROOT)"},
});

}  // namespace

ResolvedDeck take_deck(std::span<const Source* const> sources, Purpose purpose,
                       SourceStore& library, Tree& tree, analysis::Analysis& table,
                       Diagnostics& diagnostics) {
  Reader reader(library, tree, diagnostics);
  Nodes items;
  for (const Source* source : sources) {
    const Nodes more = reader.read_deck(*source);
    items.insert(items.end(), more.begin(), more.end());
    analysis::add_hints(kHabits, *source, diagnostics);
    cdc::explain_page_furniture(*source, diagnostics);
  }
  const cdc::Damage damage(diagnostics);
  Resolution names = Resolver(damage, diagnostics).run(reader.read_library_routines(), items);
  if (purpose == Purpose::Run || purpose == Purpose::Check) {
    // A name that could not be resolved is missing from the table, as is one that was not parsed.
    if (diagnostics.has_errors()) {
      table.mark_partial();
    }
    analysis::Recorder recorder(table, tree.macros);
    tabulate(items, names, reader.closing_names(), recorder);
    analysis::warn_of_slips(table, sources, nullptr, diagnostics);
  }
  return {std::move(items), std::move(names)};
}

}  // namespace polysetl::little
