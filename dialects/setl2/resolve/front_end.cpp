#include "dialects/setl2/resolve/front_end.hpp"

#include "dialects/common/resolve/programs.hpp"

namespace polysetl::setl2 {

FrontEnd::FrontEnd(const Settings& settings, analysis::Analysis& table,
                   common::Recorder::Detail detail)
    : settings_(settings),
      recorder_(table, detail),
      catalogue_(settings, table),
      resolver_(settings, catalogue_, recorder_) {}

Resolver::Batch FrontEnd::load(std::span<const Source* const> sources, Diagnostics& diagnostics) {
  Resolver::Batch batch = resolve(sources, diagnostics);
  for (const Source* source : catalogue_.parsed_sources()) {
    add_hints(*source, diagnostics);
  }
  resolver_.warnings().warn(sources, settings_.purpose, diagnostics);
  return batch;
}

Resolver::Batch FrontEnd::resolve(std::span<const Source* const> sources,
                                  Diagnostics& diagnostics) {
  if (recorder_.is_complete()) {
    resolver_.focus_on(sources);
  }
  main_ = nullptr;
  units_.clear();
  for (const Source* source : sources) {
    const Nodes units = catalogue_.add(*source, diagnostics);
    units_.insert(units_.end(), units.begin(), units.end());
  }
  // An entry with a syntax error must leave the names of the session as they were.
  if (diagnostics.has_errors() && settings_.purpose == Purpose::Interact) {
    return {};
  }
  common::join_files_of_procedures(units_, joined_);
  resolver_.report_to(diagnostics);
  const bool can_run = settings_.will_run() && !diagnostics.has_errors();
  Nodes programs;
  for (const Node* unit : units_) {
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
  } else if (const Node* program = common::choose_program(units_, resolver_.options().program,
                                                          settings_.purpose, diagnostics)) {
    main_ = &resolver_.add_program(*program);
  }
  return finish_batch(diagnostics);
}

Resolver::Batch FrontEnd::finish_batch(Diagnostics& diagnostics) {
  Resolver::Batch batch = resolver_.resolve_pending();
  if (diagnostics.has_errors()) {
    resolver_.retract(batch);
  }
  return batch;
}

}  // namespace polysetl::setl2
