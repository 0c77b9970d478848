#include "services/lsp/protocol.hpp"

#include <re2/re2.h>

#include "core/source/utf8.hpp"

namespace polysetl::lsp {
namespace {

/// An editor that counts in UTF-16 can send half of a surrogate pair, which UTF-8 cannot hold.
std::string without_lone_surrogates(const std::string& json) {
  static const RE2 escape(
      R"((?i)([^\\]*)(?:(\\ud[89ab]..\\ud[c-f]..)|\\ud[89a-f][[:xdigit:]]{2}|(\\.)))");
  std::string mended;
  re2::StringPiece rest = json;
  for (std::string plain, pair, other; RE2::Consume(&rest, escape, &plain, &pair, &other);) {
    mended.append(plain).append(pair.empty() && other.empty() ? "\\ufffd" : pair + other);
  }
  return mended.append(rest.data(), rest.size());
}

std::size_t count_from(const Json& number) {
  if (!number.is_number_unsigned()) {
    throw Refusal(ErrorCode::InvalidParams, "a line or character must be a whole number from 0");
  }
  return number.get<std::size_t>();
}

Point point_from(const Json& position) {
  return {count_from(position.at("line")), count_from(position.at("character"))};
}

Json position_of(Point point) {
  return {{"line", point.line}, {"character", point.character}};
}

}  // namespace

Json parse_message(const std::string& body) {
  const auto parse = [](const std::string& text) { return Json::parse(text, nullptr, false); };
  Json message = parse(body);
  if (message.is_discarded()) {
    message = parse(without_lone_surrogates(utf8::repair(body)));
  }
  return message;
}

Extent extent_from(const Json& range, const EditorText& text) {
  const std::size_t start = text.offset_of(point_from(range.at("start")));
  const std::size_t end = text.offset_of(point_from(range.at("end")));
  return {std::min(start, end), std::max(start, end)};
}

Json range_of(Extent extent, const EditorText& text) {
  return {{"start", position_of(text.point_of(extent.begin))},
          {"end", position_of(text.point_of(extent.end))}};
}

bool Locator::can_locate(Span span) const {
  std::error_code ignored;
  return span.source != nullptr &&
         (sources_.contains(span.source) || project_.documents().contains(span.source->name()) ||
          std::filesystem::is_regular_file(span.source->name(), ignored));
}

const Locator::MappedSource& Locator::mapped(const Source& source) {
  auto found = sources_.find(&source);
  if (found == sources_.end()) {
    found = sources_.try_emplace(&source, project_.document_at(source.name()), source).first;
  }
  return found->second;
}

Json Locator::range(Span span) {
  const MappedSource& file = mapped(*span.source);
  return range_of(file.map.extent_of(span), file.document.text);
}

Json Locator::location(Span span) {
  return {{"uri", mapped(*span.source).document.uri}, {"range", range(span)}};
}

Json Locator::changes(const std::vector<Edit>& edits) {
  Json by_uri = Json::object();
  for (const auto& [source, own_edits] : edits_by_source(edits)) {
    const MappedSource& file = mapped(*source);
    for (const auto& [extent, text] : file.map.replacements_for(own_edits)) {
      by_uri[file.document.uri].push_back(
          {{"range", range_of(extent, file.document.text)}, {"newText", text}});
    }
  }
  return {{"changes", std::move(by_uri)}};
}

std::map<const Source*, std::vector<Edit>> edits_by_source(const std::vector<Edit>& edits) {
  std::map<const Source*, std::vector<Edit>> groups;
  for (const Edit& edit : edits) {
    groups[edit.span.source].push_back(edit);
  }
  return groups;
}

Query::Query(Project& project, const Abilities& abilities, const std::filesystem::path& path)
    : project(project), abilities(abilities), check(project.check(path)), locator(project) {}

std::uint32_t Query::offset_of(const Json& position) {
  const Locator::MappedSource& file = locator.mapped(source());
  return file.map.source_offset_of(file.document.text.offset_of(point_from(position)));
}

Span Query::span_of(const Json& range) {
  return {&source(), offset_of(range.at("start")), offset_of(range.at("end"))};
}

const analysis::Use* Query::use_at(const Json& position) {
  const std::uint32_t offset = offset_of(position);
  const analysis::Use* use = check->table.use_at(source(), offset);
  return use != nullptr && locator.can_locate(use->definition->span) ? use : nullptr;
}

std::vector<Lexeme> Query::lexemes() const {
  return project.lexemes_in(source(), *check->dialect);
}

Json markup(const std::string& markdown, Markup form) {
  if (form == Markup::Markdown) {
    return {{"kind", "markdown"}, {"value", markdown}};
  }
  // The rest of the markup reads well enough as it is.
  static const RE2 fence("(?m)^```.*\n?");
  std::string text = markdown;
  RE2::GlobalReplace(&text, fence, "");
  return {{"kind", "plaintext"}, {"value", text}};
}

}  // namespace polysetl::lsp
