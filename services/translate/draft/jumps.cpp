#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "services/translate/draft/passes.hpp"

// SETL2 has no goto, and its `exit` and `continue` concern only the innermost loop.
namespace polysetl::translating {
namespace {

bool has_goto(const Term& term, const std::string& label) {
  return contains(term,
                  [&](const Term& part) { return part.is(Shape::Goto) && part.text == label; });
}

bool has_goto(std::span<const Term> statements, const std::string& label) {
  return std::ranges::any_of(statements, [&](const Term& term) { return has_goto(term, label); });
}

bool is_label(const Term& term) {
  return term.is(Shape::Label);
}

/// Replaces each statement that is like `jump` by others.
void replace_jump(Term& term, const Term& jump, const Terms& replacement) {
  for_each_term(term, [&](Term& inner) {
    for (std::size_t index = inner.parts.size(); inner.is(Shape::Block) && index-- > 0;) {
      if (are_alike(inner[index], jump)) {
        const Span span = inner[index].span;
        auto place = inner.parts.erase(inner.parts.begin() + index);
        for (const Term& statement : replacement) {
          place = inner.parts.insert(place, placed(statement, span)) + 1;
        }
      }
    }
  });
}

Terms take_range(Terms& statements, std::size_t first, std::size_t end) {
  Terms taken(std::make_move_iterator(statements.begin() + first),
              std::make_move_iterator(statements.begin() + end));
  statements.erase(statements.begin() + first, statements.begin() + end);
  return taken;
}

std::vector<Term*> branches_of(Term& statement) {
  std::vector<Term*> branches;
  for (std::size_t index = 1;
       statement.is(Shape::If, Shape::Case) && index < statement.parts.size(); ++index) {
    branches.push_back(statement[index].is(Shape::When) ? &statement[index][0] : &statement[index]);
  }
  return branches;
}

class Structurer {
 public:
  Structurer(Draft& draft, Unit& owner) : draft_(draft), owner_(owner) {}

  void structure(Term& body) {
    for_each_term(body, [&](const Term& term) {
      if (term.is(Shape::Goto)) {
        ++gotos_[term.text];
      }
    });
    for_each_term(body, [&](Term& term) {
      if (term.is(Shape::Block)) {
        std::erase_if(term.parts, [&](const Term& label) {
          return is_label(label) && gotos_[label.text] == 0;
        });
      }
    });
    remove_labels(body);
    for_each_term(body, [&](Term& term) {
      for (std::size_t index = term.parts.size(); term.is(Shape::Block) && index-- > 0;) {
        if (term[index].is(Shape::Loop)) {
          relay_jumps(term.parts, index);
        }
      }
    });
  }

 private:
  /// With more labels than this, nested loops and flags are harder to read than a state loop.
  static constexpr std::ptrdiff_t kMostLabels = 10;

  /// Whether a goto outside the statement leads to a label inside it.
  bool is_entered(Term& statement) {
    std::map<std::string, int> inside;
    for_each_term(statement,
                  [&](const Term& term) { inside[term.text] += term.is(Shape::Goto) ? 1 : 0; });
    return contains(statement, [&](const Term& term) {
      return is_label(term) && inside[term.text] < gotos_[term.text];
    });
  }

  /// Where a branch of an `if` or a `case` is jumped into, moves all its branches out of it and
  /// puts gotos in their place. The labels that they hold are then in this block.
  void flatten_entered_branches(Terms& statements) {
    for (std::size_t index = 0; index < statements.size(); ++index) {
      const std::vector<Term*> branches = branches_of(statements[index]);
      if (std::ranges::none_of(branches, [&](Term* branch) { return is_entered(*branch); })) {
        continue;
      }
      const std::string end = draft_.fresh_mark();
      Terms moved;
      for (Term* branch : branches) {
        const std::string start = draft_.fresh_mark();
        moved.push_back({Shape::Label, start});
        append(moved, std::exchange(branch->parts, {{Shape::Goto, start}}));
        moved.push_back({Shape::Goto, end});
      }
      moved.back() = {Shape::Label, end};
      statements.insert(statements.begin() + index + 1, moved.begin(), moved.end());
    }
  }

  void remove_labels(Term& term) {
    if (term.is(Shape::Block)) {
      Terms& statements = term.parts;
      flatten_entered_branches(statements);
      if (const auto count = std::ranges::count_if(statements, is_label); count > 0) {
        Terms structured = statements;
        if (count <= kMostLabels && make_loops(structured)) {
          statements = std::move(structured);
          remove_forward_jumps(statements);
        } else {
          make_state_loop(statements);
        }
      }
    }
    std::ranges::for_each(term.parts, [&](Term& part) { remove_labels(part); });
  }

  /// A loop that runs the statements once, unless they continue it.
  static Term loop_around(Terms statements, const std::string& mark) {
    statements.push_back({Shape::Exit, mark});
    return term(Shape::Loop, mark, block(std::move(statements)));
  }

  /// Makes a loop from each label to the last jump back to it. Fails if one would have two entries.
  bool make_loops(Terms& statements) {
    for (std::size_t start = statements.size(); start-- > 0;) {
      if (!is_label(statements[start])) {
        continue;
      }
      const std::string label = statements[start].text;
      std::size_t end = statements.size();
      while (end > start && !has_goto(statements[end - 1], label)) {
        --end;
      }
      if (end == start) {
        continue;
      }
      Terms body = take_range(statements, start + 1, end);
      if (std::ranges::any_of(body, [&](const Term& inner) {
            return is_label(inner) && has_goto(statements, inner.text);
          })) {
        return false;
      }
      Term loop = placed(loop_around(std::move(body), draft_.fresh_mark()), statements[start].span);
      replace_jump(loop, {Shape::Goto, label}, {{Shape::Continue, loop.text}});
      statements.insert(statements.begin() + start + 1, std::move(loop));
    }
    return true;
  }

  void remove_forward_jumps(Terms& statements) {
    for (auto label = std::ranges::find_if(statements, is_label); label != statements.end();
         label = std::ranges::find_if(statements, is_label)) {
      Terms before = take_range(statements, 0, label - statements.begin() + 1);
      const std::string name = before.back().text;
      before.pop_back();
      skip_to_end(before, name);
      append(before, std::move(statements));
      statements = std::move(before);
    }
  }

  /// Removes the jumps to a label that stands just after the statements.
  void skip_to_end(Terms& statements, const std::string& label) {
    const auto first =
        std::ranges::find_if(statements, [&](const Term& term) { return has_goto(term, label); });
    if (first == statements.end()) {
      return;
    }
    const std::size_t index = first - statements.begin();
    const Term jump{Shape::Goto, label};
    Terms rest = take_range(statements, index + 1, statements.size());
    Term& statement = statements[index];
    std::vector<Term*> open = branches_of(statement);
    std::erase_if(open, [](const Term* branch) { return always_jumps(*branch); });
    constexpr std::ptrdiff_t kMostNested = 3;
    const bool would_nest_deeply = std::ranges::count_if(rest, [&](const Term& term) {
                                     return has_goto(term, label);
                                   }) > kMostNested;
    const bool has_labels = contains(statement, is_label) || std::ranges::any_of(rest, is_label);
    if (statement.is(Shape::Goto) && !has_labels) {
      statements.pop_back();
    } else if (statement.is(Shape::Loop) && rest.empty()) {
      replace_jump(statement, jump, {{Shape::Exit, statement.text}});
    } else if (statement.is(Shape::Loop) && !would_nest_deeply) {
      append(statements, std::move(rest));
      relay(statements, index, jump);
      skip_to_end(statements, label);
    } else if (statement.is(Shape::If, Shape::Case) && !has_labels &&
               (rest.empty() || (open.size() <= 1 && !would_nest_deeply))) {
      if (!open.empty()) {
        append(open[0]->parts, std::move(rest));
      }
      for (Term* branch : branches_of(statement)) {
        skip_to_end(branch->parts, label);
      }
    } else {
      rest.insert(rest.begin(), std::move(statement));
      statement = loop_around(std::move(rest), draft_.fresh_mark());
      replace_jump(statement, jump, {{Shape::Exit, statement.text}});
      statements.insert(statements.begin() + index,
                        {Shape::Remark, "This loop runs once. Leaving it skips the rest of it."});
    }
  }

  void make_state_loop(Terms& statements) {
    const std::size_t start =
        std::ranges::find_if(statements,
                             [](const Term& statement) {
                               return contains(statement, [](const Term& term) {
                                 return term.is(Shape::Label, Shape::Goto);
                               });
                             }) -
        statements.begin();
    Terms region = take_range(statements, start, statements.size());
    const Term state = draft_.temporary("state", owner_);
    const std::string mark = draft_.fresh_mark();
    if (!is_label(region[0])) {
      region.insert(region.begin(), {Shape::Label, "(start)"});
    }
    const auto go_to = [&](const std::string& label) {
      return assignment(state, string_literal(label));
    };
    statements.push_back(
        {Shape::Remark,
         fmt::format("Each case stands for a label, and {} says which comes next.", state.text)});
    statements.push_back(go_to(region[0].text));
    Term dispatch = term(Shape::Case, "", state, block({}));
    std::vector<std::string> labels;
    for (Term& statement : region) {
      if (!is_label(statement)) {
        dispatch.parts.back()[0].parts.push_back(std::move(statement));
        continue;
      }
      if (!labels.empty() && !always_jumps(dispatch.parts.back())) {
        dispatch.parts.back()[0].parts.push_back(go_to(statement.text));
      }
      labels.push_back(statement.text);
      dispatch.parts.push_back(
          placed(term(Shape::When, "", block({}), string_literal(statement.text)), statement.span));
    }
    dispatch.parts.back()[0].parts.push_back({Shape::Exit, mark});
    for (const std::string& label : labels) {
      replace_jump(dispatch, {Shape::Goto, label}, {go_to(label), {Shape::Continue, mark}});
    }
    statements.push_back(term(Shape::Loop, mark, block({std::move(dispatch)})));
  }

  /// Makes a jump out of the loop at `index` leave just that loop, and go on from after it.
  void relay(Terms& statements, std::size_t index, const Term& jump) {
    const bool is_named = jump.is(Shape::Goto) && is_letter(jump.text[0]);
    const Term flag = draft_.temporary(is_named                   ? "go_to_" + jump.text
                                       : jump.is(Shape::Continue) ? "skipping"
                                                                  : "leaving",
                                       owner_);
    replace_jump(statements[index], jump,
                 {assignment(flag, literal("true")), {Shape::Exit, statements[index].text}});
    statements.insert(statements.begin() + index + 1, when_true(flag, {jump}));
    statements.insert(statements.begin() + index, assignment(flag, literal("false")));
  }

  /// Requires that the loops inside the one at `index` have been dealt with.
  void relay_jumps(Terms& statements, std::size_t index) {
    Names marks;
    Terms jumps;
    for_each_term(statements[index], [&](const Term& term) {
      if (term.is(Shape::Loop)) {
        marks.insert(term.text);
      } else if (term.is(Shape::Exit, Shape::Continue) &&
                 std::ranges::none_of(jumps,
                                      [&](const Term& known) { return are_alike(known, term); })) {
        jumps.push_back({term.shape, term.text});
      }
    });
    for (const Term& jump : jumps) {
      if (!marks.contains(jump.text)) {
        relay(statements, index++, jump);
      }
    }
  }

  Draft& draft_;
  Unit& owner_;
  /// How many gotos there were to each label at the start.
  std::map<std::string, int> gotos_;
};

}  // namespace

void structure_jumps(Draft& draft) {
  for (Unit* unit : draft.units()) {
    Structurer(draft, *unit).structure(unit->body);
    for (Unit& nested : unit->nested) {
      Structurer(draft, nested).structure(nested.body);
    }
  }
}

}  // namespace polysetl::translating
