#include <fmt/core.h>

#include "core/source/text.hpp"
#include "core/value/tuple.hpp"
#include "dialects/setl2/resolve/code_resolver.hpp"

// Finding units, and connecting them to those that they use.
namespace polysetl::setl2 {

Resolver::Resolver(const Settings& settings, Catalogue& catalogue, common::Recorder& recorder)
    : settings_(settings),
      options_(settings),
      catalogue_(catalogue),
      recorder_(recorder),
      warnings_(recorder.table(), [this] { return builtin_names(); }),
      reporter_(recorder.table(), is_interactive()),
      hidden_(add_entity("", HiddenName())),
      faulty_(add_entity("", FaultyName())) {
  const auto predefine = [&](std::string_view name, Entity::Meaning meaning) {
    builtins_.declare(name, &add_entity(std::string(name), std::move(meaning)));
  };
  for (const Builtin& builtin : predefined_builtins()) {
    predefine(builtin.name, BuiltinName{&builtin});
  }
  Value arguments = tuples::make({});
  for (const std::string& argument : settings.arguments) {
    tuples::push(arguments, Value::string(argument));
  }
  predefine("command_line", LiteralName{arguments});
  predefine("om", LiteralName{});
  predefine("true", LiteralName{Value::boolean(true)});
  predefine("false", LiteralName{Value::boolean(false)});
  predefine("abend_trap", VariableName{.is_static = true});
  session_.unit.entity = &add_entity(session_.unit.name, &session_.unit);
  session_.unit.units.declare(session_.unit.name, session_.unit.entity);
}

std::vector<std::string> Resolver::builtin_names() const {
  std::vector<std::string> names = builtins_.visible_names();
  std::erase_if(names, [](const std::string& name) { return !is_letter(name.front()); });
  std::ranges::sort(names);
  return names;
}

void Resolver::focus_on(std::span<const Source* const> sources) {
  focus_.assign(sources.begin(), sources.end());
}

bool Resolver::is_in_focus(const Unit& unit) const {
  return focus_.empty() || std::ranges::any_of(focus_, [&](const Source* source) {
           return (unit.specification != nullptr && unit.specification->span.source == source) ||
                  (unit.body != nullptr && unit.body->span.source == source);
         });
}

Entity& Resolver::add_entity(std::string name, Entity::Meaning meaning, common::Entry entry) {
  return entities_.emplace_back(
      Entity{std::move(name), std::move(meaning), entities_.size(), entry});
}

Unit& Resolver::add_unit(const std::string& name) {
  Unit& unit = units_.emplace_back(name, builtins_);
  unit.entity = &add_entity(name, &unit);
  unit.units.declare(name, unit.entity);
  return unit;
}

Unit* Resolver::require(const std::string& name, Span use, bool names_file) {
  if (const auto found = units_by_name_.find(name); found != units_by_name_.end()) {
    return found->second;
  }
  const Catalogue::Parts parts =
      names_file ? Catalogue::Parts() : catalogue_.find(name, use, reporter_.diagnostics());
  if (parts.specification != nullptr) {
    return &add_written_unit(name, parts, use);
  }
  if (parts.body != nullptr) {
    reporter_.error(parts.body->focus, fmt::format("the body of '{}' has no specification", name));
    lacks_unit_ = true;
    return nullptr;
  }
  Unit* unit = add_foreign_unit(name, use);
  unit = unit != nullptr ? unit : add_bundled_package(name);
  if (unit == nullptr) {
    report_missing_unit(name, use);
    lacks_unit_ = true;
    return nullptr;
  }
  return units_by_name_[name] = unit;
}

Unit& Resolver::add_written_unit(const std::string& name, const Catalogue::Parts& parts, Span use) {
  const Node& specification = *parts.specification;
  if (parts.is_from_folder && specification.kind != Kind::NativePackage &&
      !bundled_package(name).empty()) {
    reporter_.warning(use,
                      fmt::format("the unit '{}' of {} hides the built-in package of that name",
                                  name, specification.span.source->name()),
                      {{"it is defined here", specification.focus}});
  }
  Unit& unit = *(units_by_name_[name] = &add_unit(name));
  unit.specification = &specification;
  unit.body = parts.body;
  unit.entity->entry = recorder_.declare(specification, specification.span, nullptr);
  if (unit.body != nullptr) {
    recorder_.redeclare(unit.entity->entry, *unit.body);
    recorder_.import(unit.entity->entry, unit.body->span);
  }
  with_stack_room([&] { declare_unit(unit); });
  pending_.units.push_back(&unit);
  return unit;
}

Unit* Resolver::add_foreign_unit(const std::string& name, Span use) {
  if (!settings_.load_foreign) {
    return nullptr;
  }
  for (const std::filesystem::path& path : catalogue_.files_named(name, use)) {
    if (Program* program = settings_.load_foreign(path, reporter_.diagnostics())) {
      Unit& unit = add_unit(lower_case(path.stem().string()));
      unit.foreign = program;
      const VariableName holder{.is_static = true, .is_constant = true, .is_foreign_routine = true};
      for (const std::string& routine : program->exported_names()) {
        unit.exported.declare(
            routine,
            &add_entity(routine, holder, &recorder_.builtin(routine, analysis::Kind::Procedure)));
      }
      return &unit;
    }
  }
  return nullptr;
}

Unit* Resolver::add_bundled_package(const std::string& name) {
  const Builtins procedures = bundled_package(name);
  if (procedures.empty()) {
    return nullptr;
  }
  Unit& unit = add_unit(name);
  unit.entity->entry = &recorder_.builtin(name, analysis::Kind::Package);
  for (const Builtin& builtin : procedures) {
    common::Entry entry =
        &recorder_.builtin(builtin.name, analysis::Kind::Procedure, unit.entity->entry);
    unit.exported.declare(builtin.name,
                          &add_entity(std::string(builtin.name), BuiltinName{&builtin}, entry));
  }
  return &unit;
}

void Resolver::report_missing_unit(const std::string& name, Span use) {
  std::vector<std::string> names = catalogue_.known_names();
  for (const BundledPackage& package : bundled_packages()) {
    names.emplace_back(package.name);
  }
  const std::string similar = closest_word(name, names);
  std::string advice = settings_.find_stored_unit
                           ? "compile it into the library first"
                           : "name its file on the command line, or its folder with -I";
  if (!similar.empty()) {
    advice = fmt::format("did you mean '{}'?", similar);
  }
  reporter_.error(use, fmt::format("cannot find the package or class '{}'", name), {{advice}});
}

void Resolver::import_used_units(Unit& unit, const Node& body) {
  const Span scope = common::scope_of(body);
  for (const Node* item : body.children) {
    Unit* used = item->kind == Kind::Use ? require(item->text, item->span, item->value.is_string())
                                         : nullptr;
    if (used == nullptr || !is_in_focus(unit)) {
      continue;
    }
    const bool replaces = is_interactive() && unit.units.here(used->name) != nullptr;
    unit.used.push_back(used);
    unit.units.redeclare(used->name, used->entity);
    recorder_.record(item->focus, used->entity->entry, common::Role::Mention);
    recorder_.import(used->entity->entry, scope);
    for (const auto& [name, entity] : used->exported.names()) {
      recorder_.import(entity->entry, scope);
      if (!unit.imported.declare(name, entity)) {
        const bool is_clear = replaces || mean_the_same(*unit.imported.here(name), *entity);
        unit.imported.redeclare(name, is_clear ? entity : &hidden_);
      }
    }
  }
}

Routine& Resolver::add_program(const Node& program) {
  const bool continues = is_interactive() && program.kind == Kind::Script;
  if (continues) {
    session_before_entry_ = session_;
  }
  Unit& unit = continues ? session_.unit : add_unit(program.text);
  unit.body = &program;
  if (program.kind == Kind::Program) {
    unit.entity->entry = recorder_.declare(program, program.span, nullptr);
  }
  Routine& main = add_bare_routine(program.text, program.focus, unit, nullptr, unit.own);
  main.definition = &program;
  main.is_main = true;
  for (const Node* item : program.children) {
    declare(*item, unit, &main, unit.own);
  }
  pending_.programs.push_back(&main);
  return main;
}

Resolver::Batch Resolver::resolve_pending() {
  for (const Routine* main : pending_.programs) {
    import_used_units(main->unit, *main->definition);
  }
  // Importing declares more units, so the list grows as it is read.
  // NOLINTNEXTLINE(modernize-loop-convert)
  for (std::size_t index = 0; index < pending_.units.size(); ++index) {
    if (Unit& unit = *pending_.units[index]; unit.body != nullptr) {
      import_used_units(unit, *unit.body);
    }
  }
  Batch batch = std::exchange(pending_, {});
  // The files of the units that were found may have had errors of their own.
  reporter_.report_to(reporter_.diagnostics());
  if (std::exchange(lacks_unit_, false)) {
    recorder_.table().mark_partial();
  }
  for (Unit* unit : batch.units) {
    if (is_in_focus(*unit)) {
      resolve_unit(*unit);
    }
  }
  for (Routine* main : batch.programs) {
    CodeResolver(*this, *main).resolve_main();
  }
  if (batch.programs.empty() || !is_session(batch.programs.back()->unit)) {
    session_before_entry_.reset();
  }
  return batch;
}

void Resolver::resolve_unit(Unit& unit) {
  for (Routine*& initialiser : unit.initialisers) {
    initialiser = &add_bare_routine(unit.name, unit.specification->focus, unit, nullptr, unit.own);
  }
  for (Routine* initialiser : unit.initialisers) {
    CodeResolver(*this, *initialiser).resolve_initialiser();
  }
  if (unit.instance_initialiser != nullptr) {
    CodeResolver(*this, *unit.instance_initialiser).resolve_initialiser();
  }
  if (unit.body != nullptr) {
    for_each_procedure(*unit.body, unit.own,
                       [&](Routine& routine) { CodeResolver(*this, routine).resolve_procedure(); });
  }
}

void Resolver::retract(const Batch& batch) {
  for (const Unit* unit : batch.units) {
    forget(unit->name);
  }
  if (session_before_entry_) {
    session_ = *session_before_entry_;
  }
}

}  // namespace polysetl::setl2
