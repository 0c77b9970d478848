#include "services/lsp/uri.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"

namespace polysetl::lsp {
namespace {

std::string percent_encoded(std::string_view text, std::string_view plain_signs) {
  std::string encoded;
  for (const char c : text) {
    if (is_name_character(c) || plain_signs.find(c) != std::string_view::npos) {
      encoded += c;
    } else {
      encoded += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
  }
  return encoded;
}

std::string percent_decoded(std::string_view text) {
  constexpr int kBase = 16;
  std::string decoded;
  while (!text.empty()) {
    const bool is_escape = text.size() >= 3 && text[0] == '%' && digit_value(text[1]) < kBase &&
                           digit_value(text[2]) < kBase;
    decoded += is_escape ? static_cast<char>(digit_value(text[1]) * kBase + digit_value(text[2]))
                         : text[0];
    text.remove_prefix(is_escape ? 3 : 1);
  }
  return decoded;
}

}  // namespace

std::filesystem::path tidy_path(const std::filesystem::path& path) {
  std::error_code ignored;
  const std::filesystem::path tidy = absolute(path, ignored).lexically_normal();
  return tidy == path || identity_of(tidy) == identity_of(path) ? tidy : identity_of(path);
}

std::filesystem::path path_of_uri(std::string_view uri) {
  constexpr std::string_view kScheme = "file:";
  if (!lower_case(uri).starts_with(kScheme)) {
    return tidy_path(percent_encoded(uri, "-.:"));
  }
  uri.remove_prefix(kScheme.size());
  if (uri.starts_with("//")) {
    // What follows is the name of a host, which is usually empty.
    uri.remove_prefix(std::min(uri.find('/', 2), uri.size()));
  }
  return tidy_path(percent_decoded(uri));
}

std::string uri_of_path(const std::filesystem::path& path) {
  return "file://" + percent_encoded(path.string(), "/-.~");
}

}  // namespace polysetl::lsp
