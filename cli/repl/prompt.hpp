#pragma once

#include <unistd.h>

#include <string>
#include <string_view>

#include "cli/repl/line_editor.hpp"
#include "cli/terminal.hpp"
#include "services/prompt/session.hpp"

namespace polysetl::cli {

/// Reads lines until they make an entry, which is either code to run or a command such as `:load`.
class Prompt {
 public:
  explicit Prompt(const driver::RunOptions& options);

  /// Goes on until the input ends or the user leaves.
  void run();

 private:
  void read_line();
  /// Yields the lines that have been read, and makes way for the next entry.
  std::string take_entry();
  void execute(Source source);

  /// The command that a line is, with its colon, or "" if the line is code.
  std::string as_command(std::string_view line);
  void obey(std::string_view line);
  void choose_dialect(const std::string& name);
  void load_file(const std::string& path);
  void show_help(std::string_view name);

  prompt::Completions complete(std::string_view text);

  [[nodiscard]] const Dialect& dialect() const { return current_->dialect(); }
  prompt::Glossary& glossary() { return session_.glossary_for(dialect()); }

  FileOutput output_{STDOUT_FILENO, "standard output"};
  Input input_{STDIN_FILENO, "standard input", Input::Content::Text};
  LineEditor editor_{input_, [this](std::string_view text) { return complete(text); }};
  prompt::Session session_;
  driver::Execution* current_ = nullptr;
  std::string entry_;
  bool has_ended_ = false;
};

}  // namespace polysetl::cli
