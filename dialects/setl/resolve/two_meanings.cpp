#include "dialects/setl/resolve/two_meanings.hpp"

#include <map>
#include <set>

#include "core/source/text.hpp"

namespace polysetl::setl {
namespace {

/// The walk comes to each construct before it comes to the statements inside.
class TwoMeanings {
 public:
  explicit TwoMeanings(common::Reporter& reporter) : reporter_(reporter) {}

  void visit(const Node& node) {
    switch (node.kind) {
      case Kind::ValueBlock:
        last_.insert(&view::operand(node));
        break;
      case Kind::Loop:
        loops_[node.value.as_small()] = &node;
        break;
      case Kind::If:
      case Kind::Case:
      case Kind::When:
        if (last_.contains(&node)) {
          last_.insert(node.children.begin(), node.children.end());
        }
        break;
      case Kind::Block:
        return note_last_statements(node);
      case Kind::Yield:
        return check_yield(node);
      case Kind::Continue:
        return check_continue(node);
      default:
        break;
    }
  }

 private:
  /// Null if the loop is missing from the tree, or its header is faulty.
  [[nodiscard]] const Node* loop_of(const Node& jump) const {
    const auto loop = loops_.find(jump.value.as_small());
    return loop != loops_.end() && view::Loop(*loop->second).clauses.kind == Kind::Clauses
               ? loop->second
               : nullptr;
  }

  void note_last_statements(const Node& block) {
    bool is_last = last_.contains(&block);
    for (std::size_t count = block.children.size(); count > 0; --count) {
      const Node& statement = block[count - 1];
      if (is_last) {
        last_.insert(&statement);
      }
      if (statement.kind == Kind::Exit) {
        const Node* loop = loop_of(statement);
        is_last = last_.contains(loop) && loop != nullptr &&
                  view::Clauses(view::Loop(*loop).clauses).term == nullptr;
      } else if (statement.kind != Kind::Null && statement.kind != Kind::Label) {
        is_last = false;
      }
    }
  }

  void check_yield(const Node& yield) {
    if (!last_.contains(&yield)) {
      reporter_.warning(yield.focus,
                        "the 'expr' goes on after this 'yield', as in GNU SETL; in the book, "
                        "'yield' ends it",
                        {{"to mean the same in both, let nothing run after a 'yield'"}});
    }
  }

  void check_continue(const Node& jump) {
    const Node* loop = loop_of(jump);
    // The book has no `until ... loop`, so that form has only one meaning.
    if (loop == nullptr || lower_case(loop->focus.text()) == "until") {
      return;
    }
    const view::Clauses clauses(view::Loop(*loop).clauses);
    if (const Node* skipped = clauses.step != nullptr ? clauses.step : clauses.until_test) {
      reporter_.warning(jump.focus,
                        fmt::format("this 'continue' passes over the loop's '{}', as in GNU SETL; "
                                    "in the book, it goes there",
                                    clauses.step != nullptr ? "step" : "until"),
                        {{"this is what it passes over", skipped->span}});
    }
  }

  common::Reporter& reporter_;
  /// The blocks and statements after which nothing more of an `expr` runs.
  std::set<const Node*> last_;
  /// By the value that their jumps have.
  std::map<std::int64_t, const Node*> loops_;
};

}  // namespace

void warn_of_two_meanings(const Node& unit, common::Reporter& reporter) {
  TwoMeanings checker(reporter);
  syntax::walk(&unit, [&](const Node& node) {
    checker.visit(node);
    return true;
  });
}

}  // namespace polysetl::setl
