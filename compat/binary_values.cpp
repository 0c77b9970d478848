#include "compat/binary_values.hpp"

#include <fmt/core.h>

#include <bit>
#include <cassert>
#include <chrono>
#include <cmath>

#include "core/value/number.hpp"
#include "core/value/set.hpp"
#include "core/value/stack_room.hpp"
#include "core/vm/semantics.hpp"

namespace polysetl::compat {
namespace {

enum Form : std::int32_t {
  kSkip = -1,
  kUndefined = 0,
  kAtom = 1,
  kShortInteger = 2,
  kProcedure = 6,
  kReal = 10,
  kLongInteger = 11,
  kString = 12,
  kTuple = 13,
  kObject = 14,
  kSet = 15,
};

/// A long integer's cell holds one bit less than half a word, and so does a short integer.
constexpr unsigned cell_bits(Layout layout) {
  return layout.word_bytes * 4 - 1;
}

/// Tuples are stored without their holes, so a few bytes could ask for any amount of memory.
constexpr std::int64_t kMostHoles = std::int64_t{1} << 24;

/// The bytes are not a value at all, as opposed to one that this run cannot use.
class DamagedData : public Fault {
 public:
  explicit DamagedData(std::string_view reason)
      : Fault(Cause::WrongValue, fmt::format("the binary data is damaged: {}", reason)) {}
};

}  // namespace

std::int64_t Layout::number_in(std::string_view bytes) const {
  assert(!bytes.empty() && bytes.size() <= sizeof(std::int64_t));
  std::uint64_t number = 0;
  for (std::size_t index = 0; index < bytes.size(); ++index) {
    number = number << 8U |
             static_cast<unsigned char>(bytes[is_big_endian ? index : bytes.size() - 1 - index]);
  }
  const std::size_t unused_bits = 64 - 8 * bytes.size();
  return static_cast<std::int64_t>(number << unused_bits) >> unused_bits;
}

void append_number(std::string& bytes, std::int64_t number, std::size_t count) {
  for (; count > 0; --count, number >>= 8) {
    bytes += static_cast<char>(number);
  }
}

class BinaryValues::Encoder {
 public:
  explicit Encoder(BinaryValues& run) : run_(run) {}

  std::string encode(const Value& value) {
    write(value);
    return std::move(bytes_);
  }

 private:
  void form(Form code) { append_number(bytes_, code, kFormBytes); }
  void word(std::int64_t number) { append_number(bytes_, number, kLittleEndian64.word_bytes); }
  void count(std::size_t number) { word(static_cast<std::int64_t>(number)); }

  void stamped(Form code, std::size_t number) {
    form(code);
    count(number);
    word(run_.stamp_);
  }

  void write(const Value& value) {
    require_heap_room(bytes_.capacity());
    with_stack_room([&] { write_by_type(value); });
  }

  void write_by_type(const Value& value) {
    switch (value.type()) {
      case Type::Undefined:
        return form(kUndefined);
      case Type::Boolean:
        return stamped(kAtom, value.is_true() ? 1 : 0);
      case Type::Atom:
        return stamped(kAtom, value.as_atom());
      case Type::Procedure:
        Set::insert(run_.procedures_, value);
        return stamped(kProcedure, run_.procedures_.as<Set>().find(value));
      case Type::Integer:
        return write_integer(value);
      case Type::Real:
        form(kReal);
        return word(std::bit_cast<std::int64_t>(value.as_real()));
      case Type::String:
        form(kString);
        count(value.as_string().size());
        bytes_ += value.as_string();
        return;
      case Type::Tuple:
        return write_tuple(value.as<Tuple>());
      case Type::Set:
        return write_set(value);
      case Type::Record:
        return write_object(value.as<Record>());
      default:
        throw wrong_type(fmt::format("{} has no binary form",
                                     run_.interpreter_.machine().semantics().describe_type(value)));
    }
  }

  void write_integer(const Value& number) {
    constexpr unsigned kBits = cell_bits(kLittleEndian64);
    if (number.is_small() && std::abs(number.as_small()) >> kBits == 0) {
      form(kShortInteger);
      return word(number.as_small());
    }
    const std::vector<std::uint64_t> cells = integers::to_digits(number, kBits);
    form(kLongInteger);
    word(integers::sign(number) * static_cast<std::int64_t>(cells.size()));
    for (const std::uint64_t cell : cells) {
      count(cell);
    }
  }

  void write_tuple(const Tuple& tuple) {
    form(kTuple);
    count(tuple.size());
    for (std::size_t index = 0; index < tuple.size(); ++index) {
      if (tuple[index].is_undefined()) {
        continue;
      }
      if (index > 0 && tuple[index - 1].is_undefined()) {
        form(kSkip);
        count(index);
      }
      write(tuple[index]);
    }
  }

  void write_set(const Value& set) {
    form(kSet);
    count(set.as<Set>().size());
    const Value members = run_.interpreter_.arrange_for_printing(set);
    for (const Value& member : members.as<Tuple>()) {
      write(member);
    }
  }

  void write_object(const Record& record) {
    const std::string& name = record.shape().name();
    form(kObject);
    append_number(bytes_, static_cast<std::int64_t>(name.size()), kFormBytes);
    bytes_ += name;
    for (const Value& field : record.fields()) {
      write(field);
    }
  }

  BinaryValues& run_;
  std::string bytes_;
};

class BinaryValues::Decoder {
 public:
  Decoder(BinaryValues& run, std::string_view bytes, Layout layout, std::size_t padding)
      : run_(run), bytes_(bytes), size_(bytes.size()), layout_(layout), padding_(padding) {}

  Value decode() {
    Value value = read();
    require(bytes_.empty(), "bytes are left over after the value");
    return value;
  }

 private:
  void require(bool condition, std::string_view otherwise) const {
    if (!condition) {
      throw DamagedData(
          fmt::format("{} (at byte {} of {})", otherwise, size_ - bytes_.size(), size_));
    }
  }

  std::string_view take(std::size_t count) {
    require(count <= bytes_.size(), "it ends in the middle of a value");
    return std::exchange(bytes_, bytes_.substr(count)).substr(0, count);
  }

  std::int64_t form() { return layout_.number_in(take(kFormBytes)); }
  std::int64_t word() { return layout_.number_in(take(layout_.word_bytes)); }

  /// A count of things that each take at least `least_bytes`.
  [[nodiscard]] std::size_t checked_count(std::int64_t count, std::size_t least_bytes) const {
    require(count >= 0 && static_cast<std::size_t>(count) <= bytes_.size() / least_bytes,
            "a length is more than the data holds");
    return count;
  }

  Value read() {
    return with_stack_room([&] { return read_form(form()); });
  }

  Value read_form(std::int64_t code) {
    switch (code) {
      case kUndefined:
        return {};
      case kAtom:
      case kProcedure:
        return read_stamped(code);
      case kShortInteger:
        take(padding_);
        return Value::integer(word());
      case kLongInteger:
        return read_long_integer();
      case kReal: {
        const auto number = std::bit_cast<double>(layout_.number_in(take(sizeof(double))));
        require(std::isfinite(number), "a real is not finite");
        return Value::real(number);
      }
      case kString:
        return Value::string(take(checked_count(word(), 1)));
      case kTuple:
        return read_tuple();
      case kSet:
        return read_set();
      case kObject:
        return read_object();
      default:
        require(false, fmt::format("{} is not the code of any kind of value", code));
        return {};
    }
  }

  Value read_stamped(std::int64_t code) {
    take(padding_);
    const auto number = static_cast<std::uint64_t>(word());
    const std::int64_t stamp = word();
    require(number >> 56 == 0, "an atom or procedure has an impossible number");
    if (code == kAtom && number <= 1) {
      return Value::boolean(number == 1);
    }
    if (stamp != run_.stamp_) {
      throw wrong_value(
          fmt::format("this {} was written by another run, and means nothing in this one",
                      code == kAtom ? "atom" : "procedure"));
    }
    if (code == kAtom) {
      return Value::atom(number);
    }
    const Values procedures = run_.procedures_.as<Set>().slots();
    require(number < procedures.size(), "it names a procedure that was never written");
    return procedures[number];
  }

  Value read_long_integer() {
    const std::int64_t count = word();
    require(count != INT64_MIN, "a length is more than the data holds");
    std::vector<std::uint64_t> cells(checked_count(std::abs(count), layout_.word_bytes));
    for (std::uint64_t& cell : cells) {
      cell = word();
      require(cell >> cell_bits(layout_) == 0, "a part of a long integer is too large");
    }
    return integers::from_digits(cells, cell_bits(layout_), count < 0);
  }

  Value read_tuple() {
    const std::int64_t length = word();
    require(length >= 0, "a tuple has a negative length");
    Value tuple = tuples::make({});
    for (std::int64_t index = 0; index < length; ++index) {
      std::int64_t code = form();
      if (code == kSkip) {
        const std::int64_t next = word();
        require(next >= index && next < length, "a tuple skips to a place outside itself");
        require(next - index <= holes_left_, "a tuple has too many undefined components");
        holes_left_ -= next - index;
        index = next;
        code = form();
      }
      tuples::assign(tuple, index, with_stack_room([&] { return read_form(code); }));
    }
    return tuple;
  }

  Value read_set() {
    Value set = Set::make();
    for (std::size_t count = checked_count(word(), kFormBytes); count > 0; --count) {
      Value member = read();
      require(!member.is_undefined(), "a set has an undefined member");
      Set::insert(set, std::move(member));
    }
    return set;
  }

  Value read_object() {
    const std::string_view name = take(checked_count(form(), 1));
    const Shape* shape = run_.find_class_(name);
    if (shape == nullptr) {
      throw wrong_value("the data holds an object of a class that cannot be found",
                        {{"class", Value::string(name)}});
    }
    Value record = Record::make(*shape);
    for (Value& field : Record::own(record)) {
      field = read();
    }
    return record;
  }

  BinaryValues& run_;
  std::string_view bytes_;
  std::size_t size_;
  Layout layout_;
  /// After the form code of a short integer, atom or procedure.
  std::size_t padding_;
  std::int64_t holes_left_ = kMostHoles;
};

BinaryValues::BinaryValues(Interpreter& interpreter, ClassFinder find_class)
    : interpreter_(interpreter), find_class_(std::move(find_class)), procedures_(Set::make()) {
  // The original's stamp is the time in seconds, which two runs can share. Nanoseconds they cannot.
  stamp_ = std::chrono::nanoseconds(std::chrono::system_clock::now().time_since_epoch()).count();
}

std::string BinaryValues::encode(const Value& value) {
  return Encoder(*this).encode(value);
}

Value BinaryValues::decode(std::string_view bytes, Layout layout) {
  try {
    return Decoder(*this, bytes, layout, 0).decode();
  } catch (const Fault& plain) {
    if (layout.word_bytes == kFormBytes) {
      throw;
    }
    // On 64-bit machines the original writes padding that its own reader does not expect.
    try {
      return Decoder(*this, bytes, layout, layout.word_bytes - kFormBytes).decode();
    } catch (const DamagedData&) {
      // Padding was not the trouble, so the first reading's fault is the one to report.
      throw Fault(plain);
    }
  }
}

}  // namespace polysetl::compat
