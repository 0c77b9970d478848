#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "services/help/layout.hpp"
#include "services/prompt/completion.hpp"
#include "services/prompt/session.hpp"

namespace polysetl::prompt {

/// What a line led to. What a program prints goes to the prompt's output instead, as it runs.
struct Reply {
  /// The entry that the line completed, for a history. It is empty if more lines are needed.
  std::string entry = {};
  /// The answer to a command such as `:help`.
  std::string text = {};
  /// A line that says which dialect a loaded file was taken for, if the prompt changed to it.
  std::string notice = {};
  bool wants_to_leave = false;
};

/// Hears what cannot wait for the reply, such as a warning about an entry that then runs for ever.
struct Listener {
  /// It is given warnings and errors, which are good only during the call.
  std::function<void(const std::vector<Diagnostic>&)> show;
  driver::Execution::LastWords last_words = nullptr;
};

/// Takes lines until they make an entry, which is either code to run or a command such as `:load`.
class Prompt {
 public:
  /// Throws a `SourceError` if the options name a dialect that has no prompt.
  Prompt(const driver::RunOptions& options, Input& input, Output& output, Listener listener);

  /// Help is laid out for `width` columns.
  Reply enter(std::string_view line, std::size_t width = help::kWidestLine);
  /// Runs an unfinished entry as it stands, for when the input has ended.
  Reply finish();
  /// Forgets an unfinished entry, and yields its lines.
  std::string drop();
  /// Whether the next line continues an entry.
  [[nodiscard]] bool is_continuing() const { return !entry_.empty(); }
  [[nodiscard]] const Dialect& dialect() const { return current_->dialect(); }

  /// `text` is what stands before the cursor.
  Completions complete(std::string_view text);

 private:
  void execute(const Source& source);

  /// The command that a line is, with its colon, or "" if the line is code.
  std::string as_command(std::string_view line);
  void obey(std::string_view line, std::size_t width, Reply& reply);
  void switch_to(std::string_view dialect_name);
  void load_file(const std::string& path, Reply& reply);
  std::string help_on(std::string_view name, std::size_t width);

  Glossary& glossary() { return session_.glossary_for(dialect()); }

  Session session_;
  Listener listener_;
  driver::Execution* current_ = nullptr;
  /// The lines of an entry that is not yet complete.
  std::string entry_;
};

}  // namespace polysetl::prompt
