#include "balm/types.hpp"

#include <fmt/core.h>

#include "balm/bit_strings.hpp"
#include "core/value/compare.hpp"
#include "core/value/fault.hpp"
#include "core/value/printer.hpp"

namespace polysetl::cdc {
namespace {

/// Tags are numbered far above what `NEWAT.` reaches, yet within a root word's value field.
constexpr std::uint64_t kFirstTag = std::uint64_t{1} << 33;

}  // namespace

int Kinded::compare(const Extension& other) const {
  const auto& kinded = static_cast<const Kinded&>(other);
  if (kind_ != kinded.kind_) {
    return kind_ < kinded.kind_ ? -1 : 1;
  }
  return polysetl::compare(content_, kinded.content_);
}

std::uint32_t Kinded::hash() const {
  return polysetl::hash(content_) + kind_;
}

std::string Kinded::spelling() const {
  Printer printer;
  printer.print_nested(content_);
  return printer.take();
}

int LabelValue::compare(const Extension& other) const {
  const auto* label = static_cast<const LabelValue*>(&other);
  if (const int order = name_.compare(label->name_); order != 0 || label == this) {
    return order;
  }
  return std::less<>()(this, label) ? -1 : 1;
}

Value type_code_of(const Value& value) {
  switch (value.type()) {
    case Type::Integer:
      return Value::small(kInteger);
    case Type::Real:
      return Value::small(kReal);
    case Type::String:
      return Value::small(kCharacters);
    case Type::Atom:
      return Value::small(kBlank);
    case Type::Procedure:
      return Value::small(kSubroutine);
    case Type::Tuple:
      return Value::small(kTuple);
    case Type::Set:
      return Value::small(kSet);
    default:
      break;
  }
  if (const auto* kinded = extension_cast<Kinded>(value)) {
    return Value::small(kinded->kind());
  }
  if (extension_cast<LabelValue>(value) != nullptr) {
    return Value::small(kLabel);
  }
  return is_bits(value) ? Value::small(kBits) : Value();
}

bool TypeRegistry::designates_type(const Value& value) const {
  return value.is_small() && value.as_small() >= kSetlKind && value.as_small() < next_kind_;
}

Value TypeRegistry::kind_for(const Value& value) {
  return designates_type(value) ? value : Value::small(next_kind_++);
}

Value TypeRegistry::with_kind(Value value, const Value& kind) const {
  if (!designates_type(kind)) {
    throw wrong_value(
        "the right operand of AS. must designate a type; K = ISKIND. K; makes K do so",
        {{"right", kind}});
  }
  if (const auto* kinded = extension_cast<Kinded>(value)) {
    value = kinded->content();
  }
  if (kind.as_small() >= kFirstKind) {
    return make_extension<Kinded>(kind.as_small(), std::move(value));
  }
  if (kind.as_small() != kSetlKind && !kind.is_same(type_code_of(value))) {
    throw wrong_type("AS. cannot give a value another built-in type",
                     {{"left", value}, {"right", kind}});
  }
  return value;
}

Value TypeRegistry::make_tag(std::string name) {
  tag_names_.push_back(std::move(name));
  return Value::atom(kFirstTag + tag_names_.size() - 1);
}

std::string TypeRegistry::name_of_atom(const Value& atom) const {
  const std::uint64_t tag = atom.as_atom() - kFirstTag;
  // The interpreter's first atom is number 2.
  return tag < tag_names_.size() ? tag_names_[tag] : fmt::format("BLK{}", atom.as_atom() - 1);
}

}  // namespace polysetl::cdc
