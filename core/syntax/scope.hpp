#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace polysetl::syntax {

/// Lets a table of strings be searched with a view.
struct NameHash : std::hash<std::string_view> {
  using is_transparent = void;
};

template <class Meaning>
using NameTable = std::unordered_map<std::string, Meaning, NameHash, std::equal_to<>>;

/// The names of one region of a program, in front of those of the regions around it.
template <class Meaning>
class Scope {
 public:
  explicit Scope(const Scope* outer = nullptr) : outer_(outer) {}

  /// Yields false, and changes nothing, if this scope has the name already.
  bool declare(std::string_view name, Meaning meaning) {
    return names_.try_emplace(std::string(name), std::move(meaning)).second;
  }
  void redeclare(std::string_view name, Meaning meaning) {
    names_.insert_or_assign(std::string(name), std::move(meaning));
  }

  /// Both yield null for a name that is not there.
  [[nodiscard]] const Meaning* find_here(std::string_view name) const {
    const auto found = names_.find(name);
    return found != names_.end() ? &found->second : nullptr;
  }
  [[nodiscard]] const Meaning* find(std::string_view name) const {
    for (const Scope* scope = this; scope != nullptr; scope = scope->outer_) {
      if (const Meaning* meaning = scope->find_here(name)) {
        return meaning;
      }
    }
    return nullptr;
  }

  [[nodiscard]] const NameTable<Meaning>& names() const { return names_; }

  /// For suggesting what a misspelt name should have been.
  [[nodiscard]] std::vector<std::string> visible_names() const {
    std::vector<std::string> names;
    for (const Scope* scope = this; scope != nullptr; scope = scope->outer_) {
      for (const auto& entry : scope->names_) {
        names.push_back(entry.first);
      }
    }
    return names;
  }

 private:
  const Scope* outer_;
  NameTable<Meaning> names_;
};

}  // namespace polysetl::syntax
