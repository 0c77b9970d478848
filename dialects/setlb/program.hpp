#pragma once

#include "core/dialect.hpp"
#include "dialects/setlb/lower/globals.hpp"
#include "dialects/setlb/resolve/front_end.hpp"

namespace polysetl::setlb {

class DeckProgram final : public Program {
 public:
  DeckProgram(Interpreter& interpreter, Settings given)
      : Program(interpreter, std::move(given)),
        front_end_(settings()),
        globals_(interpreter, settings().purpose) {}

  void load(std::span<const Source* const> sources, Diagnostics& diagnostics) override;
  void run() override;
  std::string dump(Stage stage) override;
  bool is_complete(const Source& entry) override { return front_end_.is_complete(entry); }
  std::vector<std::string> exported_names() override { return routine_names_; }
  Value exported_value(std::string_view name) override;

  [[nodiscard]] const cdc::SrtlSemantics& semantics() const { return globals_.semantics; }

 private:
  FrontEnd front_end_;
  Globals globals_;
  const Node* deck_ = nullptr;
  const ir::Function* main_ = nullptr;
  std::vector<std::string> routine_names_;
};

}  // namespace polysetl::setlb
