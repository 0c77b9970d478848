#include <algorithm>

#include "core/source/text.hpp"
#include "dialects/little/resolve/resolver.hpp"

// SIZE, DIMS and DATA.
namespace polysetl::little {
namespace {

constexpr Word kLongestArray = Word{1} << 24;

}  // namespace

bool Resolver::is_parameter(std::string_view name) const {
  return context_.definition != nullptr &&
         std::ranges::any_of(Definition(*context_.definition).parameters(),
                             [&](const Node* parameter) { return parameter->text == name; });
}

std::optional<Word> Resolver::amount_of(const Node& declaration, Word most, std::string_view unit) {
  const Node& amount = Declaration(declaration).amount();
  const std::optional<Constant> constant = constant_value(amount);
  if (constant && constant->word >= 1 && constant->word <= most) {
    return constant->word;
  }
  error(amount.span, fmt::format("this must be a constant from 1 to {}, the number of {} in {}",
                                 most, unit, Declaration(declaration).name().text));
  return std::nullopt;
}

/// Newsletter 73 prints the declarations of four of the library's variables. A deck that repeats
/// one of them means that variable, and not a new one that would hide it.
Variable* Resolver::restated_library_variable(const Node& name, unsigned size) {
  const bool is_printed =
      name.text == "STORAGE" || name.text == "T" || name.text == "TRES" || name.text == "RETPT";
  Variable* const* own = library_variables_.find(name.text);
  return is_printed && context_.definition == nullptr && own != nullptr && (*own)->size == size
             ? *own
             : nullptr;
}

void Resolver::declare_size(const Node& node) {
  const Node& name = Declaration(node).name();
  resolution_.role_of[&name] = analysis::Role::Declare;
  const auto size = static_cast<unsigned>(amount_of(node, kWordBits, "bits").value_or(kWordBits));
  Variable* variable = restated_library_variable(name, size);
  if (variable == nullptr) {
    variable = &resolution_.variables.emplace_back(
        Variable{name.text, name.span, context_.routine->author, size});
    variable->is_parameter = is_parameter(name.text);
  }
  resolution_.variable_of[&name] = variable;
  if (!context_.variables->declare(name.text, variable)) {
    error(name.span, fmt::format("{} has a SIZE already", name.text),
          {{"it is given here", (*context_.variables->find(name.text))->span}});
  }
}

/// A variable that has been sized in the same routine, or that is global like the statement.
Variable* Resolver::find_own(const Node& name, std::string_view statement) {
  Variable* const* variable = context_.variables->find_here(name.text);
  if (variable == nullptr) {
    error(name.span, fmt::format("{} needs a SIZE statement before its {}", name.text, statement));
    return nullptr;
  }
  resolution_.variable_of[&name] = *variable;
  return *variable;
}

void Resolver::declare_dims(const Node& node) {
  const Node& name = Declaration(node).name();
  resolution_.role_of[&name] = analysis::Role::Declare;
  Variable* variable = find_own(name, "DIMS");
  if (variable == nullptr) {
    return;
  }
  const std::size_t length = amount_of(node, kLongestArray, "words").value_or(kLongestArray);
  if (variable->author != context_.routine->author) {
    // With another length than the library's, it is the deck's own array after all.
    if (variable->length != length) {
      Variable& own = resolution_.variables.emplace_back(
          Variable{name.text, name.span, Author::Deck, variable->size, length});
      context_.variables->redeclare(name.text, &own);
      resolution_.variable_of[&name] = &own;
    }
  } else if (variable->length) {
    error(name.span, fmt::format("{} has a DIMS already", name.text));
  } else {
    variable->length = length;
  }
}

void Resolver::declare_data(const Node& node) {
  const Data data(node);
  const Node& name = data.name();
  resolution_.role_of[&name] = analysis::Role::Write;
  Variable* variable = find_own(name, "DATA");
  if (variable == nullptr) {
    return;
  }
  if (variable->is_parameter || !variable->preset.empty()) {
    return error(name.span,
                 variable->is_parameter
                     ? fmt::format("{} is a parameter, so it cannot be preset", name.text)
                     : fmt::format("{} has a DATA already", name.text));
  }
  if (const std::size_t length = variable->length.value_or(1); data.values().size() > length) {
    return error(data.values()[length]->span,
                 fmt::format("{} has {}, but is given {} values", name.text,
                             count_of(length, "word"), data.values().size()));
  }
  for (const Node* value : data.values()) {
    const std::optional<Constant> constant = constant_value(*value);
    if (!constant) {
      error(value->span, "a value in a DATA statement must be a constant");
    }
    variable->preset.push_back(constant ? constant->word & ones(variable->size) : 0);
  }
}

}  // namespace polysetl::little
