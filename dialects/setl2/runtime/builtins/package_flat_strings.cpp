#include <fmt/core.h>

#include <chrono>
#include <numeric>

#include "core/value/compare.hpp"
#include "core/value/extension.hpp"
#include "core/value/number.hpp"
#include "dialects/setl2/runtime/builtins/builtin.hpp"

// The `flat_` procedures of the distribution's `string_utility_pak`. A flat string is a buffer of
// bytes, and unlike every other value it is not copied by assignment: an update shows in each
// variable that holds it.
namespace polysetl::setl2 {
namespace {

class FlatString final : public Extension {
 public:
  FlatString(std::string_view bytes, std::uint64_t identity)
      : bytes_(bytes.begin(), bytes.end()), identity_(identity) {}

  // Two flat strings are equal only if they are one buffer, so an update disturbs no set.
  [[nodiscard]] int compare(const Extension& other) const override {
    return three_way(identity_, static_cast<const FlatString&>(other).identity_);
  }
  [[nodiscard]] std::uint32_t hash() const override { return scramble(identity_); }
  [[nodiscard]] std::string_view type_name() const override { return "a flat string"; }
  [[nodiscard]] std::string spelling() const override { return "<flat string>"; }

  [[nodiscard]] std::string_view bytes() const { return {bytes_.data(), bytes_.size()}; }
  void overwrite(std::size_t offset, std::string_view bytes) const {
    std::ranges::copy(std::string(bytes), bytes_.data() + offset);
  }

 private:
  mutable HeapVector<char> bytes_;
  std::uint64_t identity_;
};

Value new_flat(Call& call, std::string_view bytes) {
  return make_extension<FlatString>(bytes, ++call.runtime.flat_string_count);
}

const FlatString& flat_at(Call& call, std::size_t index) {
  const auto* flat = extension_cast<FlatString>(call[index]);
  if (flat == nullptr) {
    call.fail_type(index, "a flat string");
  }
  return *flat;
}

/// The offset for the position in argument `index`, from which `count` bytes must lie inside the
/// flat string that is the first argument.
std::size_t offset_at(Call& call, std::size_t index, std::size_t count) {
  const std::size_t offset = call.count(index, 1) - 1;
  const std::size_t length = flat_at(call, 0).bytes().size();
  if (offset + count > length) {
    call.fail_value(index, fmt::format("a position that fits a flat string of length {}", length));
  }
  return offset;
}

Value create_flat(Call& call) {
  if (call.count(0) > kMaxLength) {
    fail_too_long();
  }
  require_heap_room(call.count(0));
  return new_flat(call, std::string(call.count(0), '\0'));
}

Value flat_from_string(Call& call) {
  return new_flat(call, call.string(0));
}

Value flat_to_string(Call& call) {
  return Value::string(flat_at(call, 0).bytes());
}

Value flat_length(Call& call) {
  return Value::small(static_cast<std::int64_t>(flat_at(call, 0).bytes().size()));
}

Value clone_flat(Call& call) {
  return new_flat(call, flat_at(call, 0).bytes());
}

Value add_flats(Call& call) {
  return new_flat(call, std::string(flat_at(call, 0).bytes()).append(flat_at(call, 1).bytes()));
}

/// Without a third argument, the slice goes to the end.
Value slice_flat(Call& call) {
  const std::size_t first = offset_at(call, 1, 1);
  const std::size_t end = call.size() > 2 ? offset_at(call, 2, 1) + 1 : kMaxLength;
  if (end <= first) {
    call.fail_value(2, "at least as large as argument 2");
  }
  return new_flat(call, flat_at(call, 0).bytes().substr(first, end - first));
}

Value set_flat_slice(Call& call) {
  const std::string_view bytes = flat_at(call, 2).bytes();
  flat_at(call, 0).overwrite(offset_at(call, 1, bytes.size()), bytes);
  return {};
}

Value flat_character(Call& call) {
  return Value::character(flat_at(call, 0).bytes()[offset_at(call, 1, 1)]);
}

Value set_flat_character(Call& call) {
  if (call.string(2).size() != 1) {
    call.fail_value(2, "one character");
  }
  flat_at(call, 0).overwrite(offset_at(call, 1, 1), call.string(2));
  return {};
}

/// A second argument is a table of 256 bytes to put in place of each byte. A zero there drops it.
template <bool reverses>
Value transform_flat(Call& call) {
  std::string bytes(flat_at(call, 0).bytes());
  if (call.size() > 1) {
    const std::string_view table = flat_at(call, 1).bytes();
    if (table.size() != 256) {
      call.fail_value(1, "a flat string of length 256");
    }
    std::ranges::transform(bytes, bytes.begin(), [&](unsigned char byte) { return table[byte]; });
    std::erase(bytes, '\0');
  }
  if (reverses) {
    std::ranges::reverse(bytes);
  }
  return new_flat(call, bytes);
}

/// At each of a run of positions in the first flat string, how many bytes of the second agree.
Value flat_match_scores(Call& call) {
  const std::string_view wanted = flat_at(call, 1).bytes();
  const std::size_t count = call.count(3);
  const std::size_t first = offset_at(call, 2, wanted.size() + std::max<std::size_t>(count, 1) - 1);
  Value scores = tuples::make({});
  for (std::size_t offset = first; offset < first + count; ++offset) {
    require_heap_room(0);
    const char* const text = flat_at(call, 0).bytes().data() + offset;
    const std::int64_t score = std::inner_product(wanted.begin(), wanted.end(), text,
                                                  std::int64_t{0}, std::plus(), std::equal_to());
    tuples::push(scores, Value::small(score));
  }
  return scores;
}

Value get_flat_from_file(Call& call) {
  const std::size_t first = call.count(1, 1);
  const std::size_t last = call.count(2, static_cast<std::int64_t>(first));
  const auto file = common::File::open(call.runtime.settings.host, call.string(0), platform::kRead);
  if (file == nullptr) {
    return {};
  }
  file->move_to(first - 1);
  return new_flat(call, file->input().read(last + 1 - first));
}

Value put_flat_in_file(Call& call) {
  const std::size_t first = call.count(1, 1);
  const std::string_view bytes = flat_at(call, 2).bytes();
  const auto file = common::File::open(
      call.runtime.settings.host, call.string(0),
      {platform::OpenMode::Access::Write, platform::OpenMode::Creation::IfMissing});
  if (file == nullptr) {
    call.fail_value(0, "the name of a file that can be written");
  }
  file->move_to(first - 1);
  file->output().write(bytes);
  file->flush();
  return {};
}

/// A field of a record holds its most significant byte first. If it is signed, its first bit is
/// clear for a negative number, and the other bits are the magnitude.
Value integer_in_field(std::string_view field, bool is_signed) {
  constexpr unsigned kSignBit = 0x80;
  std::vector<std::uint64_t> digits;
  std::transform(field.rbegin(), field.rend(), std::back_inserter(digits),
                 [](unsigned char byte) { return byte; });
  const bool has_sign = is_signed && !digits.empty();
  const bool is_negative = has_sign && (digits.back() & kSignBit) == 0;
  if (has_sign) {
    digits.back() &= ~kSignBit;
  }
  return integers::from_digits(digits, 8, is_negative);
}

/// Day 1 is the first of January 1900.
Value date_in_field(std::string_view field) {
  using namespace std::chrono;
  constexpr std::int64_t kLatestDay = 2'958'464;
  const Value day = integer_in_field(field, false);
  if (!day.is_small() || day.as_small() > kLatestDay) {
    throw wrong_value("this day is after the year 9999", {{"day", day}});
  }
  const year_month_day date(sys_days(1899y / December / 31) + days(day.as_small()));
  return Value::string(fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()),
                                   static_cast<unsigned>(date.month()),
                                   static_cast<unsigned>(date.day())));
}

/// Codes 1 to 4 are integers and 5 to 8 are hundredths. In each group the last two are signed, and
/// the odd codes yield a string. Code 9 is a date, 10 is the bytes, and any other skips the field.
std::optional<Value> decode_field(std::string_view field, unsigned code) {
  if (code == 9 || code == 10) {
    return code == 9 ? date_in_field(field) : Value::string(field);
  }
  if (code < 1 || code > 8) {
    return std::nullopt;
  }
  const bool wants_string = code % 2 == 1;
  const Value number = integer_in_field(field, (code - 1) % 4 >= 2);
  if (code <= 4) {
    return wants_string ? Value::string(integers::to_string(number)) : number;
  }
  const Value real = finite_real(to_real(number) / 100);
  return wants_string ? Value::string(fmt::format("{:.2f}", real.as_real())) : real;
}

/// The third argument has a length and a code for each field. It moves `offset` past the record.
Value decode_record(Call& call, std::size_t& offset) {
  const std::string_view bytes = flat_at(call, 0).bytes();
  const std::string_view layout = flat_at(call, 2).bytes();
  Value record = tuples::make({});
  for (std::size_t index = 0; index + 1 < layout.size(); index += 2) {
    const auto length = static_cast<unsigned char>(layout[index]);
    if (offset + length > bytes.size()) {
      call.fail_value(0, "long enough for all the fields");
    }
    const auto code = static_cast<unsigned char>(layout[index + 1]);
    if (std::optional<Value> field = decode_field(bytes.substr(offset, length), code)) {
      tuples::push(record, std::move(*field));
    }
    offset += length;
  }
  return record;
}

/// The second argument counts from 0, unlike every other position.
Value flat_record(Call& call) {
  std::size_t offset = call.count(1);
  return decode_record(call, offset);
}

Value flat_records(Call& call) {
  std::size_t offset = call.count(1);
  Value records = tuples::make({});
  for (std::size_t count = call.count(3); count > 0; --count) {
    tuples::push(records, decode_record(call, offset));
  }
  return records;
}

constexpr auto kFlatStringRows = std::to_array<Builtin>({
    {"flat_create", "r", create_flat},
    {"flat_from_setl", "r", flat_from_string},
    {"flat_to_setl", "r", flat_to_string},
    {"flat_len", "r", flat_length},
    {"flat_clone", "r", clone_flat},
    {"flat_add", "rr", add_flats},
    {"flat_slice", "rrr", slice_flat},
    {"flat_slice_end", "rr", slice_flat},
    {"flat_set_slice", "rrr", set_flat_slice},
    {"flat_get_char", "rr", flat_character},
    {"flat_set_char", "rrr", set_flat_character},
    {"flat_reverse", "r", transform_flat<true>},
    {"flat_translate", "rr", transform_flat<false>},
    {"flat_reverse_translate", "rr", transform_flat<true>},
    {"flat_match_scores", "rrrr", flat_match_scores},
    {"flat_file_get", "rrr", get_flat_from_file},
    {"flat_file_put", "rrr", put_flat_in_file},
    {"flat_slices_to_setl", "rrr", flat_record},
    {"flat_slices_to_setl_tup", "rrrr", flat_records},
});

}  // namespace

constexpr Builtins kFlatStringBuiltins = kFlatStringRows;

}  // namespace polysetl::setl2
