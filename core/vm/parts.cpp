#include "core/vm/parts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "core/value/map.hpp"
#include "core/value/string.hpp"
#include "core/vm/operators.hpp"
#include "core/vm/semantics.hpp"
#include "core/vm/slices.hpp"

namespace polysetl {
namespace {

constexpr CellsKind kReceiverCell{"receiver"};

/// The key that a part of a set stands for. Several keys are one tuple, except in a flat map.
class MapKey {
 public:
  MapKey(Op part, const Value& map, Values keys)
      : key_(keys), is_valid_(!keys.empty() && (is_flat(part) || maps::all_pairs(map.as<Set>()))) {
    if (!is_flat(part) && keys.size() != 1) {
      packed_ = tuples::make(keys);
      key_ = {&packed_, 1};
    }
  }
  MapKey(const MapKey&) = delete;
  MapKey& operator=(const MapKey&) = delete;

  [[nodiscard]] Values key() const { return key_; }
  [[nodiscard]] bool can_read() const { return is_valid_; }
  [[nodiscard]] bool can_write() const {
    return is_valid_ && std::ranges::none_of(key_, &Value::is_undefined);
  }

 private:
  Value packed_;
  Values key_;
  bool is_valid_;
};

/// Whether the part is `f(x, y, ...)` of a map, whose key can be found without being made.
bool has_tuple_key(Op part, const Value& map, Values keys) {
  return part == Op::Element && keys.size() > 1 && maps::all_pairs(map.as<Set>());
}

/// The index from 0 that a single positive key stands for.
std::optional<std::size_t> index_in(Values keys) {
  if (keys.size() == 1 && keys[0].is_small() && keys[0].as_small() > 0) {
    return keys[0].as_small() - 1;
  }
  return std::nullopt;
}

/// A hole for operands that the core does not know.
Value known_part(Machine& machine, Op part, Value& whole, std::span<Value> keys, bool reuse) {
  if (part == Op::Slice) {
    const std::optional<Extent> extent = extent_in(whole, keys);
    return extent ? slice_of(whole, *extent, reuse) : Value::hole();
  }
  if (whole.is_set()) {
    if (has_tuple_key(part, whole, keys)) {
      return maps::image_of_tuple(whole.as<Set>(), keys);
    }
    const MapKey key(part, whole, keys);
    if (!key.can_read()) {
      return Value::hole();
    }
    return is_element(part) ? maps::image(whole.as<Set>(), key.key())
                            : maps::images(whole.as<Set>(), key.key());
  }
  if (!is_element(part)) {
    return Value::hole();
  }
  if (whole.is_procedure()) {
    std::vector<Value> arguments(keys.begin(), keys.end());
    return machine.interpreter().call(whole, arguments);
  }
  const std::optional<std::size_t> index = index_in(keys);
  if (index && whole.is_tuple()) {
    return tuples::component(whole.as<Tuple>(), *index);
  }
  if (index && whole.is_string()) {
    const std::string_view text = whole.as_string();
    return *index < text.size() ? Value::character(text[*index])
                                : machine.semantics().missing_character(part);
  }
  return Value::hole();
}

bool put_in_map(Op part, Value& map, Values keys, Value& value) {
  if (has_tuple_key(part, map, keys)) {
    maps::assign_to_tuple(map, keys, std::move(value));
    return true;
  }
  const MapKey key(part, map, keys);
  if (!key.can_write() || (!is_element(part) && !value.is_set())) {
    return false;
  }
  if (is_element(part)) {
    maps::assign(map, key.key(), std::move(value));
  } else {
    maps::assign_images(map, key.key(), value);
  }
  return true;
}

bool put_known_part(Op part, Value& whole, Values keys, Value& value) {
  if (part == Op::Slice) {
    const std::optional<Extent> extent = extent_in(whole, keys);
    if (!extent || value.type() != whole.type()) {
      return false;
    }
    (whole.is_tuple() ? tuples::splice : strings::splice)(whole, extent->from, extent->count,
                                                          value);
    return true;
  }
  if (whole.is_set()) {
    return put_in_map(part, whole, keys, value);
  }
  const std::optional<std::size_t> index = is_element(part) ? index_in(keys) : std::nullopt;
  if (index && whole.is_tuple()) {
    tuples::assign(whole, *index, std::move(value));
    return true;
  }
  if (index && whole.is_string() && *index < whole.as_string().size() && value.is_string() &&
      value.as_string().size() == 1) {
    strings::splice(whole, *index, 1, value);
    return true;
  }
  return false;
}

/// The image that `from` takes from a key's image set, or undefined if there is none.
Value choose_image(SetOrder* order, const Value& map, Values key) {
  if (order == nullptr) {
    return maps::first_image(map.as<Set>(), key);
  }
  Value images = maps::images(map.as<Set>(), key);
  return images.as<Set>().empty() ? Value() : order->choose(images);
}

bool update_known_images(Machine& machine, Op part, Value& map, Values keys, Op op,
                         Value& operand) {
  const MapKey key(part, map, keys);
  // A flat map has two ways to hold an image that is a tuple, so those take the long way round.
  const auto is_simple = [&](const Value& image) {
    return !image.is_undefined() && !(is_flat(part) && image.is_tuple());
  };
  if (!key.can_write()) {
    return false;
  }
  if (op == Op::TakeAny) {
    Value image = choose_image(machine.interpreter().set_order(), map, key.key());
    if (!is_simple(image)) {
      return false;
    }
    maps::remove_image(map, key.key(), image);
    operand = std::move(image);
    return true;
  }
  if (op == Op::With || op == Op::Without) {
    if (is_simple(operand)) {
      (op == Op::With ? maps::add_image : maps::remove_image)(map, key.key(), operand);
    }
    return is_simple(operand);
  }
  if (!operand.is_set() || (is_flat(part) && !std::ranges::all_of(operand.as<Set>(), is_simple))) {
    return false;
  }
  if (op == Op::Add) {
    maps::add_images(map, key.key(), operand);
    return true;
  }
  for (const Value& image : operand.as<Set>()) {
    maps::remove_image(map, key.key(), image);
  }
  return true;
}

Value watched_part(Machine& machine, Op part, Value& whole, Values keys) {
  SetHistory* history = history_for(machine, whole);
  return history != nullptr ? history->get_part(part, whole, keys) : Value::hole();
}

}  // namespace

Value get_part(Machine& machine, Op part, Value& whole, std::span<Value> keys, bool reuse) {
  Value result = watched_part(machine, part, whole, keys);
  if (result.is_hole()) {
    result = known_part(machine, part, whole, keys, reuse);
  }
  return result.is_hole() ? ask_dialect(machine, part, {whole, keys}) : std::move(result);
}

Value take_part(Machine& machine, Op part, Value& whole, std::span<Value> keys) {
  if (Value result = watched_part(machine, part, whole, keys); !result.is_hole()) {
    return result;
  }
  if (is_element(part) && whole.is_set()) {
    // Only an object gains anything by being moved out.
    if (has_tuple_key(part, whole, keys)) {
      if (Value image = maps::image_of_tuple(whole.as<Set>(), keys); !image.is_object()) {
        return image;
      }
    }
    if (const MapKey key(part, whole, keys); key.can_write()) {
      return maps::take_image(whole, key.key());
    }
  }
  Value value = get_part(machine, part, whole, keys);
  if (is_element(part) && whole.is_tuple() && value.is_object()) {
    // Going through `put_part` covers the indices that only the dialect knows.
    put_part(machine, part, whole, keys, Value::boolean(false));
  }
  return value;
}

void put_part(Machine& machine, Op part, Value& whole, std::span<Value> keys, Value&& value) {
  SetHistory* history = history_for(machine, whole);
  if ((history == nullptr || !history->put_part(part, whole, keys, value)) &&
      !put_known_part(part, whole, keys, value)) {
    ask_dialect(machine, put_of(part), {whole, keys, &value});
  }
  value.drop();
}

void update_images(Machine& machine, Op part, Value& map, std::span<Value> keys, Op op,
                   Value& operand) {
  if (SetHistory* history = history_for(machine, map);
      history != nullptr && history->update_images(part, map, keys, op, operand)) {
    return;
  }
  if (map.is_set() && update_known_images(machine, part, map, keys, op, operand)) {
    return;
  }
  Value images = get_part(machine, part, map, keys);
  if (is_extraction(op)) {
    operand = apply_unary(machine, op, images);
  } else {
    images = apply_binary(machine, op, images, operand, {.left = true});
  }
  put_part(machine, part, map, keys, std::move(images));
}

Shape::Member find_member(Machine& machine, const Value& record, const MemberSite& site) {
  if (!record.is_record()) {
    throw wrong_type(fmt::format("'.{}' needs an object, not {}", site.name,
                                 machine.semantics().describe_type(record)),
                     {{"value", record}});
  }
  const Shape& shape = record.as<Record>().shape();
  const Shape::Member member = shape.member(site.symbol);
  if (!member.exists()) {
    throw wrong_type(fmt::format("class {} has no member '{}'", shape.name(), site.name));
  }
  if (!member.is_public && !shape.trusts(site.context)) {
    throw wrong_type(fmt::format("'{}' is not visible outside class {}", site.name, shape.name()));
  }
  return member;
}

Value get_member(Machine& machine, const Value& record, const MemberSite& site) {
  const Shape::Member member = find_member(machine, record, site);
  if (member.method == nullptr) {
    return record.as<Record>().fields()[member.field];
  }
  Value receiver = machine.interpreter().collector().make_cells(kReceiverCell, 1);
  Cells::of(receiver)[0] = record;
  return Procedure::bind(*member.method, std::move(receiver));
}

Value& member_slot(Machine& machine, Value& record, const MemberSite& site) {
  const Shape::Member member = find_member(machine, record, site);
  if (member.method != nullptr) {
    throw wrong_type(fmt::format("'{}' is a method of class {}, and cannot be assigned", site.name,
                                 record.as<Record>().shape().name()));
  }
  return Record::own(record)[member.field];
}

}  // namespace polysetl
