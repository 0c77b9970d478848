#pragma once

#include "core/dialect.hpp"
#include "dialects/balm/resolve/rehearsal.hpp"
#include "dialects/balm/runtime/code_store.hpp"
#include "dialects/balm/runtime/globals.hpp"

namespace polysetl::balm {

/// A command may change how the next is read. So a run takes from the rehearsal only what was read
/// in the syntax that is really in force, and reads any other command when it is about to run.
class CommandProgram final : public Program {
 public:
  CommandProgram(Interpreter& interpreter, Settings given);

  void load(std::span<const Source* const> sources, Diagnostics& diagnostics) override;
  void run() override;
  std::string dump(Stage stage) override {
    return stage == Stage::Tree ? forms_ : dump_batch(globals_.module, stage);
  }
  bool is_complete(const Source& entry) override;
  std::vector<std::string> exported_names() override { return procedure_names_; }
  Value exported_value(std::string_view name) override;

 private:
  void run_source(const Source& source, Script script);
  void run_command(Command& command);
  void note_command(const Command& command, const Value& expanded, const Node& tree);
  Value execute(Command& command);
  void add_natives();

  Globals globals_;
  CodeStore code_store_;
  Language language_;
  std::vector<const Source*> sources_;
  /// One for each source.
  std::vector<Script> scripts_;
  std::vector<std::string> procedure_names_;
  /// The expanded commands, for a dump.
  std::string forms_;
};

}  // namespace polysetl::balm
