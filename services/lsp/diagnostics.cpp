#include <fmt/core.h>

#include "services/lsp/features.hpp"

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
  constexpr std::string_view kKind = "quickfix";
  const Span selection = query.span_of(params.at("range"));
  Json actions = Json::array();
  const auto kinds = params.value("/context/only"_json_pointer, std::vector<std::string>());
  if (query.abilities.fix_form == FixForm::None ||
      (!kinds.empty() && std::ranges::count(kinds, kKind) == 0)) {
    return actions;
  }
  for (const Diagnostic& diagnostic : query.check->diagnostics) {
    if (diagnostic.span.source != &query.source() || !shares_line(diagnostic.span, selection)) {
      continue;
    }
    for (const Fix& fix : diagnostic.fixes) {
      Json& action = actions.emplace_back(Json{{"title", fix.title}});
      if (query.abilities.fix_form == FixForm::Command) {
        action["command"] = kApplyFix;
        action["arguments"].push_back(query.locator.changes(fix.edits));
        continue;
      }
      action["kind"] = kKind;
      action["diagnostics"].push_back(describe_diagnostic(query, diagnostic));
      action["edit"] = query.locator.changes(fix.edits);
      if (query.abilities.marks_preferred_fixes) {
        action["isPreferred"] = &fix == &diagnostic.fixes.front();
      }
    }
  }
  return actions;
}

}  // namespace polysetl::lsp
