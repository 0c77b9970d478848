#pragma once

#include <cstdint>
#include <nlohmann/json.hpp>
#include <string_view>
#include <vector>

#include "services/lsp/editor_text.hpp"

// An editor starts by listing its capabilities. The server sends it nothing beyond those.
namespace polysetl::lsp {

using Json = nlohmann::json;

/// The part of `json` at a pointer such as "/a/b", or null. Editors leave out what they lack.
const Json& optional_part(const Json& json, const std::string& pointer);

enum class Markup : std::uint8_t { PlainText, Markdown };

/// How a quick fix can be offered: as an action that holds its edit, or as a command that makes the
/// server ask for that edit.
enum class FixForm : std::uint8_t { None, Action, Command };

struct Abilities {
  explicit Abilities(const Json& capabilities = {});

  CodeUnit code_unit = CodeUnit::Utf16;
  std::string_view encoding = "utf-16";
  Markup hover_markup;
  Markup completion_markup;
  FixForm fix_form = FixForm::None;
  bool marks_preferred_fixes;
  bool nests_symbols;
  bool shows_related_places;
  bool prepares_renames;
  bool watches_files;
  /// The protocol's numbers for the kinds of name that the editor knows.
  std::vector<int> symbol_kinds;
  std::vector<int> completion_kinds;
  /// Those of the server's colours that it knows. A token refers to them by their positions.
  std::vector<std::string_view> token_types;
  std::vector<std::string_view> token_modifiers;
};

}  // namespace polysetl::lsp
