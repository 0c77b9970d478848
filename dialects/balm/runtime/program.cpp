#include "dialects/balm/runtime/program.hpp"

#include "core/source/text.hpp"
#include "dialects/balm/lower.hpp"
#include "dialects/balm/syntax/datum.hpp"
#include "dialects/balm/syntax/hints.hpp"

namespace polysetl::balm {
namespace {

bool is_worth_echoing(const Value& form) {
  const std::string_view name = name_of_form(form);
  return find_definer(name) == nullptr && name != "=" && name != "PRINT" && name != "FOR" &&
         name != "WHILE";
}

SourceError first_of(Diagnostics& errors) {
  const Diagnostic first = errors.take().front();
  return {first.span, first.message, first.notes};
}

/// Throws the first of the errors, with any hint that there is for it.
[[noreturn]] void fail_with_hint(const Source& source, Diagnostics& errors) {
  add_habit_hints(source, errors);
  throw first_of(errors);
}

}  // namespace

CommandProgram::CommandProgram(Interpreter& interpreter, Settings given)
    : Program(interpreter, std::move(given)),
      globals_(interpreter),
      language_(interpreter.shared<Identifiers>()) {
  add_natives();
}

void CommandProgram::add_natives() {
  for (const Definer& definer : kDefiners) {
    globals_.add_procedure(
        {std::string(definer.name), definer.argument_count, definer.argument_count,
         [this, &definer](Interpreter& interpreter, Arguments values) {
           if (definer.id == Definer::Id::Macro) {
             ArgumentList(interpreter, values).checked(1, values[1].is_procedure(), "a procedure");
           }
           language_.define(definer, values);
           return nil();
         }});
  }
  for (const bool executes : {false, true}) {
    Native native(executes ? "EXECUTE" : "TRANSLATE", 1, 1,
                  [this, executes](Interpreter& interpreter, Arguments values) {
                    Command command{values[0], interpreter.machine().current_span()};
                    try {
                      return executes ? execute(command)
                                      : expand_command(command, language_, lists_of(interpreter),
                                                       &interpreter);
                    } catch (const SourceError& error) {
                      throw wrong_value(error.what(), {{"list", command.form}});
                    }
                  });
    native.calls_back = true;
    globals_.add_procedure(std::move(native));
  }
}

Value CommandProgram::execute(Command& command) {
  code_store_.collect_if_due(interpreter().machine());
  const Value expanded =
      expand_command(command, language_, lists_of(interpreter()), &interpreter());
  const auto module = std::make_shared<ir::Module>(globals_.semantics, globals_.module.rules());
  // EXECUTE can nest without end, and a tree does not count as memory, so none outlives this step.
  const CommandCode code = [&] {
    Tree tree;
    Diagnostics errors;
    const Node& node = parse_form(expanded, command, tree, errors);
    if (errors.has_errors()) {
      throw first_of(errors);
    }
    return lower_command(node, command.span, globals_, *module);
  }();
  compile_batch(*module);
  code_store_.keep(module, code);
  return interpreter().call(code.front().procedure);
}

/// Takes from a rehearsed command what a dump or an export needs.
void CommandProgram::note_command(const Command& command, const Value& expanded, const Node& tree) {
  if (settings().purpose == Purpose::Dump) {
    cdc::SrtlPrinter printer(interpreter(), globals_.semantics.value_spelling());
    printer.print_nested(expanded);
    forms_ += printer.take() + '\n';
    lower_command(tree, command.span, globals_, globals_.module);
  } else if (tree.kind == Kind::Assign && Assignment(tree).target().kind == Kind::Variable &&
             Assignment(tree).value().kind == Kind::Procedure) {
    procedure_names_.push_back(lower_case(Assignment(tree).target().text));
  }
}

void CommandProgram::load(std::span<const Source* const> sources, Diagnostics& diagnostics) {
  sources_.assign(sources.begin(), sources.end());
  scripts_.assign(sources.size(), {});
  if (settings().purpose != Purpose::Interact) {
    analysis::Analysis table;
    scripts_ = rehearse(sources, lists_of(interpreter()), settings().purpose, table, diagnostics,
                        std::bind_front(&CommandProgram::note_command, this));
  }
}

void CommandProgram::run_command(Command& command) {
  try {
    const Value value = execute(command);
    if (settings().purpose == Purpose::Interact && is_worth_echoing(command.form)) {
      cdc::echo(interpreter(), globals_.semantics.value_spelling(), value);
    }
  } catch (const SourceError& error) {
    Diagnostics errors;
    errors.add(error.diagnostic());
    fail_with_hint(*command.span.source, errors);
  }
}

void CommandProgram::run_source(const Source& source, Script script) {
  std::size_t offset = 0;
  for (; !script.empty() && script.front().syntax_changes == language_.syntax_changes;
       script.pop_front()) {
    offset = script.front().span.end;
    run_command(script.front());
  }
  script.clear();
  Diagnostics errors;
  Lexer lexer(source, errors, offset);
  for (std::vector<Token> tokens; (tokens = lexer.next_command()).size() > 1;) {
    CommandReading reading = read_command(std::move(tokens), language_, lists_of(interpreter()),
                                          settings().purpose == Purpose::Interact, errors);
    if (!reading.command || errors.has_errors()) {
      break;
    }
    run_command(*reading.command);
  }
  if (errors.has_errors()) {
    fail_with_hint(source, errors);
  }
}

void CommandProgram::run() {
  for (std::size_t index = 0; index < sources_.size(); ++index) {
    run_source(*sources_[index], std::exchange(scripts_[index], {}));
  }
}

bool CommandProgram::is_complete(const Source& entry) {
  Diagnostics ignored;
  Lexer lexer(entry, ignored);
  for (std::vector<Token> tokens; (tokens = lexer.next_command()).size() > 1;) {
    const CommandReading reading =
        read_command(std::move(tokens), language_, lists_of(interpreter()),
                     settings().purpose == Purpose::Interact, ignored);
    if (!reading.command) {
      return !reading.ran_out;
    }
  }
  return true;
}

Value CommandProgram::exported_value(std::string_view name) {
  return globals_.variable(upper_case(name)).value;
}

}  // namespace polysetl::balm
