#include <algorithm>
#include <map>

#include "services/translate/draft/passes.hpp"

namespace polysetl::translating {
namespace {

bool is_pattern(const Term& target) {
  return !contains(target, [](const Term& part) {
    return !part.is(Shape::Variable, Shape::Tuple, Shape::Skip);
  });
}

/// Follows the paths through one unit, to find which iterations leave a value that is later read.
class Flow {
 public:
  /// An Each whose variable might still hold what it left there, or null if that might be unset.
  using Leftover = std::pair<std::string, const Term*>;
  using State = std::set<Leftover>;

  Flow(const Draft& draft, Unit& unit, std::set<const Term*>& exposed)
      : draft_(draft), unit_(unit), exposed_(exposed) {}

  /// Yields the variables that may be unset when a procedure is called.
  Names follow(const Names& unset) {
    do {
      has_grown_ = false;
      state_.clear();
      for (const std::string& name : unset) {
        state_.emplace(name, nullptr);
      }
      visit(unit_.body);
      hand_back();
    } while (has_grown_);
    return unset_at_calls_;
  }

 private:
  void merge(const State& other) { state_.insert(other.begin(), other.end()); }

  void send(State& arrivals) {
    const std::size_t before = arrivals.size();
    arrivals.insert(state_.begin(), state_.end());
    has_grown_ = has_grown_ || arrivals.size() > before;
  }

  /// Yields whether the variable may be unset.
  bool read(const std::string& name) {
    bool has_leftover = false;
    for (auto left = state_.lower_bound({name, nullptr});
         left != state_.end() && left->first == name; ++left) {
      has_leftover = true;
      exposed_.insert(left->second);
    }
    return has_leftover;
  }

  void write(Term& target) {
    if (target.is(Shape::Variable)) {
      std::erase_if(state_, [&](const Leftover& left) { return left.first == target.text; });
    } else if (target.is(Shape::Tuple)) {
      std::ranges::for_each(target.parts, [&](Term& component) { write(component); });
    } else {
      visit(target);
    }
  }

  void leave(const Term& each) {
    for (std::size_t index = 1; index < each.parts.size(); ++index) {
      for (const std::string& name : variables_in_target(each[index])) {
        state_.emplace(name, &each);
      }
    }
  }

  void leave_down_to(std::size_t depth) {
    for (std::size_t index = depth; index < open_.size(); ++index) {
      leave(*open_[index]);
    }
  }

  void hand_back() {
    leave_down_to(0);
    for (const Parameter& parameter : unit_.parameters) {
      if (parameter.mode != Mode::In) {
        read(parameter.name);
      }
    }
    state_.clear();
  }

  void jump(const std::string& mark) {
    if (const auto depth = depths_.find(mark); depth != depths_.end()) {
      leave_down_to(depth->second);
    }
    send(arrivals_[mark]);
    state_.clear();
  }

  void arrive(const std::string& mark) {
    has_grown_ = depths_.emplace(mark, open_.size()).second || has_grown_;
    merge(arrivals_[mark]);
  }

  /// Visits what may run any number of times.
  void repeat(const Term& key, const std::function<void()>& pass) {
    merge(passes_[&key]);
    const State before = state_;
    pass();
    send(passes_[&key]);
    merge(before);
  }

  void iterate(Term& iterators, std::size_t index, bool is_own, const std::function<void()>& body) {
    if (index == iterators.parts.size() || !iterators[index].is(Shape::Each)) {
      if (index < iterators.parts.size()) {
        visit(iterators[index]);
      }
      const State rejected = state_;
      body();
      return merge(rejected);
    }
    Term& each = iterators[index];
    visit(each[0]);
    const auto write_targets = [&] {
      std::for_each(each.parts.begin() + 1, each.parts.end(), [&](Term& target) { write(target); });
    };
    repeat(each, [&] {
      write_targets();
      if (is_own) {
        open_.push_back(&each);
      }
      iterate(iterators, index + 1, is_own, body);
      open_.resize(open_.size() - (is_own ? 1 : 0));
    });
    is_own ? leave(each) : write_targets();
  }

  void visit_loop(Term& loop) {
    const auto pass = [&] {
      visit(loop[0]);
      arrive("next" + loop.text);
    };
    if (binds_variables(loop)) {
      iterate(loop[1], 0, true, pass);
    } else {
      repeat(loop, pass);
      state_.clear();
    }
    arrive("exit" + loop.text);
  }

  /// Just one of the parts after the first is evaluated.
  void visit_branches(Term& term) {
    visit(term[0]);
    const State before = std::exchange(state_, {});
    for (std::size_t index = 1; index < term.parts.size(); ++index) {
      const State earlier = std::exchange(state_, before);
      visit(term[index]);
      merge(earlier);
    }
  }

  void visit_parts(Term& term) {
    for (std::size_t index = 0; index < term.parts.size(); ++index) {
      const State before = term.is(Shape::Infix) && index == 1 ? state_ : State();
      draft_.mode_of(term, index) == Mode::Out ? write(term[index]) : visit(term[index]);
      // An operator such as `and` may skip its right operand.
      merge(before);
    }
    if (term.is(Shape::Call, Shape::Routine)) {
      for (const Leftover& left : state_) {
        unset_at_calls_.insert(left.first);
      }
    }
  }

  void visit(Term& term) {
    switch (term.shape) {
      case Shape::Variable:
        term.may_be_unset = read(term.text);
        return;
      case Shape::Assign:
      case Shape::Extract:
        visit(term[1]);
        return write(term[0]);
      case Shape::Reduction:
        visit(term[0]);
        if (term.parts.size() > 4) {
          visit(term[4]);
        }
        write(term[1]);
        write(term[2]);
        return visit(term[3]);
      case Shape::Former:
        return iterate(term[0], 0, true, [&] { visit(term[1]); });
      case Shape::Quantifier:
        return iterate(term[0], 0, binds_variables(term), [] {});
      case Shape::Loop:
        return visit_loop(term);
      case Shape::Choice:
      case Shape::If:
      case Shape::Case:
        return visit_branches(term);
      case Shape::Exit:
        return jump("exit" + term.text);
      case Shape::Continue:
        return jump("next" + term.text);
      case Shape::Goto:
        return jump(term.text);
      case Shape::Label:
        return arrive(term.text);
      case Shape::Return:
        visit_parts(term);
        return hand_back();
      default:
        return visit_parts(term);
    }
  }

  const Draft& draft_;
  Unit& unit_;
  std::set<const Term*>& exposed_;
  State state_;
  /// The iterators around the term that is being visited.
  std::vector<const Term*> open_;
  /// For each place that a jump goes to: how many iterators are around it, and what jumps bring.
  std::map<std::string, std::size_t> depths_;
  std::map<std::string, State> arrivals_;
  /// What each pass of a loop may hand on to the next.
  std::map<const Term*, State> passes_;
  Names unset_at_calls_;
  bool has_grown_ = false;
};

/// Yields each Each that leaves a value which its own unit may read.
std::set<const Term*> follow_all_units(Draft& draft) {
  std::set<const Term*> exposed;
  Names unset_globals = draft.globals;
  for (Unit* unit : draft.units()) {
    Names unset = unit->locals;
    for (const Parameter& parameter : unit->parameters) {
      if (parameter.mode != Mode::Out) {
        unset.erase(parameter.name);
      }
    }
    for (const std::string& name : unset_globals) {
      if (draft.is_global(name, *unit)) {
        unset.insert(name);
      }
    }
    Names unset_at_calls = Flow(draft, *unit, exposed).follow(unset);
    if (unit == &draft.main) {
      unset_globals = std::move(unset_at_calls);
    }
  }
  return exposed;
}

/// Rewrites iterations so that they assign ordinary variables.
class Exposer {
 public:
  Exposer(Draft& draft, Unit& unit, const Names& shared, bool clears)
      : draft_(draft), unit_(unit), shared_(shared), clears_(clears) {}

  void rewrite(const std::set<const Term*>& exposed) {
    // An Each keeps its address until its own iteration is rewritten, since parts move as a whole.
    for_each_term(unit_.body, [&](Term& term) {
      if (term.is(Shape::Each) && (exposed.contains(&term) || is_shared(term))) {
        exposed_.insert(&term);
      }
    });
    for_each_term(unit_.body, [&](Term& term) {
      if (!binds_variables(term)) {
        return;
      }
      Term& iterators = term.is(Shape::Loop) ? term[1] : term[0];
      if (std::ranges::any_of(iterators.parts,
                              [&](const Term& each) { return exposed_.contains(&each); })) {
        const Span span = term.span;
        term = placed(term.is(Shape::Loop) ? loop_of(term) : computation_of(term), span);
      }
    });
  }

 private:
  [[nodiscard]] bool is_shared(const Term& each) const {
    return std::any_of(each.parts.begin() + 1, each.parts.end(), [&](const Term& target) {
      return !is_pattern(target) ||
             std::ranges::any_of(variables_in_target(target), [&](const std::string& name) {
               return draft_.is_global(name, unit_) && shared_.contains(name);
             });
    });
  }

  static void clear(const Term& target, Terms& statements) {
    if (target.is(Shape::Tuple)) {
      std::ranges::for_each(target.parts, [&](const Term& part) { clear(part, statements); });
    } else if (!target.is(Shape::Skip)) {
      statements.push_back(assignment(target, literal("om")));
    }
  }

  /// One loop for each iterator. The innermost has the name `mark`.
  Terms nest(Term iterators, Terms body, std::string mark, Span span) {
    if (Term* condition = condition_of(iterators)) {
      body = {when_true(std::move(*condition), std::move(body))};
      iterators.parts.pop_back();
    }
    for (; !iterators.parts.empty(); iterators.parts.pop_back()) {
      Term& each = iterators.parts.back();
      Terms clearing;
      const bool is_exposed = exposed_.erase(&each) > 0;
      for (std::size_t index = 1; is_exposed && index < each.parts.size(); ++index) {
        if (clears_) {
          clear(each[index], clearing);
        }
        const Term next = draft_.temporary(
            each[index].is(Shape::Variable) ? "next_" + each[index].text : "next", unit_);
        body.insert(body.begin(), assignment(std::exchange(each[index], next), next));
      }
      body = {placed(term(Shape::Loop, std::exchange(mark, draft_.fresh_mark()),
                          block(std::move(body)), term(Shape::Iterators, "", std::move(each))),
                     span)};
      append(body, std::move(clearing));
    }
    return body;
  }

  Term loop_of(Term& loop) {
    const std::string end = draft_.fresh_mark();
    for_each_term(loop[0], [&](Term& inner) {
      if (inner.is(Shape::Exit) && inner.text == loop.text) {
        inner.shape = Shape::Goto;
        inner.text = end;
      }
    });
    Terms statements = nest(std::move(loop[1]), std::move(loop[0].parts), loop.text, loop.span);
    statements.push_back({Shape::Label, end});
    return block(std::move(statements));
  }

  /// For a Former or a `forall`.
  Term computation_of(Term& iteration) {
    const bool is_former = iteration.is(Shape::Former);
    const Term result = draft_.temporary(is_former ? "items" : "holds", unit_);
    const std::string end = draft_.fresh_mark();
    Term start = literal("true");
    Terms body;
    if (is_former) {
      start = {iteration.text == "[" ? Shape::Tuple : Shape::Set};
      body = {
          term(Shape::Assign, "update", result, term(Shape::Infix, "with", result, iteration[1]))};
    } else {
      Term& condition = *condition_of(iteration[0]);
      condition = negation(std::move(condition));
      body = {assignment(result, literal("false")), Term{Shape::Goto, end}};
    }
    Terms statements = {assignment(result, std::move(start))};
    append(statements, nest(std::move(iteration[0]), std::move(body), draft_.fresh_mark(), {}));
    statements.push_back({Shape::Label, end});
    return term(Shape::Computation, is_former ? "collect" : "check_all",
                block(std::move(statements)), result);
  }

  Draft& draft_;
  Unit& unit_;
  const Names& shared_;
  bool clears_;
  std::set<const Term*> exposed_;
};

}  // namespace

void settle_iteration_variables(Draft& draft, bool clears) {
  Names shared;
  for (Unit& unit : draft.procedures) {
    for_each_term(unit.body, [&](const Term& term) {
      if (term.is(Shape::Variable) && draft.is_global(term.text, unit)) {
        shared.insert(term.text);
      }
    });
  }
  const std::set<const Term*> exposed = follow_all_units(draft);
  for (Unit* unit : draft.units()) {
    Exposer(draft, *unit, shared, clears).rewrite(exposed);
  }
  follow_all_units(draft);
}

}  // namespace polysetl::translating
