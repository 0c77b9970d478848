#include "cli/repl/session.hpp"

namespace polysetl::cli {

Session::Session(RunOptions options, Input& input, Output& output)
    : options_(std::move(options)), input_(input), output_(output) {
  options_.settings.purpose = Purpose::Interact;
}

Execution& Session::execution_for(const Dialect& dialect) {
  options_.dialect = dialect.name();
  const auto [entry, is_new] = executions_.try_emplace(&dialect, options_, input_, output_);
  if (is_new) {
    show(entry->second.load({}));
  }
  return entry->second;
}

Glossary& Session::glossary_for(const Dialect& dialect) {
  return glossaries_.try_emplace(&dialect, dialect, options_.settings).first->second;
}

}  // namespace polysetl::cli
