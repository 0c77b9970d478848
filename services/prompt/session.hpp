#pragma once

#include <map>

#include "driver/execution.hpp"
#include "services/prompt/glossary.hpp"

namespace polysetl::prompt {

/// What a prompt or a notebook remembers between entries. Each dialect has an interpreter of its
/// own, with its own definitions, and they all share the streams.
class Session {
 public:
  Session(driver::RunOptions options, Input& input, Output& output);

  /// It is made on first use. The dialect must be interactive. Throws a `SourceError` if it
  /// cannot be started.
  driver::Execution& execution_for(const Dialect& dialect);
  Glossary& glossary_for(const Dialect& dialect);
  [[nodiscard]] const driver::RunOptions& options() const { return options_; }

 private:
  driver::RunOptions options_;
  Input& input_;
  Output& output_;
  std::map<const Dialect*, driver::Execution> executions_;
  std::map<const Dialect*, Glossary> glossaries_;
};

}  // namespace polysetl::prompt
