#pragma once

#include <string>
#include <unordered_set>

#include "core/source/diagnostic.hpp"

// Names are resolved even after a syntax error, but the parser has then dropped a statement, which
// may have declared or assigned something. This tells which errors about names could be mere
// consequences of that, so that they can be left out.
namespace polysetl::cdc {

class Damage {
 public:
  /// From the errors that reading the sources has found.
  explicit Damage(Diagnostics& syntax_errors);

  [[nodiscard]] bool exists() const { return exists_; }
  /// Whether the name that `place` starts with could have been in a dropped statement.
  [[nodiscard]] bool may_explain(Span place) const;

 private:
  void note_statement(Span error);

  bool exists_;
  /// There were too many errors for all their places to be kept.
  bool is_everywhere_ = false;
  /// In capitals.
  std::unordered_set<std::string> words_;
};

}  // namespace polysetl::cdc
