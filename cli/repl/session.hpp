#pragma once

#include <map>

#include "cli/execution.hpp"
#include "cli/repl/glossary.hpp"

namespace polysetl::cli {

/// What a prompt or a notebook remembers between entries. Each dialect has an interpreter of its
/// own, with its own definitions, and they all share the streams.
class Session {
 public:
  Session(RunOptions options, Input& input, Output& output);

  /// It is made on first use. The dialect must be interactive.
  Execution& execution_for(const Dialect& dialect);
  Glossary& glossary_for(const Dialect& dialect);
  [[nodiscard]] const RunOptions& options() const { return options_; }

 private:
  RunOptions options_;
  Input& input_;
  Output& output_;
  std::map<const Dialect*, Execution> executions_;
  std::map<const Dialect*, Glossary> glossaries_;
};

}  // namespace polysetl::cli
