#include "dialects/setl2/program.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "core/vm/run_error.hpp"
#include "dialects/common/lower/programs.hpp"
#include "dialects/setl2/syntax/parser.hpp"

namespace polysetl::setl2 {

Setl2Program::Setl2Program(Interpreter& interpreter, Settings given)
    : Program(interpreter, std::move(given)),
      semantics_(interpreter, settings().option("messages") == "original"),
      module_(semantics_,
              {.is_open = settings().purpose == Purpose::Interact, .reads_variables_last = true}),
      runtime_(interpreter, settings(), [this](std::string_view name) { return find_class(name); }),
      catalogue_(interpreter.sources(), settings()),
      linker_(module_, runtime_, catalogue_) {
  if (const std::string_view library = settings().option("callout"); !library.empty()) {
    runtime_.callout.emplace(std::string(library));
  }
}

void Setl2Program::load(std::span<const Source* const> sources, Diagnostics& diagnostics) {
  module_.finish_batch();
  linker_.report_to(diagnostics);
  main_ = nullptr;
  loaded_units_.clear();
  for (const Source* source : sources) {
    const Nodes units = catalogue_.add(*source, diagnostics);
    loaded_units_.insert(loaded_units_.end(), units.begin(), units.end());
  }
  if (diagnostics.has_errors()) {
    return;
  }
  Nodes programs;
  for (const Node* unit : loaded_units_) {
    if (common::is_program(*unit)) {
      programs.push_back(unit);
    } else if (settings().purpose == Purpose::Interact) {
      // It is linked when an entry uses it, by which time its body may have come.
      linker_.forget(unit->text);
    } else {
      linker_.require(unit->text, unit->focus);
    }
  }
  if (!settings().will_run()) {
    std::ranges::for_each(programs, [&](const Node* program) { linker_.add_program(*program); });
  } else if (const Node* program = common::choose_program(loaded_units_, settings(), diagnostics)) {
    main_ = &linker_.add_program(*program);
  }
  linker_.lower_pending();
  if (settings().purpose == Purpose::Check) {
    common::warn_of_unset(linker_.unset_variables, sources, diagnostics);
  }
}

bool Setl2Program::is_complete(const Source& entry) {
  Tree tree;
  Diagnostics ignored;
  Parser parser(entry, tree, ignored);
  parser.parse_units();
  return !parser.ran_out();
}

std::string Setl2Program::dump(Stage stage) {
  return stage == Stage::Tree ? common::list_trees(loaded_units_) : dump_batch(module_, stage);
}

void Setl2Program::initialise_phase(Unit& unit, std::size_t phase) {
  if (unit.initialised > phase) {
    return;
  }
  unit.initialised = phase + 1;
  for (Unit* used : unit.used) {
    with_stack_room([&] { initialise_phase(*used, phase); });
  }
  if (const ir::Function* initialiser = unit.initialisers[phase]) {
    interpreter().call(initialiser->code);
  }
  if (unit.foreign != nullptr && phase == 0) {
    unit.foreign->run();
    for (const auto& [name, entity] : unit.exported.names()) {
      std::get<VariableName>(entity).variable->value = unit.foreign->exported_value(name);
    }
  }
}

/// Packages may use each other, so all their constants are set before any of their variables.
void Setl2Program::initialise(Unit& unit) {
  for (std::size_t phase = 0; phase < unit.initialisers.size(); ++phase) {
    initialise_phase(unit, phase);
  }
}

void Setl2Program::run() {
  compile_batch(module_);
  if (main_ == nullptr) {
    return;
  }
  try {
    initialise(main_->unit);
    interpreter().call(main_->function.code);
  } catch (const RunError& error) {
    if (!error.is_imposed()) {
      call_abend_trap();
    }
    throw settings().option("messages") == "original"
        ? error
        : common::with_notes_on_unset(error, linker_.unset_variables);
  }
}

/// The first error is the one to report, however the trap itself ends.
void Setl2Program::call_abend_trap() {
  try {
    if (linker_.abend_trap.value.is_procedure()) {
      interpreter().call(linker_.abend_trap.value);
    }
  } catch (const std::exception&) {
    return;
  }
}

/// Reading an object loads its class, if the program has not.
const Shape* Setl2Program::find_class(std::string_view name) {
  if (name.empty() || !std::ranges::all_of(name, is_name_character)) {
    return nullptr;
  }
  Diagnostics diagnostics;
  linker_.report_to(diagnostics);
  const Span user = main_ != nullptr ? main_->function.span : Span();
  Unit* unit = linker_.require(lower_case(name), user);
  linker_.lower_pending();
  if (unit == nullptr || !unit->is_class()) {
    return nullptr;
  }
  if (diagnostics.has_errors()) {
    module_.finish_batch();
    throw Fault(fmt::format("the class {} is needed to read an object, but has errors:\n{}", name,
                            render(diagnostics.take().front())));
  }
  compile_batch(module_);
  initialise(*unit);
  return unit->shape;
}

}  // namespace polysetl::setl2
