#include "dialects/setlb/program.hpp"

#include "core/source/text.hpp"
#include "dialects/setlb/lower/lowering.hpp"

namespace polysetl::setlb {

void DeckProgram::load(std::span<const Source* const> sources, Diagnostics& diagnostics) {
  globals_.module.finish_batch();
  main_ = nullptr;
  analysis::Analysis table;
  const Resolution names = front_end_.take_deck(sources, table, diagnostics);
  if (diagnostics.has_errors()) {
    return;
  }
  deck_ = names.deck;
  globals_.semantics.use_notation(front_end_.notation());
  main_ = &lower_deck(names, globals_);
  syntax::walk(deck_, [&](const Node& node) {
    if ((node.kind == Kind::Subroutine || node.kind == Kind::Function) &&
        shown_name(node.text) == node.text) {
      routine_names_.push_back(lower_case(node.text));
    }
    return true;
  });
}

void DeckProgram::run() {
  compile_batch(globals_.module);
  interpreter().call(main_->code);
}

std::string DeckProgram::dump(Stage stage) {
  if (stage != Stage::Tree) {
    return dump_batch(globals_.module, stage);
  }
  std::string listing;
  syntax::write_tree(listing, deck_);
  return listing;
}

Value DeckProgram::exported_value(std::string_view name) {
  return globals_.variable(upper_case(name)).value;
}

}  // namespace polysetl::setlb
