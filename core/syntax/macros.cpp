#include "core/syntax/macros.hpp"

namespace polysetl::syntax {

Span record_expansion(const std::string& macro, Span use, Span definition) {
  const Source& source = *use.source;
  const std::uint32_t outer = use.expansion;
  const std::uint32_t depth = outer == 0 ? 0 : source.expansion(outer).depth + 1;
  if (depth > kDeepestNesting) {
    throw SourceError(use,
                      fmt::format("macros are nested more than {} levels deep; does {} use itself?",
                                  kDeepestNesting, macro));
  }
  use.expansion = source.record({macro, definition, outer, depth});
  return use;
}

bool came_through(Span span, std::string_view macro) {
  for (std::uint32_t number = span.expansion; number != 0;) {
    const Expansion& expansion = span.source->expansion(number);
    if (expansion.macro == macro) {
      return true;
    }
    number = expansion.outer;
  }
  return false;
}

SourceError wrong_macro_arguments(std::string_view macro, Span use, Span definition,
                                  std::size_t wanted, std::size_t given) {
  std::vector<Note> notes;
  if (definition.source != nullptr) {
    notes.push_back({"it is defined here", definition});
  }
  return {use,
          fmt::format("the macro {} takes {}, but is given {}", macro, count_of(wanted, "argument"),
                      given),
          std::move(notes)};
}

}  // namespace polysetl::syntax
