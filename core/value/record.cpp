#include "core/value/record.hpp"

#include <algorithm>
#include <memory>

#include "core/value/heap.hpp"

namespace polysetl {

void Shape::add_member(Symbol symbol, Member member) {
  members_.resize(std::max<std::size_t>(members_.size(), symbol + 1));
  members_[symbol] = member;
}

void Shape::add_field(Symbol symbol, std::string name, bool is_public) {
  add_member(symbol, {static_cast<std::int32_t>(field_names_.size()), is_public, nullptr});
  field_names_.push_back(std::move(name));
}

void Shape::add_method(Symbol symbol, const Code& method, bool is_public) {
  add_member(symbol, {-1, is_public, &method});
}

void Shape::add_overloading(std::size_t op, const Code& method) {
  overloadings_.resize(std::max(overloadings_.size(), op + 1));
  overloadings_[op] = &method;
}

bool Shape::is_kin(const Shape* other) const {
  const auto descends = [](const Shape& child, const Shape* parent) {
    return std::ranges::find(child.ancestors_, parent) != child.ancestors_.end();
  };
  return other != nullptr && (descends(*this, other) || descends(*other, this));
}

Value Record::make(const Shape& shape) {
  const std::size_t size = shape.field_names().size();
  auto* record = new (allocate(sizeof(Record) + size * sizeof(Value))) Record(shape, size);
  std::uninitialized_default_construct_n(record->children().data(), size);
  return Value::adopt(record);
}

void Record::unshare(Value& holder) {
  Value copy = make(holder.as<Record>().shape());
  std::ranges::copy(holder.as<Record>().fields(), own(copy).begin());
  holder = std::move(copy);
}

void Record::free(Object* object) noexcept {
  deallocate(object, sizeof(Record) + static_cast<Record*>(object)->size_ * sizeof(Value));
}

}  // namespace polysetl
