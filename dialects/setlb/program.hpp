#pragma once

#include <optional>

#include "core/dialect.hpp"
#include "dialects/setlb/lower/globals.hpp"
#include "dialects/setlb/syntax/reading.hpp"

namespace polysetl::setlb {

/// Several sources are one deck, in the order given.
class DeckProgram final : public Program {
 public:
  DeckProgram(Interpreter& interpreter, Settings given)
      : Program(interpreter, std::move(given)), globals_(interpreter, settings().purpose) {}

  void load(std::span<const Source* const> sources, Diagnostics& diagnostics) override;
  void run() override;
  std::string dump(Stage stage) override;
  bool is_complete(const Source& entry) override;
  std::vector<std::string> exported_names() override { return routine_names_; }
  Value exported_value(std::string_view name) override;

  [[nodiscard]] const balm::SrtlSemantics& semantics() const { return globals_.semantics; }

 private:
  Reading read(const Source& source);

  Globals globals_;
  ReadingState state_;
  Tree tree_;
  const Node* deck_ = nullptr;
  const ir::Function* main_ = nullptr;
  std::vector<std::string> routine_names_;
};

/// The notation that the settings ask for, if they do.
inline std::optional<Notation> chosen_notation(const Settings& settings) {
  return balm::notation_named(settings.option("notation"));
}

}  // namespace polysetl::setlb
