#include "services/prompt/session.hpp"

namespace polysetl::prompt {

Session::Session(driver::RunOptions options, Input& input, Output& output)
    : options_(std::move(options)), input_(input), output_(output) {
  options_.settings.purpose = Purpose::Interact;
}

driver::Execution& Session::execution_for(const Dialect& dialect) {
  options_.dialect = dialect.name();
  const auto [entry, is_new] = executions_.try_emplace(&dialect, options_, input_, output_);
  if (is_new) {
    // Loading nothing opens the program, which must exist to tell whether an entry is complete.
    const std::vector<Diagnostic> found = entry->second.load({});
    if (!entry->second.can_run()) {
      const std::string reason = found.back().message;
      executions_.erase(entry);
      throw SourceError(reason);
    }
  }
  return entry->second;
}

Glossary& Session::glossary_for(const Dialect& dialect) {
  return glossaries_.try_emplace(&dialect, dialect, options_.settings).first->second;
}

}  // namespace polysetl::prompt
