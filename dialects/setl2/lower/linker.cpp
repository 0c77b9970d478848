#include "dialects/setl2/lower/linker.hpp"

#include <fmt/core.h>

#include "core/source/text.hpp"
#include "core/value/set.hpp"
#include "dialects/setl2/lower/lowering.hpp"

namespace polysetl::setl2 {

Linker::Linker(ir::Module& module, Runtime& runtime, Catalogue& catalogue)
    : abend_trap(module.add_static("abend_trap")),
      memory(module.add_static("^")),
      module_(module),
      runtime_(runtime),
      catalogue_(catalogue) {
  for (const Builtins group : {number_builtins(), string_builtins(), value_builtins(),
                               file_builtins(), system_builtins(), internal_builtins()}) {
    add_builtins(group, builtins_);
  }
  Value arguments = tuples::make({});
  for (const std::string& argument : settings().arguments) {
    tuples::push(arguments, Value::string(argument));
  }
  builtins_.declare("command_line", LiteralName{arguments});
  builtins_.declare("om", LiteralName{});
  builtins_.declare("true", LiteralName{Value::boolean(true)});
  builtins_.declare("false", LiteralName{Value::boolean(false)});
  abend_trap.is_error_handler = true;
  builtins_.declare("abend_trap", VariableName{&abend_trap});
  memory.value = Set::make();
}

void Linker::add_builtins(Builtins builtins, Names& names) {
  for (const Builtin& builtin : builtins) {
    const Native& native = natives_.emplace_back(builtin.bind(runtime_));
    names.declare(builtin.name,
                  BuiltinName{&native, builtin.has_write_parameters() ? &builtin : nullptr});
  }
}

const Native& Linker::internal(std::string_view name) const {
  return *std::get<BuiltinName>(*builtins_.find(name)).native;
}

bool Linker::has_set_history() const {
  return runtime_.interpreter.set_history() != nullptr;
}

const Native& Linker::failing_native(std::string name, std::string message) {
  return natives_.emplace_back(
      std::move(name), 0, Native::kAnyNumber,
      [message = std::move(message)](Interpreter&, Arguments) -> Value { throw Fault(message); });
}

Unit& Linker::add_unit(const std::string& name) {
  Unit& unit = units_.emplace_back(name, builtins_);
  unit.units.declare(name, &unit);
  return unit;
}

Unit* Linker::require(const std::string& name, Span use, bool names_file) {
  if (const auto found = units_by_name_.find(name); found != units_by_name_.end()) {
    return found->second;
  }
  const Catalogue::Parts parts =
      names_file ? Catalogue::Parts() : catalogue_.find(name, use, diagnostics());
  if (parts.specification != nullptr) {
    if (parts.is_from_folder && parts.specification->kind != Kind::NativePackage &&
        !bundled_package(name).empty()) {
      diagnostics().warning(
          use,
          fmt::format("the unit '{}' of {} hides the built-in package of that name", name,
                      parts.specification->span.source->name()),
          {{"it is defined here", parts.specification->focus}});
    }
    Unit& unit = *(units_by_name_[name] = &add_unit(name));
    unit.specification = parts.specification;
    unit.body = parts.body;
    with_stack_room([&] { declare_unit(unit); });
    pending_units_.push_back(&unit);
    return &unit;
  }
  if (parts.body != nullptr) {
    diagnostics().error(parts.body->focus,
                        fmt::format("the body of '{}' has no specification", name));
    return nullptr;
  }
  Unit* unit = add_foreign_unit(name, use);
  if (unit == nullptr && !bundled_package(name).empty()) {
    unit = &add_unit(name);
    add_builtins(bundled_package(name), unit->exported);
  }
  if (unit == nullptr) {
    report_missing_unit(name, use);
    return nullptr;
  }
  return units_by_name_[name] = unit;
}

Unit* Linker::add_foreign_unit(const std::string& name, Span use) {
  if (!settings().load_foreign) {
    return nullptr;
  }
  for (const std::filesystem::path& path : catalogue_.files_named(name, use)) {
    if (Program* program = settings().load_foreign(path, diagnostics())) {
      Unit& unit = add_unit(lower_case(path.stem().string()));
      unit.foreign = program;
      for (const std::string& routine : program->exported_names()) {
        unit.exported.declare(routine, VariableName{&module_.add_static(routine), true, true});
      }
      return &unit;
    }
  }
  return nullptr;
}

void Linker::report_missing_unit(const std::string& name, Span use) {
  const std::string similar = closest_word(name, catalogue_.known_names());
  std::string advice = settings().find_stored_unit
                           ? "compile it into the library first"
                           : "name its file on the command line, or its folder with -I";
  if (!similar.empty()) {
    advice = fmt::format("did you mean '{}'?", similar);
  }
  diagnostics().error(use, fmt::format("cannot find the package or class '{}'", name), {{advice}});
}

void Linker::import_used_units(Unit& unit, const Node& body) {
  for (const Node* item : body.children) {
    Unit* used = item->kind == Kind::Use ? require(item->text, item->span, item->value.is_string())
                                         : nullptr;
    if (used == nullptr) {
      continue;
    }
    const Entity* earlier_use = unit.units.find_here(used->name);
    const bool replaces = is_interactive() && earlier_use != nullptr;
    unit.used.push_back(used);
    extend_operators(unit, *used);
    unit.units.redeclare(used->name, used);
    for (const auto& [name, entity] : used->exported.names()) {
      const Entity* earlier = unit.imported.find_here(name);
      unit.imported.redeclare(
          name, earlier == nullptr || *earlier == entity || replaces ? entity : HiddenName());
    }
  }
}

/// The operators of an error extension serve only its own code and that of the units that use it,
/// so each of those has semantics of its own.
void Linker::extend_operators(Unit& unit, const Unit& package) {
  for (const auto& [hook, routine] : package.operators) {
    extended_semantics_
        .try_emplace(&unit, runtime_.interpreter, settings().option("messages") == "original")
        .first->second.add_error_extension(hook, routine->function.code);
  }
}

Routine& Linker::add_program(const Node& program) {
  const bool continues = is_interactive() && program.kind == Kind::Script;
  Unit& unit =
      continues && interactive_unit_ != nullptr ? *interactive_unit_ : add_unit(program.text);
  interactive_unit_ = continues ? &unit : interactive_unit_;
  if (continues) {
    names_before_entry_ = unit.own;
  }
  unit.body = &program;
  unit.initialised = 0;
  Routine& main = add_bare_routine(program.text, program.focus, unit, nullptr, unit.own);
  main.definition = &program;
  main.function.runs_once = true;
  for (const Node* item : program.children) {
    declare(*item, unit, &main, unit.own);
  }
  pending_programs_.push_back(&main);
  return main;
}

void Linker::lower_pending() {
  for (const Routine* main : pending_programs_) {
    import_used_units(main->unit, *main->definition);
  }
  // Importing declares more units, so the list grows as it is read.
  // NOLINTNEXTLINE(modernize-loop-convert)
  for (std::size_t index = 0; index < pending_units_.size(); ++index) {
    if (Unit& unit = *pending_units_[index]; unit.body != nullptr) {
      import_used_units(unit, *unit.body);
      extend_operators(unit, unit);
    }
  }
  const std::vector<Unit*> units = std::exchange(pending_units_, {});
  const std::vector<Routine*> programs = std::exchange(pending_programs_, {});
  // Without a unit that is missing, each name from it would look like a fault of its own.
  if (!diagnostics().has_errors()) {
    std::ranges::for_each(units, [&](Unit* unit) { lower_unit(*this, *unit); });
    std::ranges::for_each(programs, [&](Routine* main) { lower_program(*this, *main); });
  }
  for (const Routine& routine : routines_) {
    if (const auto own = extended_semantics_.find(&routine.unit);
        own != extended_semantics_.end()) {
      routine.function.code.semantics = &own->second;
    }
  }
  if (diagnostics().has_errors()) {
    std::ranges::for_each(units, [&](const Unit* unit) { forget(unit->name); });
    if (names_before_entry_) {
      interactive_unit_->own = *names_before_entry_;
    }
  }
  names_before_entry_.reset();
}

}  // namespace polysetl::setl2
