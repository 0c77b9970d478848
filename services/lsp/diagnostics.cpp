#include <fmt/core.h>

#include <algorithm>

#include "services/lsp/features.hpp"
#include "services/mend/reports.hpp"

namespace polysetl::lsp {
namespace {

/// An error in a file that this one uses would stop it from running, so it is shown here too.
bool is_shown(const Diagnostic& diagnostic, const Source& source) {
  return diagnostic.span.source == &source || diagnostic.span.source == nullptr ||
         diagnostic.severity == Severity::Error;
}

/// What has no place in the document is shown at its start.
Span shown_span(const Diagnostic& diagnostic, const Source& source) {
  return diagnostic.span.source == &source ? diagnostic.span : Span{&source, 0, 0};
}

Json describe_diagnostic(Query& query, const Diagnostic& diagnostic) {
  constexpr int kError = 1;
  constexpr int kWarning = 2;
  std::string message = diagnostic.message;
  std::vector<Note> notes = diagnostic.notes;
  if (diagnostic.span.source != &query.source() && diagnostic.span.source != nullptr) {
    notes.insert(notes.begin(), {"the error is here", diagnostic.span});
    message = fmt::format("in {}: {}",
                          std::filesystem::path(diagnostic.span.source->name()).filename().string(),
                          message);
  }
  Json related = Json::array();
  for (const Note& note : notes) {
    if (note.span.source == nullptr) {
      message += '\n' + note.message;
    } else if (query.abilities.shows_related_places && query.locator.can_locate(note.span)) {
      related.push_back(
          {{"location", query.locator.location(note.span)}, {"message", note.message}});
    } else {
      message += fmt::format("\n{}: {}", location_of(note.span), note.message);
    }
  }
  Json json = {{"range", query.locator.range(shown_span(diagnostic, query.source()))},
               {"severity", diagnostic.severity == Severity::Error ? kError : kWarning},
               {"source", "polysetl"},
               {"message", message}};
  if (!related.empty()) {
    json["relatedInformation"] = std::move(related);
  }
  return json;
}

/// A missing semicolon has no width, so the cursor need only be on the right line.
bool shares_line(Span first, Span second) {
  const Source& source = *first.source;
  return source.line_number(first.begin) <= source.line_number(second.end) &&
         source.line_number(second.begin) <= source.line_number(first.end);
}

/// Whether two fixes would leave the same text.
bool have_same_effect(const Fix& first, const Fix& second) {
  const auto result_of = [](const Edit& edit) {
    return std::string(edit.span.source->text())
        .replace(edit.span.begin, edit.span.end - edit.span.begin, edit.text);
  };
  return first.edits.size() == 1 && second.edits.size() == 1 &&
         result_of(first.edits[0]) == result_of(second.edits[0]);
}

/// What `polysetl mend` would change or propose on the lines of the selection. An editor asks
/// whenever the cursor moves, so only those lines are searched, and briefly.
std::vector<Fix> mendings_at(Query& query, Span selection) {
  constexpr std::size_t kChecks = 60;
  const Source& source = query.source();
  const std::string_view text = source.text();
  const mend::Effort effort{
      .checks = kChecks,
      .begin = static_cast<std::uint32_t>(text.substr(0, selection.begin).rfind('\n') + 1),
      .end = static_cast<std::uint32_t>(std::min(text.find('\n', selection.end), text.size()))};
  mend::Mending mending =
      mend::mend(source, *query.check->dialect, query.project.options().settings, effort);
  for (const mend::Doubt& doubt : mending.doubts) {
    mending.changes.insert(mending.changes.end(), doubt.readings.begin(), doubt.readings.end());
  }
  std::vector<Fix> fixes;
  for (const mend::Change& change : mending.changes) {
    if (change.begin <= effort.end && change.end > effort.begin) {
      fixes.push_back({fmt::format("Mend {}: {}", mend::describe(change, source), change.reason),
                       {{{&source, change.begin, change.end}, change.text}}});
    }
  }
  return fixes;
}

constexpr std::string_view kQuickFix = "quickfix";

/// The diagnostic that it mends may be null.
Json action_for(Query& query, const Fix& fix, const Diagnostic* diagnostic) {
  Json action = {{"title", fix.title}};
  if (query.abilities.fix_form == FixForm::Command) {
    action["command"] = kApplyFix;
    action["arguments"].push_back(query.locator.changes(fix.edits));
    return action;
  }
  action["kind"] = kQuickFix;
  if (diagnostic != nullptr) {
    action["diagnostics"].push_back(describe_diagnostic(query, *diagnostic));
  }
  action["edit"] = query.locator.changes(fix.edits);
  if (query.abilities.marks_preferred_fixes) {
    action["isPreferred"] = diagnostic != nullptr && &fix == &diagnostic->fixes.front();
  }
  return action;
}

}  // namespace

Json diagnostics(Query& query) {
  Json list = Json::array();
  for (const Diagnostic& diagnostic : query.check->diagnostics) {
    if (is_shown(diagnostic, query.source())) {
      list.push_back(describe_diagnostic(query, diagnostic));
    }
  }
  return list;
}

Json code_action(Query& query, const Json& params) {
  const Span selection = query.span_of(params.at("range"));
  Json actions = Json::array();
  const auto kinds = params.value("/context/only"_json_pointer, std::vector<std::string>());
  if (query.abilities.fix_form == FixForm::None ||
      (!kinds.empty() && std::ranges::count(kinds, kQuickFix) == 0)) {
    return actions;
  }
  std::vector<Fix> mendings =
      query.check->diagnostics.empty() ? std::vector<Fix>() : mendings_at(query, selection);
  for (const Diagnostic& diagnostic : query.check->diagnostics) {
    if (diagnostic.span.source != &query.source() || !shares_line(diagnostic.span, selection)) {
      continue;
    }
    for (const Fix& fix : diagnostic.fixes) {
      actions.push_back(action_for(query, fix, &diagnostic));
      std::erase_if(mendings, [&](const Fix& mending) { return have_same_effect(mending, fix); });
    }
  }
  for (const Fix& mending : mendings) {
    actions.push_back(action_for(query, mending, nullptr));
  }
  return actions;
}

}  // namespace polysetl::lsp
