#include <algorithm>
#include <map>

#include "core/source/text.hpp"
#include "services/translate/draft/passes.hpp"

namespace polysetl::translating {
namespace {

/// What a condition tells of a variable.
struct Narrowing {
  std::string variable;
  /// The sorts that it may have if the condition is true, and if it is false.
  Sorts if_true = kAnything;
  Sorts if_false = kAnything;
};

/// Understands `is_set x`, `TYPE. X EQ. SET.`, `x = om` and the like, and their negations.
Narrowing narrowing_by(const Term& condition) {
  if (condition.is(Shape::Prefix) && condition.text == "not") {
    Narrowing opposite = narrowing_by(condition[0]);
    std::swap(opposite.if_true, opposite.if_false);
    return opposite;
  }
  if (!condition.is(Shape::Infix, Shape::Operation) || condition.parts.empty()) {
    return {};
  }
  const bool is_unequal = condition.text == "/=" || condition.text == "is_unequal";
  const Term* subject = condition.parts.data();
  Sorts sorts = 0;
  if (condition.parts.size() == 1 && condition.text.starts_with("is_")) {
    sorts = sorts_named(condition.text.substr(3));
  } else if ((is_unequal || condition.text == "=" || condition.text == "is_equal") &&
             condition[1].is(Shape::Literal)) {
    const std::string& other = condition[1].text;
    const bool asks_type =
        subject->is(Shape::Operation) && subject->text == "type_name" && other != "om";
    sorts = asks_type       ? sorts_named(lower_case(other.substr(1, other.size() - 2)))
            : other == "om" ? kOm
                            : 0;
    subject = asks_type ? subject->parts.data() : subject;
  }
  if (sorts == 0 || !subject->is(Shape::Variable)) {
    return {};
  }
  return {subject->text, is_unequal ? ~sorts : sorts, is_unequal ? sorts : ~sorts};
}

/// Gives each variable one type, which covers all that is ever assigned to it. The types start
/// empty, and grow until a visit of the whole program adds nothing.
class Inference {
 public:
  explicit Inference(Draft& draft) : draft_(draft) {}

  void run() {
    settle();
    // Nothing is known of the arguments of a procedure that the program itself never calls.
    for (const Unit& unit : draft_.procedures) {
      if (!called_.contains(&unit)) {
        call_with(unit, Type(kData));
        settle();
      }
    }
  }

 private:
  /// Deep enough for a map to a set of pairs.
  static constexpr unsigned kDepth = 4;

  void settle() {
    do {
      has_grown_ = false;
      for (Unit* unit : draft_.units()) {
        if (unit == &draft_.main || called_.contains(unit)) {
          unit_ = unit;
          has_labels_ = contains(unit->body, [](const Term& term) {
            return term.is(Shape::Label) && is_letter(term.text[0]);
          });
          visit(unit->body);
          widen(results_[unit], Type(always_jumps(unit->body) ? 0 : kOm));
        }
      }
    } while (has_grown_);
  }

  void widen(Type& known, const Type& more) {
    Type wider = known | more.cut(kDepth);
    if (wider != known) {
      known = std::move(wider);
      has_grown_ = true;
    }
  }

  Type& type_of(const std::string& name, const Unit& unit) {
    return variables_[{draft_.is_global(name, unit) ? nullptr : &unit, name}];
  }

  void call_with(const Unit& procedure, const Type& arguments) {
    has_grown_ = called_.insert(&procedure).second || has_grown_;
    for (const Parameter& parameter : procedure.parameters) {
      widen(type_of(parameter.name, procedure), arguments);
    }
  }

  void assign(Term& target, const Type& value) {
    if (target.is(Shape::Variable)) {
      widen(type_of(target.text, *unit_), value);
      visit(target);
    } else if (target.is(Shape::Tuple)) {
      for (std::size_t index = 0; index < target.parts.size(); ++index) {
        const bool may_lack =
            value.may_be(kOm) || (value.may_be(kTuple) && value.shortest() <= index);
        assign(target[index],
               (index == 0 ? value.first() : value.rest()) | Type(may_lack ? kOm : 0));
      }
    } else if (target.is(Shape::Operation)) {
      visit(target);
      Term changed{Shape::Operation, "with_" + target.text, target.parts};
      changed.parts.push_back({.shape = Shape::Variable, .type = value});
      assign(target[0], type_from_parts(changed, draft_.library));
    }
  }

  void visit_iterators(Term& iterators, const Type& afterwards) {
    for (Term& each : iterators.parts) {
      if (!each.is(Shape::Each)) {
        visit(each);
        continue;
      }
      const Type source = visit(each[0]);
      if (each.text == "in") {
        assign(each[1], source.item() | afterwards);
        continue;
      }
      const Type image = source.member().rest() | source.only(~kSet).item();
      const Type position(source.may_be(kTuple | kString) ? kNatural : 0);
      assign(each[1], (each.text == "{" ? Type::set_of(image) : image) | afterwards);
      assign(each[2], source.member().first() | position | afterwards);
    }
  }

  Type visit_call(Term& call) {
    const Unit& procedure = draft_.procedure(call.text);
    call_with(procedure, {});
    for (std::size_t index = 0; index < call.parts.size(); ++index) {
      const auto& [name, mode] = procedure.parameters[index];
      widen(type_of(name, procedure), mode == Mode::Out ? Type(kOm) : visit(call[index]));
      if (mode != Mode::In) {
        assign(call[index], Type(type_of(name, procedure)));
      }
    }
    return results_[&procedure];
  }

  Type visit_reduction(Term& reduction) {
    const Type item = visit(reduction[0]).item();
    const bool has_first = reduction.parts.size() > 4;
    assign(reduction[1], has_first ? visit(reduction[4]) : item);
    assign(reduction[2], item);
    assign(reduction[1], visit(reduction[3]));
    return reduction[1].type | Type(has_first ? 0 : kOm);
  }

  /// Visits terms that are reached only if a variable has one of some sorts.
  void visit_knowing(std::span<Term> terms, const std::string& name, Sorts sorts) {
    const bool is_known = !name.empty() && !draft_.is_global(name, *unit_) &&
                          std::ranges::none_of(terms, [&](const Term& term) {
                            return draft_.variables_changed_by(term).contains(name);
                          });
    const Sorts outer = excluded_[name];
    excluded_[name] |= is_known ? ~sorts : 0;
    visit_in_turn(terms);
    excluded_[name] = outer;
  }

  void visit_in_turn(std::span<Term> statements) {
    for (std::size_t index = 0; index < statements.size(); ++index) {
      Term& statement = statements[index];
      visit(statement);
      const std::span<Term> rest = statements.subspan(index + 1);
      if (statement.is(Shape::If) && always_jumps(statement[1]) && !has_labels_) {
        const Narrowing known = narrowing_by(statement[0]);
        if (!known.variable.empty() &&
            !draft_.variables_changed_by(statement).contains(known.variable)) {
          return visit_knowing(rest, known.variable, known.if_false);
        }
      }
    }
  }

  /// For an If or a Choice.
  Type visit_choice(Term& choice) {
    visit(choice[0]);
    const Narrowing known = has_labels_ ? Narrowing() : narrowing_by(choice[0]);
    visit_knowing({&choice[1], 1}, known.variable, known.if_true);
    visit_knowing({&choice[2], 1}, known.variable, known.if_false);
    return choice[1].type | choice[2].type;
  }

  Type infer(Term& term) {
    switch (term.shape) {
      case Shape::Variable:
        return (type_of(term.text, *unit_) | Type(term.may_be_unset ? kOm : 0))
            .only(~excluded_[term.text]);
      case Shape::Block:
        visit_in_turn(term.parts);
        return {};
      case Shape::If:
      case Shape::Choice:
        return visit_choice(term);
      case Shape::Routine:
        call_with(draft_.procedure(term.text), Type(kAnything));
        return Type(kProcedure);
      case Shape::Call:
        return visit_call(term);
      case Shape::Reduction:
        return visit_reduction(term);
      case Shape::Assign:
        assign(term[0], visit(term[1]));
        return term[1].type;
      case Shape::Extract: {
        const Type source = visit(term[1]);
        assign(term[1], source.may_be(kTuple) ? Type::tuple_of(source.item()) : Type());
        assign(term[0], source.item() | Type(kOm));
        return source.item() | Type(kOm);
      }
      case Shape::Iterators:
        visit_iterators(term, {});
        return {};
      case Shape::Quantifier:
        visit_iterators(term[0], Type(term.text == "exists" ? kOm : 0));
        return Type(kBoolean);
      case Shape::Return:
        widen(results_[unit_], term.parts.empty() ? Type(kOm) : visit(term[0]));
        return {};
      default:
        std::ranges::for_each(term.parts, [&](Term& part) { visit(part); });
        return type_from_parts(term, draft_.library);
    }
  }

  const Type& visit(Term& term) { return term.type = infer(term); }

  Draft& draft_;
  const Unit* unit_ = nullptr;
  /// A global belongs to no unit.
  std::map<std::pair<const Unit*, std::string>, Type> variables_;
  std::map<const Unit*, Type> results_;
  std::set<const Unit*> called_;
  /// The sorts that the conditions around a term rule out for each variable.
  std::map<std::string, Sorts> excluded_;
  /// A jump to one of the unit's labels could pass by a condition, so conditions then tell nothing.
  bool has_labels_ = false;
  bool has_grown_ = false;
};

}  // namespace

void infer_types(Draft& draft) {
  Inference(draft).run();
}

}  // namespace polysetl::translating
