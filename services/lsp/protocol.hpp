#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>

#include "services/lsp/abilities.hpp"
#include "services/lsp/project.hpp"
#include "services/lsp/source_map.hpp"

// The protocol's JSON for the things that all features speak of: places, edits and errors.
// A parameter that is missing or of the wrong type makes the JSON library throw, and the server
// turns that into an answer. So the features read their parameters without testing them.
namespace polysetl::lsp {

enum class ErrorCode : int {
  ParseError = -32700,
  InvalidRequest = -32600,
  MethodNotFound = -32601,
  InvalidParams = -32602,
  InternalError = -32603,
  ServerNotInitialized = -32002,
  RequestFailed = -32803,
};

/// Answers a request with an error, whose message the editor may show to the user.
class Refusal : public std::runtime_error {
 public:
  Refusal(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}
  [[nodiscard]] ErrorCode code() const { return code_; }

 private:
  ErrorCode code_;
};

/// Bytes that are not Unicode become one character each, so that the columns after them are kept.
/// Yields a discarded value if `body` is not JSON.
Json parse_message(const std::string& body);

/// A `MarkupContent`.
Json markup(const std::string& markdown, Markup form);

Extent extent_from(const Json& range, const EditorText& text);
Json range_of(Extent extent, const EditorText& text);

std::map<const Source*, std::vector<Edit>> edits_by_source(const std::vector<Edit>& edits);

/// Turns spans into the editor's terms, for the length of one answer. A span's file need not be
/// open, but its source must outlive the locator.
class Locator {
 public:
  /// A source, and the document that it was made of.
  struct MappedSource {
    MappedSource(Document shown, const Source& source)
        : document(std::move(shown)), map(source, document.text) {}

    Document document;
    SourceMap map;
  };

  explicit Locator(const Project& project) : project_(project) {}

  /// Whether the span is in a file or a document, and not in text that is built in.
  [[nodiscard]] bool can_locate(Span span) const;
  const MappedSource& mapped(const Source& source);

  Json range(Span span);
  Json location(Span span);
  /// A `WorkspaceEdit`.
  Json changes(const std::vector<Edit>& edits);

 private:
  const Project& project_;
  std::map<const Source*, MappedSource> sources_;
};

/// A request about one document.
struct Query {
  Query(Project& project, const Abilities& abilities, const std::filesystem::path& path);

  [[nodiscard]] const Source& source() const { return check->source(); }
  /// The offset in the source of a `Position`.
  std::uint32_t offset_of(const Json& position);
  /// The span in the source of a `Range`.
  Span span_of(const Json& range);
  /// The use at a `Position`, or null if there is none or its definition is built in.
  const analysis::Use* use_at(const Json& position);
  [[nodiscard]] std::vector<Lexeme> lexemes() const;

  Project& project;
  const Abilities& abilities;
  std::shared_ptr<const Check> check;
  Locator locator;
};

}  // namespace polysetl::lsp
