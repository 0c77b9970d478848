#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/vm/function.hpp"
#include "services/translate/draft/term.hpp"

// What each operation of a dialect becomes in SETL2. The entries are in the files of ../library,
// whose README gives their format.
namespace polysetl::translating {

/// One way to write an operation.
struct Form {
  /// It means the same as the operation if all of these hold, as `b:integer` might.
  std::vector<std::string> conditions;
  /// A SETL2 expression.
  std::string expression;
};

struct Entry {
  std::string name;
  std::vector<std::string> parameters = {};
  std::vector<Mode> modes = {};
  /// An expression that has the type of its result.
  std::string result = "om";
  bool has_effects = false;
  std::vector<Form> forms = {};
  /// The rule of the dialect that makes its helper or its note necessary.
  std::string rule = {};
  /// How it may differ, where no form with conditions applies. It is "" if it cannot differ.
  std::string note = {};
  /// The SETL2 procedure or declaration of the same name, with its comment. It may have none.
  std::vector<std::string> code = {};

  [[nodiscard]] bool is_procedure() const;
};

class Library {
 public:
  explicit Library(std::span<const std::string_view> files);

  /// The entry with the term's name and number of arguments, or null.
  [[nodiscard]] const Entry* find(const Term& operation) const;
  /// The entry that has code of this name, or null.
  [[nodiscard]] const Entry* helper(std::string_view name) const;
  /// Whether that code is a constant or a variable.
  [[nodiscard]] bool is_value(std::string_view name) const {
    return helper(name) != nullptr && !helper(name)->is_procedure();
  }
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  /// The term for a form or a result. Each name in it is a Variable, and each call an Apply.
  [[nodiscard]] const Term& parsed(const std::string& expression) const;

 private:
  void add_line(std::string_view line);

  std::vector<Entry> entries_;
  std::multimap<std::string, std::size_t, std::less<>> named_;
  /// An expression is parsed when it is first needed.
  mutable std::map<std::string, Term> parsed_;
};

/// Yields a line of SETL2 with each name replaced by what `replace` makes of it.
std::string with_names_replaced(std::string_view line,
                                const std::function<std::string(std::string_view)>& replace);

}  // namespace polysetl::translating
