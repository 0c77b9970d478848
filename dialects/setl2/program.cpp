#include "dialects/setl2/program.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "core/vm/run_error.hpp"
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
    if (unit->kind == Kind::Program || unit->kind == Kind::Script) {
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
  } else if (const Node* program = choose_program(programs, diagnostics)) {
    main_ = &linker_.add_program(*program);
  }
  linker_.lower_pending();
  if (settings().purpose == Purpose::Check) {
    for (const UnsetVariable& unset : linker_.unset_variables) {
      if (std::ranges::find(sources, unset.use.source) != sources.end()) {
        diagnostics.warning(unset.use, unset.explanation);
      }
    }
  }
}

/// Of several programs with one name, the last counts.
const Node* Setl2Program::choose_program(const Nodes& programs, Diagnostics& diagnostics) const {
  const std::string wanted = lower_case(settings().option("program"));
  std::vector<std::string> names;
  const Node* chosen = nullptr;
  for (const Node* program : programs) {
    if (std::ranges::find(names, program->text) == names.end() || program->kind == Kind::Script) {
      names.push_back(program->text);
    }
    chosen = wanted.empty() || program->text == wanted ? program : chosen;
  }
  if (settings().purpose == Purpose::Interact || (loaded_units_.empty() && wanted.empty())) {
    return chosen;
  }
  if (names.empty()) {
    diagnostics.error({}, "there is no program to run, only packages and classes");
  } else if (chosen == nullptr) {
    diagnostics.error(
        {}, fmt::format("there is no program named '{}', only {}", wanted, join(names, ", ")));
  } else if (wanted.empty() && names.size() > 1 && chosen->kind == Kind::Script) {
    diagnostics.error(chosen->focus,
                      "this stands outside any program, and there is already one to run");
  } else if (wanted.empty() && names.size() > 1) {
    diagnostics.error({}, fmt::format("there are several programs ({}); choose one with --program",
                                      join(names, ", ")));
  }
  return chosen;
}

bool Setl2Program::is_complete(const Source& entry) {
  Tree tree;
  Diagnostics ignored;
  Parser parser(entry, tree, ignored);
  parser.parse_units();
  return !parser.ran_out();
}

std::string Setl2Program::dump(Stage stage) {
  if (stage != Stage::Tree) {
    return dump_batch(module_, stage);
  }
  std::string listing;
  for (const Node* unit : loaded_units_) {
    syntax::write_tree(listing, unit);
  }
  return listing;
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
    throw explained(error);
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

/// An error on a line that reads an unset variable is very likely that variable's doing.
RunError Setl2Program::explained(const RunError& error) const {
  Diagnostic report = error.diagnostic();
  const Source* source = report.span.source;
  const bool is_about_om = report.message.find(" om") != std::string::npos;
  for (const UnsetVariable& unset : linker_.unset_variables) {
    if (is_about_om && source != nullptr && unset.use.source == source &&
        source->line_number(unset.use.begin) == source->line_number(report.span.begin) &&
        settings().option("messages") != "original") {
      report.notes.push_back({unset.explanation});
    }
  }
  return {std::move(report), error.is_imposed()};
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
