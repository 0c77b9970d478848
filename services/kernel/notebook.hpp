#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "platform/files.hpp"
#include "services/kernel/cell.hpp"
#include "services/prompt/completion.hpp"
#include "services/prompt/session.hpp"

// What the kernel does, apart from Jupyter's protocol. A cell is an entry at a prompt: what it
// prints goes to standard output, and what it defines stays for later cells of its dialect.
namespace polysetl::kernel {

/// One result in several forms, by their MIME types. It is empty if there is nothing to show.
using Display = std::map<std::string, std::string>;

/// Ends a cell. Its messages are rendered, since their sources may not outlast it.
class CellFailure : public std::exception {
 public:
  explicit CellFailure(std::span<const Diagnostic> diagnostics);

  [[nodiscard]] const char* what() const noexcept override { return message_.c_str(); }
  [[nodiscard]] const std::string& report() const { return report_; }

 private:
  std::string message_;
  std::string report_;
};

class Notebook {
 public:
  /// Yields a line that the user has typed, or nothing for the end of the input.
  using LineSupply = std::function<std::optional<std::string>()>;

  explicit Notebook(const driver::RunOptions& options) : session_(options, input_, output_) {}

  /// Throws a `CellFailure`, and nothing else.
  Display run(std::string_view text, int number, const LineSupply& ask_for_line);

  // The cursor is an offset in bytes.
  prompt::Completions complete(std::string_view text, std::size_t cursor);
  Display inspect(std::string_view text, std::size_t cursor);
  bool is_complete(std::string_view text);

 private:
  /// Standard output, which holds back the last value that was echoed, to be the cell's result.
  class CellOutput final : public Output {
   public:
    struct Echo {
      Value value;
      std::string text;
    };

    void write(std::string_view text) override;
    void echo(const Value& value, const std::string& text) override;
    std::optional<Echo> take_echo() { return std::exchange(echo_, std::nullopt); }

   private:
    FileOutput file_{platform::kStandardOutput, "the notebook"};
    std::optional<Echo> echo_;
  };

  Display perform(const Cell& cell, const std::string& name);
  void execute(const Dialect& dialect, const std::string& name, const std::string& code);
  Value evaluate(const Dialect& dialect, const std::string& name, const std::string& code);
  Display show_storage(const Cell::Section& section, const std::string& name);
  Display show_help(const Dialect& dialect, std::string_view word);
  /// Markdown, or "" if neither the user nor the reference has the word.
  std::string describe_word(const Dialect& dialect, std::string_view word);

  Input input_;
  std::string typed_line_;
  CellOutput output_;
  prompt::Session session_;
};

}  // namespace polysetl::kernel
