#include "dialects/setl/resolve/code_resolver.hpp"

// A `goto` can leave any construct, but can enter none except an `if`. So the code is divided into
// nested *regions*: a whole `case`, and each block of a loop, former or `expr`. A label can be
// reached from its own region and from those within it.
namespace polysetl::setl {

void CodeResolver::visit_region(const std::function<void()>& visit_inside) {
  outer_regions_.push_back(std::exchange(region_, outer_regions_.size()));
  visit_inside();
  region_ = outer_regions_[region_];
}

void CodeResolver::visit_loop_block(const Node& block) {
  visit_region([&] { visit_block(block); });
}

void CodeResolver::visit_label(const Node& label) {
  if (const auto [first, is_new] = labels_.emplace(label.text, Jump{&label, region_}); !is_new) {
    reporter_.error(label.focus, fmt::format("there are two labels '{}'", label.text),
                    {{"the first is here", first->second.node->focus}});
  }
}

void CodeResolver::visit_refinement(const Node& use, const Node& refinement) {
  if (used_refinements_.insert(&refinement).second) {
    return visit_block(view::operand(refinement));
  }
  reporter_.error(use.focus, fmt::format("the refinement '{}' can be used only once", use.text),
                  {{"make it a procedure, to use it in several places"}});
}

void CodeResolver::check_gotos() {
  std::map<std::string_view, common::Entry> entries;
  for (const auto& [name, label] : labels_) {
    entries[name] = recorder_.is_complete()
                        ? recorder_.declare(*label.node, common::statements_of(routine_), heading_)
                        : nullptr;
  }
  for (auto [jump, region] : gotos_) {
    const auto label = labels_.find(jump->text);
    if (label == labels_.end()) {
      reporter_.error(jump->focus, fmt::format("there is no label '{}' here", jump->text));
      continue;
    }
    recorder_.record(jump->focus, entries[jump->text], Role::Mention);
    while (region > label->second.region) {
      region = outer_regions_[region];
    }
    if (region != label->second.region) {
      reporter_.error(jump->focus, "a 'goto' cannot enter a loop, a 'case' or an 'expr'",
                      {{"the label is here", label->second.node->focus}});
    }
  }
}

/// Such a refinement is never lowered, so its faults do not stop a run. Its names are still
/// recorded.
void CodeResolver::visit_unused_refinements() {
  Diagnostics& diagnostics = reporter_.diagnostics();
  for (const Node* item : routine_.children) {
    if (item->kind == Kind::Refinement && used_refinements_.insert(item).second) {
      reporter_.warning(item->focus, fmt::format("the refinement '{}' is never used", item->text));
      Diagnostics ignored;
      reporter_.divert_to(ignored);
      visit_block(view::operand(*item));
      reporter_.divert_to(diagnostics);
    }
  }
}

}  // namespace polysetl::setl
