#include "dialects/balm/program.hpp"

#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/balm/expander.hpp"
#include "dialects/balm/lowering.hpp"
#include "dialects/balm/reader.hpp"

namespace polysetl::balm {
namespace {

const Definer* find_definer(std::string_view name) {
  const auto* found = std::ranges::find(kDefiners, name, &Definer::name);
  return found != kDefiners.end() ? found : nullptr;
}

/// Whether a form, as it was read, may add an operator.
bool mentions_definer(const Value& form) {
  for (std::vector<const Value*> pending = {&form}; !pending.empty();) {
    const Value& item = *pending.back();
    pending.pop_back();
    if (is_cons(item)) {
      pending.insert(pending.end(), {&head_of(item), &tail_of(item)});
    } else if (find_definer(identifier_name(item)) != nullptr) {
      return true;
    }
  }
  return false;
}

bool is_worth_echoing(const Value& form) {
  const std::string_view name = name_of_form(form);
  return find_definer(name) == nullptr && name != "=" && name != "PRINT" && name != "FOR" &&
         name != "WHILE";
}

}  // namespace

CommandProgram::CommandProgram(Interpreter& interpreter, Settings given)
    : Program(interpreter, std::move(given)), globals_(interpreter), language_(interpreter) {
  add_natives();
}

void CommandProgram::add_natives() {
  for (const Definer& definer : kDefiners) {
    globals_.add_procedure(
        {std::string(definer.name), definer.argument_count, definer.argument_count,
         [this, name = definer.name](Interpreter& interpreter, Arguments values) {
           language_.define(name, ArgumentList(interpreter, values));
           return nil();
         }});
  }
  for (const bool executes : {false, true}) {
    Native native(executes ? "EXECUTE" : "TRANSLATE", 1, 1,
                  [this, executes](Interpreter& interpreter, Arguments values) {
                    Command command{values[0], interpreter.machine().current_span()};
                    try {
                      return executes ? execute(command)
                                      : Expander(language_, interpreter, command.places, true)
                                            .expand(command.form, command.span);
                    } catch (const SourceError& error) {
                      throw wrong_value(error.what(), {{"list", command.form}});
                    }
                  });
    native.calls_back = true;
    globals_.add_procedure(std::move(native));
  }
}

bool CommandProgram::read_commands(const Source& source, Diagnostics& diagnostics,
                                   const std::function<bool(Command*)>& use) {
  Lexer lexer(source);
  for (std::vector<Token> tokens; (tokens = lexer.next_command(diagnostics)).size() > 1;) {
    Command command{{}, tokens.front().span.to(tokens.back().span)};
    Reader reader(std::move(tokens), language_, interpreter(), command.places, diagnostics);
    const std::optional<Value> form = reader.read_command(settings().purpose == Purpose::Interact);
    command.form = form.value_or(Value());
    if (!use(form ? &command : nullptr) || reader.ran_out()) {
      return !reader.ran_out();
    }
  }
  return true;
}

CommandCode CommandProgram::lower(Command& command, ir::Module& module) {
  const Value expanded = Expander(language_, interpreter(), command.places, settings().will_run())
                             .expand(command.form, command.span);
  if (settings().purpose == Purpose::Dump) {
    SrtlPrinter printer(interpreter(), globals_.semantics.value_spelling());
    printer.print_nested(expanded);
    forms_ += printer.take() + '\n';
  }
  CommandCode code(module);
  ir::Function& function = *code.add_routine("the command", command.span).function;
  function.body =
      Lowering(globals_, command.places, code, function).lower_statement(expanded, command.span);
  return code;
}

Value CommandProgram::execute(Command& command) {
  code_store_.collect_if_due(interpreter().machine());
  const auto module = std::make_shared<ir::Module>(globals_.semantics, globals_.module.rules());
  const CommandCode code = lower(command, *module);
  compile_batch(*module);
  code_store_.keep(module, code);
  return interpreter().call(code.routines().front().procedure);
}

/// Carries out a command that only adds syntax, and yields whether it was one.
bool CommandProgram::rehearse_definition(const Value& form) {
  const Definer* definer = find_definer(name_of_form(form));
  std::vector<Value> arguments = definer != nullptr
                                     ? items_of_list(tail_of(form)).value_or(std::vector<Value>())
                                     : std::vector<Value>();
  if (definer == nullptr || arguments.size() != definer->argument_count) {
    return false;
  }
  if (definer->name == "MACRO") {
    // Any procedure will do, since it is not going to be called.
    arguments[1] = Procedure::make(*globals_.find_native("LIST"));
  }
  for (Value& argument : arguments) {
    if (definer->name != "MEANS" && name_of_form(argument) == "QUOTE" &&
        is_cons(tail_of(argument))) {
      argument = head_of(tail_of(argument));
    } else if (definer->name != "MEANS" && !argument.is_integer() && !argument.is_procedure()) {
      return false;
    }
  }
  language_.define(definer->name, ArgumentList(interpreter(), arguments));
  return true;
}

/// Goes through a source without running it, as far as its syntax can be known that way.
void CommandProgram::rehearse(const Source& source, Diagnostics& diagnostics) {
  bool is_certain = true;
  Diagnostics found;
  read_commands(source, found, [&](Command* command) {
    try {
      if (command != nullptr && settings().purpose != Purpose::Export) {
        lower(*command, globals_.module);
      } else if (command != nullptr && name_of_form(command->form) == "=") {
        const std::vector<Value> parts =
            items_of_list(command->form).value_or(std::vector<Value>());
        if (parts.size() == 3 && name_of_form(parts[2]) == "PROC") {
          procedure_names_.push_back(lower_case(identifier_name(parts[1])));
        }
      }
      is_certain &= command == nullptr || rehearse_definition(command->form) ||
                    !mentions_definer(command->form);
    } catch (const SourceError& error) {
      found.add(error.diagnostic());
    } catch (const Fault& fault) {
      found.error(command->span, fault.message);
    }
    for (Diagnostic& diagnostic : found.take()) {
      if (!is_certain) {
        diagnostic.severity = Severity::Warning;
        diagnostic.notes.push_back({"an earlier command may add the syntax for this when it runs"});
      }
      diagnostics.add(std::move(diagnostic));
    }
    return command == nullptr || identifier_name(command->form) != "STOP";
  });
  for (Diagnostic& diagnostic : found.take()) {
    diagnostics.add(std::move(diagnostic));
  }
}

void CommandProgram::load(std::span<const Source* const> sources, Diagnostics& diagnostics) {
  sources_.assign(sources.begin(), sources.end());
  if (settings().purpose == Purpose::Run || settings().purpose == Purpose::Interact) {
    return;
  }
  for (const Source* source : sources) {
    rehearse(*source, diagnostics);
  }
  language_ = Language(interpreter());
}

void CommandProgram::run() {
  for (const Source* source : sources_) {
    Diagnostics diagnostics;
    read_commands(*source, diagnostics, [&](Command* command) {
      if (diagnostics.has_errors()) {
        return false;
      }
      const Value value = execute(*command);
      if (settings().purpose == Purpose::Interact && is_worth_echoing(command->form)) {
        echo(interpreter(), globals_.semantics.value_spelling(), value);
      }
      return true;
    });
    if (diagnostics.has_errors()) {
      const Diagnostic first = diagnostics.take().front();
      throw SourceError(first.span, first.message, first.notes);
    }
  }
}

bool CommandProgram::is_complete(const Source& entry) {
  Diagnostics ignored;
  return read_commands(entry, ignored, [](const Command* command) { return command != nullptr; });
}

Value CommandProgram::exported_value(std::string_view name) {
  return globals_.variable(upper_case(name)).value;
}

}  // namespace polysetl::balm
