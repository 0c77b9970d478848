#pragma once

#include <map>

#include "core/dialect.hpp"
#include "dialects/setl2/front_end.hpp"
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
  [[nodiscard]] const Translation& translation() const { return front_end_.translation(); }
  void initialise(const Unit& unit);
  void initialise_phase(const Unit& unit, std::size_t phase);
  void call_abend_trap();
  const Shape* find_class(std::string_view name);

  analysis::Analysis table_;
  Setl2Semantics semantics_;
  ir::Module module_;
  Runtime runtime_;
  FrontEnd front_end_;
  /// How many of each unit's initialisers have been run, or begun.
  std::map<const Unit*, std::size_t> phases_begun_;
};

}  // namespace polysetl::setl2
