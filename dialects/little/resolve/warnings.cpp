#include "core/source/text.hpp"
#include "dialects/little/resolve/resolver.hpp"

// What is allowed in a deck, but goes wrong with the library.
namespace polysetl::little {
namespace {

/// The macro of the library that the deck used, if that is what made the name at `span`. Only the
/// deck's own macros have a definition to show.
std::string_view library_macro_behind(Span span) {
  std::string_view macro;
  for (std::uint32_t number = span.expansion; number != 0;) {
    const Expansion& expansion = span.source->expansion(number);
    if (expansion.definition.source != nullptr) {
      break;
    }
    macro = expansion.macro;
    number = expansion.outer;
  }
  return macro;
}

}  // namespace

/// A macro's text is read where it is used, so a name in it means the deck's variable if there is
/// one. The library's routines go on using their own, and the two then disagree.
void Resolver::warn_if_hidden(const Node& name, const Variable& variable) {
  if (variable.author != Author::Deck || library_variables_.find(name.text) == nullptr) {
    return;
  }
  // After `SIZE STACK(WS);`, the deck means its own array by STACK.
  const std::string_view macro = library_macro_behind(name.span);
  if (!macro.empty() && macro != library_macro_behind(variable.span) &&
      hiding_variables_.insert(&variable).second) {
    diagnostics_.warning(
        variable.span,
        fmt::format("this {0} hides the library's {0}, which the macro {1} needs", name.text,
                    macro),
        {{fmt::format("{} takes the deck's {} for the library's here", macro, name.text),
          name.span},
         {"give the deck's variable another name"}});
  }
}

/// Newsletter 73 shows a GOBY with three labels after EQBASIC, though it gives that four results.
void Resolver::warn_of_missing_label(const Node& goby) {
  constexpr std::size_t kResultsOfEqbasic = 4;
  const Nodes& statements = context_.routine->statements;
  assert(statements.back() == &goby);
  const Node* before = statements.size() > 1 ? statements[statements.size() - 2] : nullptr;
  const Routine* callee = before != nullptr && before->kind == Kind::Call
                              ? find_routine(Application(*before).callee())
                              : nullptr;
  const std::size_t count = GoBy(goby).labels().size();
  if (callee != nullptr && callee->name == "EQBASIC" && callee->author == Author::Library &&
      count < kResultsOfEqbasic &&
      upper_case(GoBy(goby).index().span.text()).find("RESULT") != std::string::npos) {
    diagnostics_.warning(
        goby.focus,
        fmt::format("EQBASIC has four results, but this GOBY has {}", count_of(count, "label")),
        {{"1 is for unequal objects, 2 for equal ones, 3 for tuples and 4 for sets; a label may "
          "be listed twice"}});
  }
}

}  // namespace polysetl::little
