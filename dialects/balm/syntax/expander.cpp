#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/source/text.hpp"
#include "core/value/stack_room.hpp"
#include "dialects/balm/syntax/reader.hpp"

namespace polysetl::balm {
namespace {

// A step is the making or matching of one item. The budget of a use stops a macro that doubles
// itself before it has taken noticeable time or memory. It grows with the command, since one use
// may enclose all of that.
constexpr std::size_t kMostSteps = 2'000'000;
constexpr std::size_t kLeastStepsOfUse = 200'000;
constexpr std::size_t kStepsPerList = 20;

/// Whether nothing inside the form is to be expanded.
bool is_inert(const Value& form) {
  const std::string_view name = name_of_form(form);
  return name == "QUOTE" || name == "MEANS" || name == kUnexpandedForm;
}

class Expander {
 public:
  Expander(const Language& language, Lists lists, Places& places, Interpreter* interpreter)
      : language_(language),
        lists_(lists),
        places_(places),
        interpreter_(interpreter),
        budget_of_use_(kLeastStepsOfUse + kStepsPerList * places.size()) {}

  Value expand(Value form, Span around) {
    const bool is_in_use = steps_of_use_.has_value();
    const Span span = places_.of(form, around);
    Value expanded = expand_items(rewrite_fully(std::move(form), span), span);
    if (!is_in_use) {
      steps_of_use_.reset();
    }
    return expanded;
  }

 private:
  using Bindings = std::map<std::string_view, Value>;

  void count_steps(std::size_t count = 1) {
    steps_ += count;
    if (steps_ > kMostSteps || (steps_of_use_ && (*steps_of_use_ += count) > budget_of_use_)) {
      throw SourceError(
          span_, fmt::format("the expansion does not end within {} items; does a macro use itself?",
                             steps_ > kMostSteps ? kMostSteps : budget_of_use_));
    }
  }

  Value rewrite_fully(Value form, Span span) {
    while (true) {
      span_ = span;
      count_steps();
      std::optional<Value> rewritten = is_inert(form) ? std::nullopt : rewrite(form);
      if (!rewritten) {
        return form;
      }
      form = std::move(*rewritten);
      steps_of_use_ = steps_of_use_.value_or(0);
      count_steps(items_of_list(form).value_or(std::vector<Value>()).size());
    }
  }

  Value expand_items(const Value& form, Span span) {
    if (!is_cons(form) || is_inert(form)) {
      return form;
    }
    std::optional<std::vector<Value>> items = items_of_list(form);
    if (!items) {
      throw SourceError(span,
                        "a list that is circular, or does not end in NIL, is not an expression");
    }
    for (Value& item : *items) {
      item = with_stack_room([&] { return expand(item, span); });
    }
    Value expanded = make_list(lists_.collector, *items);
    places_.note(expanded, span);
    return expanded;
  }

  std::optional<Value> rewrite(const Value& form) {
    for (std::size_t index = language_.rules.size(); index-- > 0;) {
      // A copy, since a macro may add rules.
      const Language::Rule rule = language_.rules[index];
      if (rule.is_macro && name_of_form(form) == identifier_name(rule.pattern)) {
        Value argument = form;
        return interpreter_ != nullptr
                   ? interpreter_->call(rule.replacement, {&argument, 1})
                   : make_list(lists_.collector,
                               std::array{lists_.identifiers.named(kUnexpandedForm), form});
      }
      if (Bindings bindings; !rule.is_macro && match(rule.pattern, form, bindings)) {
        return substitute(rule.replacement, bindings);
      }
    }
    return std::nullopt;
  }

  /// In `WORD X1 END`, the last variable takes all the items that are left, joined by commas.
  bool match(const Value& pattern, const Value& form, Bindings& bindings) {
    if (const std::string_view name = identifier_name(pattern); is_pattern_variable(name)) {
      return equal_structures(bindings.try_emplace(name, form).first->second, form);
    }
    if (!is_cons(pattern) || !is_cons(form) || name_of_form(pattern) == "QUOTE") {
      return equal_structures(pattern, form);
    }
    if (!with_stack_room([&] { return match(head_of(pattern), head_of(form), bindings); })) {
      return false;
    }
    count_steps();
    const std::vector<Value> wanted = items_of_list(pattern).value_or(std::vector<Value>());
    std::vector<Value> given = items_of_list(form).value_or(std::vector<Value>());
    if (wanted.size() > 1 && given.size() + 1 >= wanted.size() && given.size() != wanted.size() &&
        language_.is_bracket_name(wanted[0]) &&
        is_pattern_variable(identifier_name(wanted.back()))) {
      CycleCollector& collector = lists_.collector;
      const Value rest = make_list(collector, Values(given).subspan(wanted.size() - 1));
      given.resize(wanted.size());
      given.back() = cons(collector, lists_.identifiers.named(kCommaForm), rest);
    }
    return !wanted.empty() && wanted.size() == given.size() &&
           std::equal(wanted.begin() + 1, wanted.end(), given.begin() + 1,
                      [&](const Value& part, const Value& item) {
                        return with_stack_room([&] { return match(part, item, bindings); });
                      });
  }

  /// Items that commas join are spliced in among those of a call or bracket.
  Value substitute(const Value& replacement, const Bindings& bindings) {
    count_steps();
    if (const auto bound = bindings.find(identifier_name(replacement)); bound != bindings.end()) {
      return bound->second;
    }
    const std::optional<std::vector<Value>> parts =
        is_cons(replacement) ? items_of_list(replacement) : std::nullopt;
    if (!parts) {
      return replacement;
    }
    const std::string_view name = name_of_form(replacement);
    const bool is_operator =
        language_.infix.contains(name) || language_.unary.contains(name) || name == "QUOTE";
    const bool starts_with_names = name == "PROC" || name == "BEGIN";
    std::vector<Value> items;
    for (const Value& part : *parts) {
      Value item = with_stack_room([&] { return substitute(part, bindings); });
      const bool is_spliced = !is_cons(part) && name_of_form(item) == kCommaForm && !is_operator &&
                              items.size() > (starts_with_names ? 1 : 0);
      const std::vector<Value> added =
          (is_spliced ? items_of_list(tail_of(item)) : std::nullopt).value_or(std::vector{item});
      items.insert(items.end(), added.begin(), added.end());
      count_steps(added.size());
    }
    return make_list(lists_.collector, items);
  }

  const Language& language_;
  Lists lists_;
  Places& places_;
  Interpreter* interpreter_;
  std::size_t budget_of_use_;
  std::size_t steps_ = 0;
  /// The steps since the start of the outermost use of a macro, or nothing outside any use.
  std::optional<std::size_t> steps_of_use_;
  /// The place of the form that is being expanded.
  Span span_;
};

}  // namespace

bool is_pattern_variable(std::string_view name) {
  return name.size() > 1 && name[0] == 'X' && std::ranges::all_of(name.substr(1), is_digit);
}

Value expand_command(Command& command, const Language& language, Lists lists,
                     Interpreter* interpreter) {
  return Expander(language, lists, command.places, interpreter).expand(command.form, command.span);
}

}  // namespace polysetl::balm
