#include "dialects/setlb/program.hpp"

#include "core/source/text.hpp"
#include "dialects/setlb/lower/lowering.hpp"

namespace polysetl::setlb {

Reading DeckProgram::read(const Source& source) {
  return read_deck(source, chosen_notation(settings()), state_,
                   settings().purpose == Purpose::Interact, tree_);
}

void DeckProgram::load(std::span<const Source* const> sources, Diagnostics& diagnostics) {
  globals_.module.finish_batch();
  main_ = nullptr;
  Node whole{Kind::Deck, {}, {}};
  for (const Source* source : sources) {
    Reading reading = read(*source);
    for (Diagnostic& diagnostic : reading.diagnostics) {
      diagnostics.add(std::move(diagnostic));
    }
    if (!reading.has_errors) {
      state_ = std::move(reading.state);
      whole.span = reading.deck->span;
      whole.children.insert(whole.children.end(), reading.deck->children.begin(),
                            reading.deck->children.end());
    }
  }
  if (diagnostics.has_errors()) {
    return;
  }
  deck_ = tree_.add(std::move(whole));
  globals_.semantics.use_notation(state_.notation);
  main_ = &lower_deck(*deck_, globals_, diagnostics);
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

bool DeckProgram::is_complete(const Source& entry) {
  return !read(entry).ran_out;
}

Value DeckProgram::exported_value(std::string_view name) {
  return globals_.variable(upper_case(name)).value;
}

}  // namespace polysetl::setlb
