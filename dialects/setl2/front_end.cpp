#include "dialects/setl2/front_end.hpp"

#include "dialects/common/lower/programs.hpp"
#include "dialects/setl2/syntax/hints.hpp"

namespace polysetl::setl2 {

FrontEnd::FrontEnd(const Settings& settings, analysis::Analysis& table,
                   common::Recorder::Detail detail, ir::Module& module, Runtime* runtime)
    : settings_(settings),
      recorder_(table, detail),
      catalogue_(settings, table),
      resolver_(settings, catalogue_, recorder_),
      translation_(module, resolver_, settings, runtime) {}

void FrontEnd::load(std::span<const Source* const> sources, Diagnostics& diagnostics) {
  parse(sources, diagnostics);
  // An entry with a syntax error must leave the names of the session as they were.
  if (!diagnostics.has_errors() || settings_.purpose != Purpose::Interact) {
    translate(diagnostics);
  }
  for (const Source* source : catalogue_.parsed_sources()) {
    add_hints(*source, diagnostics);
  }
  resolver_.warnings().warn(sources, settings_.purpose, diagnostics);
}

void FrontEnd::parse(std::span<const Source* const> sources, Diagnostics& diagnostics) {
  if (recorder_.is_complete()) {
    resolver_.focus_on(sources);
  }
  main_ = nullptr;
  loaded_units_.clear();
  for (const Source* source : sources) {
    const Nodes units = catalogue_.add(*source, diagnostics);
    loaded_units_.insert(loaded_units_.end(), units.begin(), units.end());
  }
}

void FrontEnd::translate(Diagnostics& diagnostics) {
  resolver_.report_to(diagnostics);
  const bool can_run = settings_.will_run() && !diagnostics.has_errors();
  Nodes programs;
  for (const Node* unit : loaded_units_) {
    if (common::is_program(*unit)) {
      programs.push_back(unit);
    } else if (settings_.purpose == Purpose::Interact) {
      // It is linked when an entry uses it, by which time its body may have come.
      resolver_.forget(unit->text);
    } else {
      resolver_.require(unit->text, unit->focus);
    }
  }
  if (!can_run) {
    std::ranges::for_each(programs, [&](const Node* program) { resolver_.add_program(*program); });
  } else if (const Node* program = common::choose_program(loaded_units_, settings_, diagnostics)) {
    main_ = &resolver_.add_program(*program);
  }
  finish_batch(diagnostics);
}

const Unit* FrontEnd::load_unit(const std::string& name, Diagnostics& diagnostics) {
  resolver_.report_to(diagnostics);
  const Unit* unit = resolver_.require(name, main_ != nullptr ? main_->span : Span());
  finish_batch(diagnostics);
  return unit;
}

void FrontEnd::finish_batch(Diagnostics& diagnostics) {
  const Resolver::Batch batch = resolver_.resolve_pending();
  translation_.lower(batch, diagnostics);
  if (diagnostics.has_errors()) {
    resolver_.retract(batch);
  }
}

}  // namespace polysetl::setl2
