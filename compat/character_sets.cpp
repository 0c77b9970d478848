#include "compat/character_sets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <memory>

#include "core/source/diagnostic.hpp"
#include "core/source/text.hpp"
#include "core/source/utf8.hpp"
#include "platform/libraries.hpp"

namespace polysetl::compat {
namespace {

struct NamedForm {
  /// In lower case, without hyphens.
  std::string_view name;
  TextEncoding::Form form;
};

constexpr auto kNamedForms = std::to_array<NamedForm>({
    {"utf8", TextEncoding::Form::Utf8},
    {"latin1", TextEncoding::Form::Windows1252},
    {"iso88591", TextEncoding::Form::Windows1252},
    {"utf16", TextEncoding::Form::Utf16Little},
    {"utf16le", TextEncoding::Form::Utf16Little},
    {"utf16be", TextEncoding::Form::Utf16Big},
    {"utf32", TextEncoding::Form::Utf32Little},
    {"utf32le", TextEncoding::Form::Utf32Little},
    {"utf32be", TextEncoding::Form::Utf32Big},
});

/// Yields null if the system does not know the encoding, or some character takes several bytes.
std::shared_ptr<const CodePage> ask_for_code_page(const std::string& name) {
  constexpr char32_t kUnassigned = 0xFFFD;
  constexpr char32_t kEbcdicNewLine = 0x85;
  const auto characters = platform::characters_of(name);
  if (!characters) {
    return nullptr;
  }
  auto page = std::make_shared<CodePage>();
  std::ranges::transform(*characters, page->begin(), [](const std::string& text) {
    const char32_t character = text.empty() ? kUnassigned : utf8::decode(text).code;
    return character == kEbcdicNewLine ? U'\n' : character;
  });
  return page;
}

}  // namespace

TextEncoding encoding_named(std::string_view name) {
  std::string plain = lower_case(name);
  std::erase_if(plain, [](char c) { return c == '-' || c == '_'; });
  if (const auto found = std::ranges::find(kNamedForms, plain, &NamedForm::name);
      found != kNamedForms.end()) {
    return {found->form};
  }
  // Unlike Latin-1, which keeps its bytes, this is converted as every other code page is.
  if (plain == "cp1252" || plain == "windows1252") {
    return {TextEncoding::Form::OtherCodePage, std::make_shared<CodePage>(windows_1252())};
  }
  if (auto page = plain.empty() ? nullptr : ask_for_code_page(std::string(name))) {
    return {TextEncoding::Form::OtherCodePage, std::move(page)};
  }
  throw SourceError(
      fmt::format("--encoding must be utf-8, latin-1, utf-16le, utf-16be, utf-32le, utf-32be or a "
                  "code page of single bytes, such as cp437 or ibm037, not '{}'",
                  name));
}

std::string encode_single_byte(std::string_view text) {
  const CodePage& page = windows_1252();
  std::string bytes;
  while (!text.empty()) {
    const auto [code, length] = utf8::decode(text);
    const auto found = code < 0x80 ? page.end() : std::ranges::find(page, code);
    bytes += static_cast<char>(found != page.end() ? found - page.begin() : code);
    text.remove_prefix(std::max(length, 1U));
  }
  return bytes;
}

}  // namespace polysetl::compat
