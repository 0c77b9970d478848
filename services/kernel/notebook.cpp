#include "services/kernel/notebook.hpp"

#include <fmt/core.h>

#include "core/source/text.hpp"
#include "driver/dialects.hpp"
#include "services/compare/comparison.hpp"
#include "services/help/help.hpp"
#include "services/help/reference.hpp"
#include "services/help/storage_lesson.hpp"
#include "services/kernel/graph.hpp"
#include "services/sandbox/isolated_run.hpp"

namespace polysetl::kernel {
namespace {

constexpr std::string_view kOverview = R"(A cell is in SETL2, unless its first line says otherwise.

- `%%{}` choose the dialect of the cell. Each dialect keeps its own definitions.
- `%%graph` draws the relation that the cell yields. A dialect's name may follow it.
- `%%compare` runs programs side by side. Name their files after it, or start each with a line such as `%%setlb`. Lines after `%%input` are their input.
- `%%srtl` shows the 60-bit words of the SETLB value on each line.
- `%%help NAME` explains a name, as Shift-Tab does. Tab completes one.
)";

Display compare_sections(const Cell& cell, Compilation compilation) {
  constexpr std::size_t kTextWidth = 100;
  const driver::RunOptions options{.timeout = comparing::kComparingSeconds,
                                   .compilation = compilation};
  std::vector<report::Job> jobs;
  for (const std::string& file : cell.files) {
    jobs.push_back({options, {{file, compat::read_bytes(file)}}});
  }
  for (const auto& [dialect, code] : cell.sections) {
    jobs.push_back({options, {{upper_case(dialect->name()), std::string(code)}}});
    jobs.back().options.dialect = dialect->name();
  }
  if (jobs.size() < 2) {
    throw SourceError(
        "%%compare needs two programs or more; name their files after it, or start each with a "
        "line such as %%setlb");
  }
  const comparing::Comparison comparison = comparing::compare_programs(
      jobs, [&](report::Deadline /*deadline*/) { return std::string_view(cell.input); },
      sandbox::isolated_runner());
  return {{"text/html", report_as_fragment(comparison, options.settings)},
          {"text/plain", report_as_text(comparison, kTextWidth)}};
}

/// The dialect of the code at the end of `text`, which may be unfinished in any way.
const Dialect& dialect_at_end_of(std::string_view text) {
  try {
    // A comparison drops an empty section, so this gives it something to keep.
    const Cell cell = parse_cell(std::string(text) + "\n;");
    return cell.sections.empty() ? driver::default_dialect() : *cell.sections.back().dialect;
  } catch (const SourceError&) {
    return driver::default_dialect();
  }
}

Display as_markdown(const std::string& text) {
  return text.empty() ? Display() : Display{{"text/markdown", text}, {"text/plain", text}};
}

}  // namespace

CellFailure::CellFailure(std::span<const Diagnostic> diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) {
    if (message_.empty() && diagnostic.severity == Severity::Error) {
      message_ = diagnostic.message;
    }
    report_ += render(diagnostic, true);
  }
}

void Notebook::CellOutput::write(std::string_view text) {
  if (const std::optional<Echo> earlier = take_echo()) {
    file_.write(earlier->text + '\n');
  }
  file_.write(text);
  file_.flush();
}

void Notebook::CellOutput::echo(const Value& value, const std::string& text) {
  write("");
  echo_ = {value, text};
}

std::string Notebook::describe_word(const Dialect& dialect, std::string_view word) {
  const prompt::Glossary::Origin* origin = session_.glossary_for(dialect).origin_of(word);
  return origin != nullptr ? fmt::format("From {}:\n\n    {}", origin->source, origin->line)
                           : help::markdown_help(dialect, word);
}

/// A dialect that has no prompt takes the code as a whole program, and keeps nothing.
void Notebook::execute(const Dialect& dialect, const std::string& name, const std::string& code) {
  driver::RunOptions options = session_.options();
  options.dialect = dialect.name();
  options.settings.purpose = Purpose::Run;
  std::optional<driver::Execution> own;
  driver::Execution& execution = dialect.is_interactive()
                                     ? session_.execution_for(dialect)
                                     : own.emplace(std::move(options), input_, output_);
  const Source source = compat::decode_source(name, code);
  const std::vector<Diagnostic> found = execution.load({source});
  if (!execution.can_run()) {
    throw CellFailure(found);
  }
  for (const Diagnostic& warning : found) {
    platform::write_all(platform::kStandardError, render(warning));
  }
  session_.glossary_for(dialect).add(source);
  // Ending the process would lose every definition, so a long operation is waited for.
  if (const driver::Outcome outcome = execution.run(); !outcome.errors.empty()) {
    throw CellFailure(outcome.errors);
  }
}

Value Notebook::evaluate(const Dialect& dialect, const std::string& name, const std::string& code) {
  execute(dialect, name, code);
  std::optional<CellOutput::Echo> result = output_.take_echo();
  if (!result) {
    throw SourceError("there is no value to show; end with an expression that has one");
  }
  return std::move(result->value);
}

Display Notebook::show_storage(const Cell::Section& section, const std::string& name) {
  std::vector<help::NamedValue> values;
  std::string lines_before;
  for (const std::string_view line : lines_of(section.code)) {
    if (!trim(line).empty()) {
      values.push_back({std::string(trim(line)),
                        evaluate(*section.dialect, name, lines_before + std::string(line))});
    }
    lines_before += '\n';
  }
  if (values.empty() || section.dialect->name() != "setlb") {
    throw SourceError("%%srtl takes a SETLB value on each line, such as <1, 2>");
  }
  driver::Execution& execution = session_.execution_for(*section.dialect);
  return {{"text/plain", help::storage_as_text(help::storage_of(
                             execution.interpreter(), execution.program(), values, false))}};
}

Display Notebook::show_help(const Dialect& dialect, std::string_view word) {
  if (word.empty()) {
    return as_markdown(fmt::format(kOverview, join(driver::dialect_names(), "`, `%%")));
  }
  const std::string help = describe_word(dialect, word);
  return help.empty() ? Display{{"text/plain", help::help_on(word, &dialect)}} : as_markdown(help);
}

Display Notebook::perform(const Cell& cell, const std::string& name) {
  if (cell.action == Cell::Action::Compare) {
    return compare_sections(cell, session_.options().compilation);
  }
  const Cell::Section& section = cell.sections.front();
  switch (cell.action) {
    case Cell::Action::ShowStorage:
      return show_storage(section, name);
    case Cell::Action::Help:
      return show_help(*section.dialect, trim(section.code));
    case Cell::Action::DrawGraph: {
      const std::string dot =
          graph_as_dot(help::graph_of(evaluate(*section.dialect, name, section.code)));
      return {{"image/svg+xml", dot_as_svg(dot)}, {"text/plain", dot}};
    }
    default:
      execute(*section.dialect, name, section.code);
      const std::optional<CellOutput::Echo> result = output_.take_echo();
      return result ? Display{{"text/plain", result->text}} : Display();
  }
}

Display Notebook::run(std::string_view text, int number, const LineSupply& ask_for_line) {
  // What an earlier cell left unread is dropped, so that each cell asks for its own input.
  input_ = Input::supplied([&, has_ended = false]() mutable -> std::string_view {
    const std::optional<std::string> line = has_ended ? std::nullopt : ask_for_line();
    has_ended = !line;
    return typed_line_ = line ? *line + '\n' : "";
  });
  const auto failure = [&](std::string message) {
    output_.write("");
    return CellFailure(std::array{Diagnostic{Severity::Error, {}, std::move(message)}});
  };
  try {
    return perform(parse_cell(text), fmt::format("In [{}]", number));
  } catch (const CellFailure&) {
    output_.write("");
    throw;
  } catch (const driver::Interrupted&) {
    throw failure(describe(Interruption::User));
  } catch (const std::bad_alloc& refusal) {
    throw failure(out_of_memory_message(refusal, 0));
  } catch (const std::exception& error) {
    throw failure(error.what());
  }
}

prompt::Completions Notebook::complete(std::string_view text, std::size_t cursor) {
  const std::string_view before = text.substr(0, cursor);
  const std::size_t start = prompt::start_of_word(text, cursor);
  if (text.substr(0, start).ends_with("%%")) {
    return prompt::complete_among(before, start, magic_words());
  }
  return {start,
          session_.glossary_for(dialect_at_end_of(before)).completions(before.substr(start))};
}

Display Notebook::inspect(std::string_view text, std::size_t cursor) {
  // Help is often asked for just after the bracket that starts the arguments.
  cursor -= text.substr(0, cursor).ends_with('(') &&
                    (cursor == text.size() || !is_name_character(text[cursor]))
                ? 1
                : 0;
  const std::size_t start = prompt::start_of_word(text, cursor);
  while (cursor < text.size() && is_name_character(text[cursor])) {
    ++cursor;
  }
  const Dialect& dialect = dialect_at_end_of(text.substr(0, cursor));
  return text.substr(0, start).ends_with("%%")
             ? show_help(dialect, "")
             : as_markdown(describe_word(dialect, text.substr(start, cursor - start)));
}

bool Notebook::is_complete(std::string_view text) {
  try {
    const Cell cell = parse_cell(text);
    if (cell.action == Cell::Action::Compare || !cell.sections.front().dialect->is_interactive()) {
      // Only an empty line can show that no more is coming.
      return text.ends_with('\n');
    }
    const auto& [dialect, code] = cell.sections.front();
    if (trim(code).empty()) {
      return trim(text).empty() || cell.action == Cell::Action::Help;
    }
    return session_.execution_for(*dialect).program().is_complete(Source("entry", code));
  } catch (const SourceError&) {
    return true;
  }
}

}  // namespace polysetl::kernel
