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
      front_end_(settings(), table_, common::Recorder::Detail::Brief, module_, &runtime_) {
  if (const std::string_view library = settings().option("callout"); !library.empty()) {
    runtime_.callout.emplace(std::string(library));
  }
}

void Setl2Program::load(std::span<const Source* const> sources, Diagnostics& diagnostics) {
  module_.finish_batch();
  front_end_.load(sources, diagnostics);
}

bool Setl2Program::is_complete(const Source& entry) {
  Tree tree;
  Diagnostics ignored;
  Parser parser(entry, tree, ignored);
  parser.parse_units();
  return !parser.ran_out();
}

std::string Setl2Program::dump(Stage stage) {
  return stage == Stage::Tree ? common::list_trees(front_end_.loaded_units())
                              : dump_batch(module_, stage);
}

void Setl2Program::initialise_phase(const Unit& unit, std::size_t phase) {
  std::size_t& begun = phases_begun_[&unit];
  if (begun > phase) {
    return;
  }
  begun = phase + 1;
  for (const Unit* used : unit.used) {
    with_stack_room([&] { initialise_phase(*used, phase); });
  }
  if (const Routine* initialiser = unit.initialisers[phase];
      initialiser != nullptr && translation().has_code(*initialiser)) {
    interpreter().call(translation().function_of(*initialiser).code);
  }
  if (unit.foreign != nullptr && phase == 0) {
    unit.foreign->run();
    for (const auto& [name, entity] : unit.exported.names()) {
      translation().variable_of(*entity).value = unit.foreign->exported_value(name);
    }
  }
}

/// Packages may use each other, so all their constants are set before any of their variables.
void Setl2Program::initialise(const Unit& unit) {
  for (std::size_t phase = 0; phase < Unit::kPhases; ++phase) {
    initialise_phase(unit, phase);
  }
}

void Setl2Program::run() {
  compile_batch(module_);
  const Routine* main = front_end_.main();
  if (main == nullptr) {
    return;
  }
  try {
    // At the prompt, each entry may use more packages.
    phases_begun_.erase(&main->unit);
    initialise(main->unit);
    interpreter().call(translation().function_of(*main).code);
  } catch (const RunError& error) {
    if (!error.is_imposed()) {
      call_abend_trap();
    }
    throw settings().option("messages") == "original"
        ? error
        : translation().resolver.warnings().annotated(error);
  }
}

/// The first error is the one to report, however the trap itself ends.
void Setl2Program::call_abend_trap() {
  const Value& trap = translation().variable_of(translation().resolver.abend_trap()).value;
  try {
    if (trap.is_procedure()) {
      interpreter().call(trap);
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
  const Unit* unit = front_end_.load_unit(lower_case(name), diagnostics);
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
  return &translation().shape_of(*unit);
}

}  // namespace polysetl::setl2
