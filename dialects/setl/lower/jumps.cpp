#include <set>

#include "dialects/setl/lower/resolver.hpp"

namespace polysetl::setl {
namespace {

/// A `goto` can leave any construct, but can enter none except an `if`. So the code is divided into
/// nested *regions*: a whole `case`, and each block of a loop, former or `expr`. A label can be
/// reached from its own region and from those within it. A refinement counts as standing where it
/// is used.
class JumpChecker {
 public:
  JumpChecker(const Resolver& resolver, Diagnostics& diagnostics)
      : resolver_(resolver), diagnostics_(diagnostics) {}

  void check(const Node& routine) {
    for (const Node* item : routine.children) {
      if (item->kind != Kind::Procedure && item->kind != Kind::Refinement) {
        visit(item, 0);
      }
    }
    for (const Place& jump : gotos_) {
      check_goto(jump);
    }
    for (const Node* item : routine.children) {
      if (item->kind == Kind::Refinement && !used_refinements_.contains(item)) {
        diagnostics_.warning(item->focus,
                             fmt::format("the refinement '{}' is never used", item->text));
      }
    }
  }

 private:
  struct Place {
    const Node* node;
    std::size_t region;
  };

  std::size_t add_region(std::size_t outer) {
    outer_regions_.push_back(outer);
    return outer_regions_.size() - 1;
  }

  void visit(const Node* node, std::size_t region) {
    if (node == nullptr) {
      return;
    }
    if (node->kind == Kind::Goto) {
      gotos_.push_back({node, region});
    } else if (node->kind == Kind::Label &&
               !labels_.emplace(node->text, Place{node, region}).second) {
      diagnostics_.error(node->focus, fmt::format("there are two labels '{}'", node->text),
                         {{"the first is here", labels_.at(node->text).node->focus}});
    } else if (const Definition* meaning =
                   node->kind == Kind::Name ? resolver_.meaning(*node) : nullptr;
               meaning != nullptr && meaning->role == Definition::Role::Refinement) {
      visit_refinement(*node, *meaning->node, region);
    }
    region = node->kind == Kind::Case ? add_region(region) : region;
    const bool closes_its_blocks =
        node->kind == Kind::Loop || node->kind == Kind::Clauses || node->kind == Kind::ValueBlock;
    for (const Node* child : node->children) {
      with_stack_room([&] { visit(child, closes_its_blocks ? add_region(region) : region); });
    }
  }

  void visit_refinement(const Node& use, const Node& refinement, std::size_t region) {
    if (used_refinements_.insert(&refinement).second) {
      return with_stack_room([&] { visit(&refinement, region); });
    }
    diagnostics_.error(use.focus,
                       fmt::format("the refinement '{}' can be used only once", use.text),
                       {{"make it a procedure, to use it in several places"}});
  }

  void check_goto(const Place& jump) {
    const auto label = labels_.find(jump.node->text);
    if (label == labels_.end()) {
      return diagnostics_.error(jump.node->focus,
                                fmt::format("there is no label '{}' here", jump.node->text));
    }
    std::size_t region = jump.region;
    while (region > label->second.region) {
      region = outer_regions_[region];
    }
    if (region != label->second.region) {
      diagnostics_.error(jump.node->focus, "a 'goto' cannot enter a loop, a 'case' or an 'expr'",
                         {{"the label is here", label->second.node->focus}});
    }
  }

  const Resolver& resolver_;
  Diagnostics& diagnostics_;
  /// For each region, the one around it, which has a lower number. Region 0 is the whole routine.
  std::vector<std::size_t> outer_regions_ = {0};
  std::map<std::string, Place> labels_;
  std::vector<Place> gotos_;
  std::set<const Node*> used_refinements_;
};

}  // namespace

void check_jumps(const Node& routine, const Resolver& resolver, Diagnostics& diagnostics) {
  JumpChecker(resolver, diagnostics).check(routine);
}

}  // namespace polysetl::setl
