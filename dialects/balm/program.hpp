#pragma once

#include <functional>
#include <optional>

#include "core/dialect.hpp"
#include "dialects/balm/code_store.hpp"
#include "dialects/balm/forms.hpp"
#include "dialects/balm/globals.hpp"
#include "dialects/balm/language.hpp"

namespace polysetl::balm {

/// A command may change how the next is read, so each is read only when it is about to run.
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
  struct Command {
    Value form;
    Span span;
    Places places = {};
  };

  /// Reads each command in turn, for as long as `use` yields true. It gets null after an error.
  /// Yields false if the source ends in the middle of one.
  bool read_commands(const Source& source, Diagnostics& diagnostics,
                     const std::function<bool(Command*)>& use);
  void rehearse(const Source& source, Diagnostics& diagnostics);
  bool rehearse_definition(const Value& form);
  CommandCode lower(Command& command, ir::Module& module);
  Value execute(Command& command);
  void add_natives();

  Globals globals_;
  CodeStore code_store_;
  Language language_;
  std::vector<const Source*> sources_;
  std::vector<std::string> procedure_names_;
  /// The expanded commands, for a dump.
  std::string forms_;
};

}  // namespace polysetl::balm
