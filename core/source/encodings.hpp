#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "core/source/source.hpp"

// How the bytes of a source or of input data become text. A byte-order mark decides if there is
// one, then the user's choice, and otherwise the encoding is guessed from the bytes. Sources and
// data share these rules, so that the same bytes mean the same text in both.
namespace polysetl {

/// The character that each byte stands for.
using CodePage = std::array<char32_t, 256>;

struct TextEncoding {
  enum class Form : std::uint8_t {
    Unknown,
    Utf8,
    /// This takes in Latin-1.
    Windows1252,
    Utf16Little,
    Utf16Big,
    Utf32Little,
    Utf32Big,
    /// Any other encoding with one byte for each character.
    OtherCodePage,
  };

  Form form = Form::Unknown;
  /// Null unless the form is `OtherCodePage`.
  std::shared_ptr<const CodePage> code_page = nullptr;

  /// Whether a character takes at least two bytes.
  [[nodiscard]] bool is_wide() const;
};

const CodePage& windows_1252();

/// Turns text into UTF-8 as it arrives, in pieces that may end in the middle of a character.
/// It drops the byte-order mark. Text in UTF-8 or Windows-1252 keeps its bytes, since those two can
/// be told apart only by reading all of it.
class Transcoder {
 public:
  explicit Transcoder(TextEncoding chosen = {}) : encoding_(std::move(chosen)) {}

  /// Yields the text so far. It never holds back the end of a line.
  std::string convert(std::string_view bytes);
  /// Yields what was held back, at the end of the input.
  std::string finish();

  /// As far as it is known. After a conversion, it is that of the text that was yielded.
  [[nodiscard]] TextEncoding::Form resulting_form() const;

 private:
  void settle_encoding();
  std::string take_pending(bool is_last);

  TextEncoding encoding_;
  bool is_settled_ = false;
  std::string pending_;
};

struct DecodedText {
  /// In UTF-8, without a byte-order mark.
  std::string text;
  Encoding encoding;
};

/// Decodes the whole of a file.
DecodedText decode_text(std::string_view bytes, const TextEncoding& chosen = {});
/// Decodes text that a `Transcoder` has yielded, or that a program has printed. If `form` does not
/// say, it is taken for Windows-1252 when it is not UTF-8.
DecodedText decode_narrow(std::string_view bytes, TextEncoding::Form form = {});

}  // namespace polysetl
