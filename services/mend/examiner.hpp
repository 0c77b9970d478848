#pragma once

#include <string>
#include <utility>
#include <vector>

#include "services/mend/mending.hpp"

// All that the mender learns from a dialect about one version of a text.
namespace polysetl::mend {

struct Complaint {
  std::uint32_t offset = 0;
  std::string message;
  /// Other places that may be to blame, such as a macro's definition or an ender's opener.
  std::vector<std::uint32_t> related = {};
};

/// A use of a name that is only ever read, or never read.
struct OddName {
  std::uint32_t offset = 0;
  bool is_unset = false;
};

struct Verdict {
  /// Both are in the order of the text.
  std::vector<Complaint> errors;
  std::vector<OddName> odd_names;

  /// The lower, the more like a sound program.
  [[nodiscard]] std::pair<std::size_t, std::size_t> badness() const {
    return {errors.size(), odd_names.size()};
  }
};

/// A word, a sign, a string or a comment. Unlike a dialect's tokens, these cover damaged text too.
struct Piece {
  enum class Kind : std::uint8_t { Word, Sign, String, Comment };

  Kind kind;
  std::uint32_t begin;
  std::uint32_t end;
};

/// The pieces from `first` to `last`, inclusive.
struct Stretch {
  std::size_t first;
  std::size_t last;
};

/// A text cut into pieces.
struct Layout {
  std::string text;
  std::vector<Piece> pieces = {};
  /// The special signs of the text's notation, in a dialect that has such.
  std::vector<Glyph> glyphs = {};

  [[nodiscard]] std::string_view spelling(std::size_t index) const;
  /// The blanks between a piece and the next.
  [[nodiscard]] std::string_view gap_after(std::size_t index) const;
  [[nodiscard]] bool is_word(std::size_t index) const;
  [[nodiscard]] bool has_glyph(std::string_view glyph) const;
  /// The piece that has the offset, or else the next, or else the last. There must be one.
  [[nodiscard]] std::size_t piece_at(std::uint32_t offset) const;
  /// The statement there, or the nearest part of a long one. An error may be noticed only at the
  /// start of the next statement, so the piece before the offset is always taken in.
  [[nodiscard]] Stretch statement_at(std::uint32_t offset) const;
};

class Examiner {
 public:
  /// `original` lends its name to each version, so that they find the same files.
  Examiner(const Source& original, const Dialect& dialect, const Settings& settings,
           std::size_t checks);

  /// It answers even after the checks are used up, since the caller must finish its step.
  Verdict examine(std::string text);
  [[nodiscard]] bool is_exhausted() const { return checks_left_ == 0; }
  [[nodiscard]] Layout lay_out(std::string text) const;
  /// The dialect's keywords and built-ins, in capitals and without their dots.
  [[nodiscard]] std::vector<std::string> built_in_words() const;

 private:
  const Source& original_;
  const Dialect& dialect_;
  const Settings& settings_;
  std::size_t checks_left_;
};

}  // namespace polysetl::mend
