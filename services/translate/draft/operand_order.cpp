#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "services/translate/draft/passes.hpp"

namespace polysetl::translating {
namespace {

/// Knows which variables an expression may change.
class Changes {
 public:
  explicit Changes(Draft& draft) : draft_(draft) {
    for (bool has_grown = true; has_grown;) {
      has_grown = false;
      for (Unit& unit : draft.procedures) {
        for (const std::string& name : made_by(unit.body, unit)) {
          has_grown =
              (draft.is_global(name, unit) && globals_[unit.name].insert(name).second) || has_grown;
        }
      }
    }
  }

  Names made_by(Term& expression, const Unit& unit) {
    Names changed = draft_.variables_changed_by(expression);
    for_each_term(expression, [&](const Term& term) {
      if (term.is(Shape::Call)) {
        std::ranges::copy_if(globals_[term.text], std::inserter(changed, changed.end()),
                             [&](const std::string& name) { return draft_.is_global(name, unit); });
      }
    });
    return changed;
  }

 private:
  const Draft& draft_;
  /// Those that each procedure changes.
  std::map<std::string, Names> globals_;
};

/// The variables that are read for an operand itself: it may be one, or an item to be printed, or a
/// target with some as its subscripts.
std::vector<const Term*> variables_read_for(const Term& operand, bool is_target) {
  if (!is_target) {
    const Term& value =
        operand.is(Shape::Operation) && operand.text == "shown" ? operand[0] : operand;
    return value.is(Shape::Variable) ? std::vector{&value} : std::vector<const Term*>();
  }
  std::vector<const Term*> subscripts;
  for (const Term* place = &operand; place->is(Shape::Operation); place = place->parts.data()) {
    for (const Term& key : std::span(place->parts).subspan(1)) {
      if (key.is(Shape::Variable)) {
        subscripts.push_back(&key);
      }
    }
  }
  return subscripts;
}

bool evaluates_all_its_parts(const Term& term) {
  return term.is(Shape::Infix) ? term.text != "and" && term.text != "or" && term.text != "?"
                               : term.is(Shape::Operation, Shape::Call, Shape::Builtin,
                                         Shape::Tuple, Shape::Set, Shape::Assign);
}

}  // namespace

void note_order_of_operands(Draft& draft) {
  Changes changes(draft);
  for (Unit* unit : draft.units()) {
    for_each_term(unit->body, [&](Term& term) {
      // The subscripts of a target may also change each other.
      Names changed_later = term.is(Shape::Assign) ? changes.made_by(term[0], *unit) : Names();
      for (std::size_t index = evaluates_all_its_parts(term) ? term.parts.size() : 0;
           index-- > 0;) {
        for (const Term* read : variables_read_for(term[index], draft.is_target(term, index))) {
          if (changed_later.contains(read->text)) {
            draft.note(read->span, "",
                       fmt::format("a later operand may change {}, and the translation may not "
                                   "read it at the same moment as the original does",
                                   read->text));
          }
        }
        if (index > 0 && draft.has_effects(term[index])) {
          changed_later.merge(changes.made_by(term[index], *unit));
        }
      }
    });
  }
}

}  // namespace polysetl::translating
