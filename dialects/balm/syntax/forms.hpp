#pragma once

#include <string_view>
#include <unordered_map>
#include <utility>

#include "balm/lists.hpp"
#include "core/source/source.hpp"

// Code is lists that start with a name: `F(X)` is `(F X)`, and `A + B` is `(+ A B)`.
namespace polysetl::balm {

using cdc::cons;
using cdc::equal_structures;
using cdc::head_of;
using cdc::identifier_name;
using cdc::Identifiers;
using cdc::is_cons;
using cdc::is_vector;
using cdc::items_of_list;
using cdc::make_list;
using cdc::nil;
using cdc::tail_of;

/// These start `A, B`, `V[I]`, and a use of a MACRO that could not be run. No name in a program can
/// be spelt like them.
constexpr std::string_view kCommaForm = ",";
constexpr std::string_view kIndexForm = "[]";
constexpr std::string_view kUnexpandedForm = "(macro)";

/// All that it takes to make forms. An interpreter has both, but they can exist without one.
struct Lists {
  CycleCollector& collector;
  Identifiers& identifiers;
};

/// Null unless `name` is an identifier that was read as code.
inline Span place_of(const Value& name) {
  const auto* identifier = extension_cast<cdc::Identifier>(name);
  return identifier != nullptr ? identifier->place() : Span();
}

/// Empty unless `form` is a list that starts with a name.
inline std::string_view name_of_form(const Value& form) {
  return is_cons(form) ? identifier_name(head_of(form)) : std::string_view();
}

/// Where in the source the lists of one command came from.
class Places {
 public:
  void note(const Value& form, Span span) {
    if (is_cons(form)) {
      places_.insert_or_assign(form.object(), std::pair(form, span));
    }
  }

  /// A list that a macro made has no place of its own.
  [[nodiscard]] Span of(const Value& form, Span otherwise) const {
    const auto found = is_cons(form) ? places_.find(form.object()) : places_.end();
    return found != places_.end() ? found->second.second : otherwise;
  }

  [[nodiscard]] std::size_t size() const { return places_.size(); }

 private:
  /// Each list is held, so that no other can come to have its address.
  std::unordered_map<const Object*, std::pair<Value, Span>> places_;
};

}  // namespace polysetl::balm
