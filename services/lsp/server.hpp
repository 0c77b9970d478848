#pragma once

#include <memory>

#include "driver/execution.hpp"

// The language server is a function from one message to those that answer it. Whoever calls it
// carries the messages, over a pipe or within a web page. It reads programs and never runs them.
//
// An edit only changes the text. Checking is left for `catch_up`, which the caller puts off while
// more messages are waiting, so that a burst of keystrokes costs one check.
namespace polysetl::lsp {

class Server {
 public:
  /// Each is the JSON text of one message to the editor.
  using Messages = std::vector<std::string>;

  static std::unique_ptr<Server> make(driver::RunOptions options);
  virtual ~Server() = default;

  /// Takes any text at all. What is wrong with it is said in an answer.
  virtual Messages receive(const std::string& message) = 0;
  /// Whether the diagnostics of some document may be out of date.
  [[nodiscard]] virtual bool has_work() const = 0;
  /// Checks one such document.
  virtual Messages catch_up() = 0;

  [[nodiscard]] virtual bool has_shut_down() const = 0;
  [[nodiscard]] virtual bool has_exited() const = 0;
};

}  // namespace polysetl::lsp
