#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "core/value/value.hpp"

// The dialects print the same structures with different brackets, quotes and words. So the walk
// over nested sets and tuples is written once, here, and a dialect's subclass supplies the
// spelling. The same walk, cut short, gives the one-line summaries that error messages show.
namespace polysetl {

/// Writes values as text. By itself it prints a neutral form, for listings.
class Printer {
 public:
  Printer() = default;
  Printer(const Printer&) = delete;
  Printer& operator=(const Printer&) = delete;
  virtual ~Printer() = default;

  /// Adds `value` as a print statement shows it, which is with a string bare.
  void print(const Value& value);
  /// Adds `value` as it shows inside a set or tuple.
  void print_nested(const Value& value);
  void write(std::string_view text) {
    // Most pieces are a bracket or a separator, too short to be worth a call.
    if (text.size() > 2 || text_.size() + 2 > text_.capacity()) {
      return write_with_care(text);
    }
    for (const char byte : text) {
      text_.push_back(byte);
    }
  }
  /// The text so far. The printer is then empty again.
  std::string take() { return std::exchange(text_, {}); }

  /// `value` on one short line, for a message.
  std::string summarise(const Value& value);

 protected:
  struct Brackets {
    std::string_view open;
    std::string_view separator;
    std::string_view close;
  };

  virtual void print_tuple(Values components);
  virtual void print_set(Values members);
  virtual void print_quoted(std::string_view text);
  /// Anything that is not a tuple, set or string.
  virtual void print_other(const Value& value);
  /// The members of `set` as a tuple, in the order to print them. This version sorts them.
  virtual Value arrange(const Value& set);

  void print_list(Values items, Brackets brackets);
  /// A summary is wanted, so the printer must not run any of the program's code.
  [[nodiscard]] bool is_summarising() const { return limit_ != std::string::npos; }
  /// A summary has all the text it can use.
  [[nodiscard]] bool is_full() const { return text_.size() > limit_; }

 private:
  void write_with_care(std::string_view text);

  std::string text_;
  std::size_t limit_ = std::string::npos;
};

}  // namespace polysetl
