#pragma once

#include "core/dialect.hpp"
#include "dialects/setl2/lower/linker.hpp"
#include "dialects/setl2/runtime/semantics.hpp"

namespace polysetl::setl2 {

class Setl2Program final : public Program {
 public:
  Setl2Program(Interpreter& interpreter, Settings settings);

  void load(std::span<const Source* const> sources, Diagnostics& diagnostics) override;
  void run() override;
  std::string dump(Stage stage) override;
  void finish() override { runtime_.files.flush_all(); }
  bool is_complete(const Source& entry) override;

 private:
  void initialise(Unit& unit);
  void initialise_phase(Unit& unit, std::size_t phase);
  void call_abend_trap();
  const Shape* find_class(std::string_view name);

  Setl2Semantics semantics_;
  ir::Module module_;
  Runtime runtime_;
  Catalogue catalogue_;
  Linker linker_;
  Nodes loaded_units_;
  Routine* main_ = nullptr;
};

}  // namespace polysetl::setl2
