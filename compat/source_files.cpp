#include "compat/source_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "compat/character_sets.hpp"
#include "core/source/diagnostic.hpp"

namespace polysetl::compat {
namespace {

using namespace std::string_view_literals;

std::string read_stream(std::FILE* file, const std::string& name) {
  std::string bytes;
  std::array<char, std::size_t{1} << 14> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file)) {
    bytes.append(block.data(), count);
    if (bytes.size() > kLargestSource) {
      throw SourceError(fmt::format("{} is larger than {} MB", name, kLargestSource >> 20));
    }
  }
  if (std::ferror(file) != 0) {
    throw SourceError(fmt::format("cannot read {}: {}", name, std::strerror(errno)));
  }
  return bytes;
}

/// Drops the Ctrl-Z that ends a DOS file, and the zeros that fill a tape block.
void drop_padding(std::string& text) {
  const std::size_t last_real = text.find_last_not_of("\0\x1A\n\r "sv);
  const std::size_t first_filler = text.find_first_of("\0\x1A"sv, last_real + 1);
  text.resize(std::min(first_filler, text.size()));
}

bool is_binary(std::string_view text) {
  constexpr std::size_t kSample = 4096;
  const std::string_view sample = text.substr(0, kSample);
  const auto controls = std::ranges::count_if(sample, [](unsigned char c) { return c < '\t'; });
  return controls > 4 && static_cast<std::size_t>(controls) * 50 > sample.size();
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             std::fclose);
  if (file == nullptr) {
    throw SourceError(fmt::format("cannot read {}: {}", path.string(), std::strerror(errno)));
  }
  return read_stream(file.get(), path.string());
}

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t index = 0; index < text.size(); ++index) {
    if (text[index] != '\r' || text[index + 1] != '\n') {
      text[kept++] = text[index] == '\r' ? '\n' : text[index];
    }
  }
  text.resize(kept);
}

std::string StoredSource::file_with(std::string_view text,
                                    std::span<const std::size_t> breaks) const {
  std::string file;
  for (const char c : source.shebang() + punch_cards(text, layout, breaks)) {
    file += c == '\n' ? line_end : std::string_view(&c, 1);
  }
  return file;
}

Source decode_source(std::string name, std::string_view bytes, const TextEncoding& chosen) {
  return decode_stored_source(std::move(name), bytes, chosen).source;
}

StoredSource decode_stored_source(std::string name, std::string_view bytes,
                                  const TextEncoding& chosen) {
  // A wide program has zero bytes in its ASCII characters. Without them, the choice was meant for
  // the program's data.
  const bool is_plausible = !chosen.is_wide() || bytes.find('\0') != std::string_view::npos;
  auto [text, encoding] = decode_text(bytes, is_plausible ? chosen : TextEncoding());
  drop_padding(text);
  if (is_binary(text)) {
    throw SourceError(fmt::format("{} is not a text file", name));
  }
  std::string_view line_end = "\n";
  if (const std::size_t first = text.find('\r'); first != std::string::npos) {
    line_end = text[first + 1] == '\n' ? "\r\n" : "\r";
    unify_line_ends(text);
  }
  const std::string shebang = text.starts_with("#!") ? text.substr(0, text.find('\n')) : "";
  text.erase(0, shebang.size());
  CardReading cards = read_cards(std::move(text));
  Source source(std::move(name), std::move(cards.text), encoding);
  source.set_shebang(shebang);
  source.set_remarks(std::move(cards.remarks));
  return {std::move(source), std::move(cards.layout), line_end};
}

SourceFile read_source_file(const std::filesystem::path& path) {
  return path == "-" ? SourceFile{"<stdin>", read_stream(stdin, "standard input")}
                     : SourceFile{path.string(), read_bytes(path)};
}

Source read_source(const std::filesystem::path& path, const TextEncoding& chosen) {
  SourceFile file = read_source_file(path);
  return decode_source(std::move(file.name), file.bytes, chosen);
}

std::string original_bytes(const Source& source, std::string_view text) {
  return source.encoding() == Encoding::SingleByte ? encode_single_byte(text) : std::string(text);
}

}  // namespace polysetl::compat
