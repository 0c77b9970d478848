#include "services/lsp/abilities.hpp"

#include <algorithm>
#include <array>

namespace polysetl::lsp {
namespace {

constexpr std::array<std::pair<std::string_view, CodeUnit>, 3> kEncodings = {
    {{"utf-16", CodeUnit::Utf16}, {"utf-8", CodeUnit::Utf8}, {"utf-32", CodeUnit::Utf32}}};

/// An editor lists the formats in the order in which it prefers them.
Markup preferred_markup(const Json& formats) {
  const auto place_of = [&](const char* name) {
    return std::distance(formats.begin(), std::find(formats.begin(), formats.end(), name));
  };
  return place_of("markdown") < place_of("plaintext") ? Markup::Markdown : Markup::PlainText;
}

/// An editor that gives no list knows the kinds of the protocol's first version.
std::vector<int> known_kinds(const Json& list) {
  constexpr int kLastOriginalKind = 18;
  constexpr int kLastKind = 26;
  std::vector<int> kinds;
  for (int kind = 1; kind <= kLastKind; ++kind) {
    if (list.is_array() ? std::count(list.begin(), list.end(), kind) > 0
                        : kind <= kLastOriginalKind) {
      kinds.push_back(kind);
    }
  }
  return kinds;
}

/// An editor that gives no list has not said that it will ask for colours, so it loses nothing.
std::vector<std::string_view> known_names(const Json& list, std::vector<std::string_view> ours) {
  std::erase_if(ours, [&](std::string_view name) {
    return list.is_array() && std::count(list.begin(), list.end(), name) == 0;
  });
  return ours;
}

}  // namespace

const Json& optional_part(const Json& json, const std::string& pointer) {
  static const Json nothing;
  const Json::json_pointer path(pointer);
  return json.contains(path) ? json.at(path) : nothing;
}

Abilities::Abilities(const Json& capabilities) {
  const auto of = [&](const std::string& pointer) -> const Json& {
    return optional_part(capabilities, "/textDocument/" + pointer);
  };
  const Json& workspace = optional_part(capabilities, "/workspace");
  for (const Json& offered : optional_part(capabilities, "/general/positionEncodings")) {
    const auto known = std::ranges::find_if(
        kEncodings, [&](const auto& candidate) { return offered == candidate.first; });
    if (known != kEncodings.end()) {
      std::tie(encoding, code_unit) = *known;
      break;
    }
  }
  hover_markup = preferred_markup(of("hover/contentFormat"));
  completion_markup = preferred_markup(of("completion/completionItem/documentationFormat"));
  if (of("codeAction/codeActionLiteralSupport").is_object()) {
    fix_form = FixForm::Action;
  } else if (optional_part(workspace, "/applyEdit") == true) {
    fix_form = FixForm::Command;
  }
  marks_preferred_fixes = of("codeAction/isPreferredSupport") == true;
  nests_symbols = of("documentSymbol/hierarchicalDocumentSymbolSupport") == true;
  shows_related_places = of("publishDiagnostics/relatedInformation") == true;
  prepares_renames = of("rename/prepareSupport") == true;
  watches_files = optional_part(workspace, "/didChangeWatchedFiles/dynamicRegistration") == true;
  symbol_kinds = known_kinds(of("documentSymbol/symbolKind/valueSet"));
  completion_kinds = known_kinds(of("completion/completionItemKind/valueSet"));
  token_types =
      known_names(of("semanticTokens/tokenTypes"),
                  {"namespace", "class", "function", "variable", "parameter", "property", "label",
                   "macro", "keyword", "number", "string", "comment", "operator"});
  token_modifiers = known_names(of("semanticTokens/tokenModifiers"),
                                {"declaration", "readonly", "defaultLibrary"});
}

}  // namespace polysetl::lsp
