#include "services/report/driving.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/analysis/analysis.hpp"
#include "core/source/text.hpp"
#include "dialects/common/resolve/programs.hpp"
#include "dialects/setl/setl.hpp"
#include "dialects/setl/syntax/parser.hpp"
#include "dialects/setl2/setl2.hpp"
#include "dialects/setl2/syntax/parser.hpp"
#include "driver/dialects.hpp"

namespace polysetl::report {
namespace {

using common::Kind;
using common::Node;

bool has_common_tree(const Dialect* dialect) {
  return dialect == &setl::dialect() || dialect == &setl2::dialect();
}

/// One in the very dialect is preferred.
const Source& driver_for(const Dialect& dialect, const std::vector<Source>& drivers) {
  auto found = std::ranges::find(drivers, &dialect, [](const Source& each) {
    return driver::dialect_by_extension(each.name());
  });
  if (found == drivers.end()) {
    found = std::ranges::find_if(
        drivers, [&](const Source& each) { return can_serve(each.name(), dialect); });
  }
  if (found == drivers.end()) {
    std::vector<std::string> names;
    names.reserve(drivers.size());
    for (const Source& each : drivers) {
      names.push_back(upper_case(driver::dialect_by_extension(each.name())->name()));
    }
    throw SourceError(fmt::format("this case calls procedures in {}, but the program is in {}",
                                  join(names, " or "), upper_case(dialect.name())));
  }
  return *found;
}

/// Takes every program out of the parses, and gives the last parse one program in their place. That
/// has the declarations and procedures of them all, and the statements of the driver alone.
void graft(const std::vector<std::shared_ptr<common::Parse>>& parses, const Source& driver,
           bool redefines) {
  const Node* outline = nullptr;
  common::Nodes items;
  for (const std::shared_ptr<common::Parse>& parse : parses) {
    for (const Node* unit : parse->units) {
      if (!common::is_program(*unit)) {
        continue;
      }
      outline = unit;
      for (const Node* item : unit->children) {
        const bool is_statements = item->kind == Kind::Block || item->kind == Kind::Refinement;
        if (is_statements && unit->span.source != &driver) {
          continue;
        }
        if (item->kind == Kind::Use || (redefines && !is_statements)) {
          std::erase_if(items, [&](const Node* earlier) {
            return earlier->kind == item->kind && earlier->text == item->text;
          });
        }
        items.push_back(item);
      }
    }
    std::erase_if(parse->units, [](const Node* unit) { return common::is_program(*unit); });
  }
  if (outline != nullptr) {
    Node joined = *outline;
    joined.children = std::move(items);
    parses.back()->units.push_back(parses.back()->tree.add(std::move(joined)));
  }
}

/// For SETL and SETL2. The driver is the last source.
void choose_grafted_parses(const Dialect& dialect, const std::vector<const Source*>& sources,
                           std::vector<driver::Choice>& choices, bool redefines) {
  std::vector<std::shared_ptr<common::Parse>> parses;
  if (&dialect == &setl::dialect()) {
    const std::shared_ptr<setl::Parse> parse = setl::parse_sources(sources);
    if (parse->lacks_files) {
      throw SourceError("this case calls procedures, so the program may not use #include");
    }
    parses.push_back(parse);
  }
  for (std::size_t index = 0; index < sources.size(); ++index) {
    if (choices[index].dialect == &setl2::dialect()) {
      parses.push_back(setl2::parse_source(*sources[index]));
    }
    if (choices[index].dialect == &dialect) {
      choices[index].parse = parses.back();
    }
  }
  graft(parses, *sources.back(), redefines);
}

/// The parts of the text that define routines, modules, operators and macros.
std::vector<Span> definitions_in(const Source& source, const analysis::Analysis& table) {
  std::vector<Span> extents;
  for (const auto& definition : table.definitions()) {
    const analysis::Kind kind = definition->kind;
    if (definition->extent.source == &source &&
        (kind == analysis::Kind::Procedure || kind == analysis::Kind::Package ||
         kind == analysis::Kind::Macro)) {
      extents.push_back(definition->extent);
    }
  }
  return extents;
}

/// For the dialects of card decks, where a statement ends with a semicolon. Blanks take the place
/// of each statement that neither defines nor declares, so the rest keeps its lines.
Source without_statements(const Source& source, const Dialect& dialect,
                          const analysis::Analysis& table, const Settings& settings) {
  constexpr auto kDeclaringWords =
      std::to_array<std::string_view>({"size", "dims", "data", "declare"});
  std::vector<bool> is_defining(source.text().size() + 1);
  for (const Span extent : definitions_in(source, table)) {
    std::fill(is_defining.begin() + extent.begin, is_defining.begin() + extent.end, true);
  }
  Diagnostics ignored;
  std::string text(source.text());
  bool is_at_start = true;
  bool is_declaring = false;
  bool is_unfinished_definition = false;
  for (const Lexeme& lexeme : dialect.scan(source, settings, ignored)) {
    if (lexeme.kind == Lexeme::Class::Comment) {
      continue;
    }
    const Span span = lexeme.span;
    const bool is_end = span.text() == ";";
    if (is_at_start) {
      is_declaring = lexeme.kind == Lexeme::Class::Keyword &&
                     std::ranges::count(kDeclaringWords, lower_case(span.text())) > 0;
    }
    if (!is_defining[span.begin] && !is_declaring && !(is_end && is_unfinished_definition)) {
      std::replace_if(
          text.begin() + span.begin, text.begin() + span.end, [](char c) { return c != '\n'; },
          ' ');
    }
    is_unfinished_definition = is_defining[span.begin] && !is_end;
    is_at_start = is_end || is_defining[span.begin];
  }
  return {source.name(), std::move(text), source.encoding()};
}

}  // namespace

bool can_serve(std::string_view file_name, const Dialect& dialect) {
  const Dialect* own = driver::dialect_by_extension(file_name);
  return own == &dialect || (has_common_tree(own) && has_common_tree(&dialect));
}

std::vector<Diagnostic> load_with_driver(driver::Execution& execution, std::vector<Source> sources,
                                         const std::vector<Source>& drivers,
                                         const driver::RunOptions& options, bool redefines) {
  SourceStore& store = execution.interpreter().sources();
  std::vector<const Source*> kept;
  kept.reserve(sources.size() + 1);
  for (Source& source : sources) {
    kept.push_back(&store.add(std::move(source)));
  }
  std::vector<driver::Choice> choices = driver::choose_dialects(kept, options.dialect);
  const Dialect& dialect = **std::ranges::find_first_of(driver::all_dialects(), choices, {}, {},
                                                        &driver::Choice::dialect);
  const Source& chosen = store.add(driver_for(dialect, drivers));

  if (!has_common_tree(&dialect)) {
    const Settings& settings = options.settings;
    Diagnostics found;
    const analysis::Analysis table = dialect.analyse(kept, settings, found);
    if (found.has_errors()) {
      // Where its definitions end is unclear, and loading it as it stands will say why.
      return execution.load(kept, choices);
    }
    for (const Source*& source : kept) {
      source = &store.add(without_statements(*source, dialect, table, settings));
    }
  }
  kept.push_back(&chosen);
  choices.push_back({&dialect});
  if (has_common_tree(&dialect)) {
    choose_grafted_parses(dialect, kept, choices, redefines);
  }
  return execution.load(kept, choices);
}

}  // namespace polysetl::report
