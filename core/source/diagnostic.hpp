#pragma once

#include <cstdint>
#include <exception>
#include <string>
#include <vector>

#include "core/source/source.hpp"

namespace polysetl {

enum class Severity : std::uint8_t { Error, Warning };

/// More about a diagnostic. With a span, it points at a second place.
struct Note {
  std::string message;
  Span span = {};
};

/// One line of a call stack. Without a routine, it stands for `folded` calls that are left out.
struct CallSite {
  std::string routine;
  Span span;
  std::size_t folded = 0;
};

/// Text to put in place of a span. An empty span makes it an insertion.
struct Edit {
  Span span;
  std::string text;
};

/// A change that an editor can make by itself to mend what a diagnostic reports.
struct Fix {
  std::string title;
  std::vector<Edit> edits;
};

struct Diagnostic {
  Severity severity = Severity::Error;
  Span span;
  std::string message;
  std::vector<Note> notes = {};
  /// Innermost first.
  std::vector<CallSite> calls = {};
  /// Alternatives, the likeliest first.
  std::vector<Fix> fixes = {};
};

/// The text that a user sees: the place, the message, the line with a caret, and the notes.
std::string render(const Diagnostic& diagnostic, bool colour = false);

/// An exception that is ready to be shown to the user.
class Error : public std::exception {
 public:
  explicit Error(Diagnostic diagnostic);
  [[nodiscard]] const Diagnostic& diagnostic() const { return diagnostic_; }
  [[nodiscard]] const char* what() const noexcept override { return diagnostic_.message.c_str(); }

 private:
  Diagnostic diagnostic_;
};

/// Something wrong with a source or the command line, which stops the work in hand.
class SourceError : public Error {
 public:
  SourceError(Span span, std::string message, std::vector<Note> notes = {})
      : Error({Severity::Error, span, std::move(message), std::move(notes)}) {}
  explicit SourceError(std::string message) : SourceError({}, std::move(message)) {}
};

/// Collects what is found in sources, so that one run can report several things.
class Diagnostics {
 public:
  Diagnostics() = default;
  /// It keeps this many errors and as many warnings, and only counts the rest.
  explicit Diagnostics(std::size_t most_kept) : most_kept_(most_kept) {}
  [[nodiscard]] std::size_t most_kept() const { return most_kept_; }

  void add(Diagnostic diagnostic);
  /// Adds all that `other` has found, and counts what that did not keep.
  void absorb(const Diagnostics& other);
  void error(Span span, std::string message, std::vector<Note> notes = {});
  void warning(Span span, std::string message, std::vector<Note> notes = {});
  /// Lets `change` add to each diagnostic that has been found. It must keep their severities.
  template <class Change>
  void amend(Change change) {
    for (Diagnostic& diagnostic : found_) {
      change(diagnostic);
    }
  }

  [[nodiscard]] bool has_errors() const { return errors_ > 0; }
  [[nodiscard]] std::size_t error_count() const { return errors_; }
  /// Hands over all that was found, in the order of the text, and starts afresh.
  std::vector<Diagnostic> take();

 private:
  /// As many as a reader can use in a terminal.
  std::size_t most_kept_ = 50;
  std::vector<Diagnostic> found_;
  std::size_t errors_ = 0;
  std::size_t warnings_ = 0;
};

/// Reports each of the source's remarks as a warning.
void warn_of_remarks(const Source& source, Diagnostics& diagnostics);

}  // namespace polysetl
