#pragma once

#include "core/dialect.hpp"
#include "dialects/setl/lower/translation.hpp"
#include "dialects/setl/syntax/preprocessor.hpp"

namespace polysetl::setl {

/// Takes sources through the stages in turn: the preprocessor, the vocabulary, the parser, the
/// resolver and the lowering. Each stage keeps what it has learnt, for the next entry at the
/// prompt.
class SetlProgram final : public Program {
 public:
  SetlProgram(Interpreter& interpreter, Settings settings);

  void load(std::span<const Source* const> sources, Diagnostics& diagnostics) override;
  void run() override;
  std::string dump(Stage stage) override;
  void finish() override { library_.finish(); }
  bool is_complete(const Source& entry) override;
  std::vector<std::string> exported_names() override;
  Value exported_value(std::string_view name) override;

 private:
  void parse(std::span<const Source* const> sources, Diagnostics& diagnostics);
  const Source* include(std::string_view name, Span use);

  Macros macros_;
  Vocabulary vocabulary_;
  Tree tree_;
  Resolver resolver_;
  Library library_;
  Translation translation_;
  /// What was last loaded.
  Nodes units_;
  const Node* program_ = nullptr;
  ir::Function* main_ = nullptr;
};

/// Parses a source without keeping anything, and passes over the files that it includes. Yields
/// false if it stops in the middle of a construct.
bool parse_on_trial(const Source& source, Macros macros, Vocabulary vocabulary,
                    Diagnostics& diagnostics);

}  // namespace polysetl::setl
