#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "core/source/diagnostic.hpp"
#include "core/source/encodings.hpp"

namespace polysetl::report {

using Json = nlohmann::ordered_json;

/// Text that may be in Latin-1.
inline Json text_to_json(std::string_view bytes) {
  return decode_narrow(bytes).text;
}

inline Json text_or_null(std::string_view bytes) {
  return bytes.empty() ? Json() : text_to_json(bytes);
}

/// The file, line and column; all null for no place.
inline Json to_json(Span span) {
  if (span.source == nullptr) {
    return {{"file", nullptr}, {"line", nullptr}, {"column", nullptr}};
  }
  const Position position = span.source->position(span.begin);
  return {{"file", span.source->name()}, {"line", position.line}, {"column", position.column}};
}

inline Json to_json(const Diagnostic& diagnostic) {
  Json json = to_json(diagnostic.span);
  json["severity"] = diagnostic.severity == Severity::Error ? "error" : "warning";
  json["message"] = diagnostic.message;
  json["notes"] = Json::array();
  for (const Note& note : diagnostic.notes) {
    json["notes"].push_back(to_json(note.span));
    json["notes"].back()["message"] = note.message;
  }
  return json;
}

/// A program's bytes need not be UTF-8, but JSON's must.
inline std::string to_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace polysetl::report
