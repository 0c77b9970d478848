#include "compat/source_files.hpp"
#include "dialects/setlb/setlb.hpp"
#include "dialects/setlb/syntax/conversion.hpp"
#include "dialects/setlb/syntax/reading.hpp"
#include "driver/dialect_choice.hpp"
#include "services/translate/translation.hpp"
#include "web/engine/bridge/messages.hpp"
#include "web/engine/bridge/requests.hpp"

namespace polysetl::bridge {
namespace {

Source source_in(const Json& params) {
  return compat::decode_source(params.value("path", "deck"), params.at("text").get<std::string>());
}

std::optional<cdc::Notation> notation_in(const Json& params, const char* member) {
  if (!params.contains(member)) {
    return std::nullopt;
  }
  const std::string name = params[member];
  const std::optional<cdc::Notation> notation = cdc::notation_named(name);
  return notation ? notation : throw SourceError("there is no notation " + name);
}

/// A deck whose signs decide nothing is read in the notation of whatever came before it. So the
/// signs tell the notation only if it is the same after two different ones.
Json notation_told_by(const Source& deck) {
  const auto notation_after = [&](cdc::Notation before) {
    setlb::Tree tree;
    return setlb::read_deck(deck, std::nullopt, {.notation = before}, false, tree).state.notation;
  };
  const cdc::Notation notation = notation_after(cdc::Notation::Publication);
  const bool is_told = notation != cdc::Notation::Publication ||
                       notation_after(cdc::Notation::Card) == cdc::Notation::Publication;
  return is_told ? Json(cdc::info_of(notation).name) : Json();
}

}  // namespace

Json decode(const Json& params) {
  const std::string path = params.at("path");
  const std::string bytes = compat::read_bytes(path);
  try {
    compat::decode_source(path, bytes);
  } catch (const SourceError&) {
    return {{"text", nullptr}, {"encoding", "binary"}};
  }
  // The source has lost its cards' numbers and its #! line, which an editor must still show.
  DecodedText decoded = decode_text(bytes);
  compat::unify_line_ends(decoded.text);
  return {{"text", decoded.text},
          {"encoding", decoded.encoding == Encoding::SingleByte ? "windows-1252" : "unicode"}};
}

Json identify(const Json& params) {
  try {
    const Source source = source_in(params);
    const Dialect* dialect = driver::choose_dialect(source, params.value("dialect", "")).dialect;
    return {{"dialect", dialect->name()},
            {"notation", dialect == &setlb::dialect() ? notation_told_by(source) : Json()}};
  } catch (const SourceError&) {
    return {{"dialect", nullptr}, {"notation", nullptr}};
  }
}

Json convert(const Json& params) {
  const compat::StoredSource deck =
      compat::decode_stored_source("deck", params.at("text").get<std::string>());
  Diagnostics diagnostics;
  const std::optional<std::string> converted = setlb::convert_deck(
      deck, notation_in(params, "from"), notation_in(params, "to").value(), diagnostics);
  return converted ? *converted : throw Failure(diagnostics.take());
}

Json translate(const Json& params) {
  const driver::RunOptions options = options_in(params);
  const Source source = compat::read_source(params.at("sources").at(0).get<std::string>(),
                                            options.settings.host.encoding());
  const translating::Translation translation = translating::translate_to_setl2(source, options);
  std::vector<Diagnostic> diagnostics;
  diagnostics.reserve(translation.findings.size());
  for (const translating::Finding& finding : translation.findings) {
    diagnostics.push_back(finding.diagnostic);
  }
  if (!translation.text) {
    throw Failure(diagnostics);
  }
  Json lines = Json::array();
  for (const translating::LinePair& pair : translation.lines) {
    lines.push_back({{"source", pair.source}, {"translation", pair.translation}});
  }
  return {{"text", *translation.text},
          {"order", translation.order},
          {"lines", std::move(lines)},
          {"notes", describe(diagnostics)}};
}

Json signs(const Json& params) {
  Settings settings;
  if (const std::optional<cdc::Notation> notation = notation_in(params, "notation")) {
    settings.options["notation"] = cdc::info_of(*notation).name;
  }
  Json list = Json::array();
  for (const Glyph& glyph :
       dialect_called(params.at("dialect")).glyphs(source_in(params), settings)) {
    list.push_back({{"name", glyph.name}, {"text", glyph.text}});
  }
  return list;
}

}  // namespace polysetl::bridge
