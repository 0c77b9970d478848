#include "services/report/json.hpp"
#include "services/translate/translation.hpp"

namespace polysetl::translating {

std::string report_as_json(const Translation& translation) {
  using report::Json;
  Json json = {{"from", report::text_or_null(translation.dialect)},
               {"to", "setl2"},
               {"text", report::text_or_null(translation.text.value_or(""))},
               {"order", report::text_or_null(translation.order)},
               {"helpers", translation.helpers},
               {"lines", Json::array()},
               {"notes", Json::array()},
               {"errors", Json::array()}};
  for (const LinePair& pair : translation.lines) {
    json["lines"].push_back({{"source", pair.source}, {"translation", pair.translation}});
  }
  for (const auto& [diagnostic, rule] : translation.findings) {
    Json finding = report::to_json(diagnostic);
    finding["rule"] = report::text_or_null(rule);
    json[diagnostic.severity == Severity::Error ? "errors" : "notes"].push_back(std::move(finding));
  }
  return report::to_text(json);
}

}  // namespace polysetl::translating
