#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "core/value/extension.hpp"
#include "core/value/procedure.hpp"

// The types of the SETL run-time library, and the kinds that a program adds to them.
namespace polysetl::cdc {

/// The codes of Newsletter 73.
enum TypeCode : std::uint8_t {
  kInteger,
  kReal,
  kBits,
  kCharacters,
  kBlank,
  kLabel,
  kSubroutine,
  kFunction,
  kUndefined,
  kTuple,
  kSet,
  kFirstKind,
};

/// What `SETLKIND` stands for: whichever built-in type a value has.
constexpr std::int64_t kSetlKind = -1;

/// A value whose type field has been set to a program's own kind.
class Kinded final : public Extension {
 public:
  Kinded(std::int64_t kind, Value content) : kind_(kind), content_(std::move(content)) {}

  [[nodiscard]] std::int64_t kind() const { return kind_; }
  [[nodiscard]] const Value& content() const { return content_; }

  [[nodiscard]] std::string_view type_name() const override { return "a value of a user's kind"; }
  [[nodiscard]] int compare(const Extension& other) const override;
  [[nodiscard]] std::uint32_t hash() const override;
  [[nodiscard]] std::string spelling() const override;
  std::span<Value> children() override { return {&content_, 1}; }

 private:
  std::int64_t kind_;
  Value content_;
};

/// A statement's label as a value. Each label makes one, and it equals only itself.
class LabelValue final : public Extension {
 public:
  explicit LabelValue(std::string name) : name_(std::move(name)) {}

  [[nodiscard]] const std::string& name() const { return name_; }

  [[nodiscard]] std::string_view type_name() const override { return "a label"; }
  [[nodiscard]] int compare(const Extension& other) const override;
  [[nodiscard]] std::uint32_t hash() const override { return std::hash<std::string>()(name_); }
  [[nodiscard]] std::string spelling() const override { return "LAB." + name_; }

 private:
  std::string name_;
};

/// What `TYPE.` yields: a code, or the undefined value for that and for another dialect's values.
Value type_code_of(const Value& value);

/// What all the decks in one interpreter know about types.
class TypeRegistry {
 public:
  [[nodiscard]] bool designates_type(const Value& value) const;
  /// `ISKIND.`
  Value kind_for(const Value& value);
  /// `AS.` Throws a `Fault` if the value cannot have that type.
  [[nodiscard]] Value with_kind(Value value, const Value& kind) const;

  /// A new blank atom that prints as `name`, for a CASE tag.
  Value make_tag(std::string name);
  [[nodiscard]] std::string name_of_atom(const Value& atom) const;

  void note_subroutine(const Code& code) { subroutines_.insert(&code); }
  [[nodiscard]] bool is_subroutine(const Code& code) const { return subroutines_.contains(&code); }

 private:
  std::int64_t next_kind_ = kFirstKind;
  std::vector<std::string> tag_names_;
  std::set<const Code*> subroutines_;
};

}  // namespace polysetl::cdc
