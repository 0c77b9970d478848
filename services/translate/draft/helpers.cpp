#include <algorithm>

#include "services/translate/draft/writer.hpp"

namespace polysetl::translating {
namespace {

void add_with_those_it_uses(std::string_view name, const Library& library, Names& needed) {
  const Entry* entry = library.helper(name);
  if (entry == nullptr || !needed.emplace(name).second) {
    return;
  }
  for (const std::string& line : entry->code) {
    with_names_replaced(line, [&](std::string_view word) {
      add_with_those_it_uses(word, library, needed);
      return std::string();
    });
  }
}

}  // namespace

HelperNames helpers_of(Draft& draft) {
  Names needed;
  const auto search = [&](Unit& unit) {
    for_each_term(unit.body, [&](const Term& term) {
      if (term.is(Shape::Helper, Shape::HelperValue)) {
        add_with_those_it_uses(term.text, draft.library, needed);
      }
    });
  };
  for (Unit* unit : draft.units()) {
    search(*unit);
    std::ranges::for_each(unit->nested, search);
  }
  HelperNames names;
  for (const std::string& name : needed) {
    std::string own = name;
    while (draft.uses_name(own)) {
      own += "_helper";
    }
    names[name] = std::move(own);
  }
  return names;
}

}  // namespace polysetl::translating
