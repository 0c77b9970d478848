#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "compat/card_images.hpp"
#include "core/source/encodings.hpp"
#include "core/source/source.hpp"

// The one reader of program files, for every dialect. It takes them as people have them: in any of
// the common encodings, with any line ends, and with the leftovers of tapes and card decks.
namespace polysetl::compat {

/// The most bytes that a source file may have.
constexpr std::size_t kLargestSource = std::size_t{256} << 20;

/// A source as it was read, before it is decoded.
struct SourceFile {
  std::string name;
  std::string bytes;
};

/// A source, with what it takes to write an edited copy in the same form as its file.
struct StoredSource {
  Source source;
  CardLayout layout;
  std::string_view line_end;

  /// The contents of that copy, in UTF-8. `text` has as many lines as the source, and `breaks` are
  /// as for `punch_cards`.
  [[nodiscard]] std::string file_with(std::string_view text,
                                      std::span<const std::size_t> breaks) const;
};

/// These throw a `SourceError` if the file cannot be read, or is not text.
std::string read_bytes(const std::filesystem::path& path);
Source decode_source(std::string name, std::string_view bytes, const TextEncoding& chosen = {});
StoredSource decode_stored_source(std::string name, std::string_view bytes,
                                  const TextEncoding& chosen = {});
/// For both, "-" is standard input.
SourceFile read_source_file(const std::filesystem::path& path);
Source read_source(const std::filesystem::path& path, const TextEncoding& chosen = {});

/// A piece of `source`'s text, in the bytes that its file had.
std::string original_bytes(const Source& source, std::string_view text);

/// Turns each CRLF or CR into a line feed.
void unify_line_ends(std::string& text);

}  // namespace polysetl::compat
