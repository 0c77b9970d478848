#include "dialects/setl/runtime/dates.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

#include "core/source/text.hpp"
#include "core/value/fault.hpp"
#include "core/value/heap.hpp"

namespace polysetl::setl {
namespace {

/// One item of a format, such as `%-d` or `%^10a`.
struct DateItem {
  std::string_view spelling;
  std::string_view flags;
  std::size_t width = 0;
  /// It is zero if the format ends first.
  char letter = 0;
};

bool is_among(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}

DateItem first_date_item(std::string_view format) {
  DateItem item;
  std::size_t end = std::min(format.find_first_not_of("_-0^#", 1), format.size());
  item.flags = format.substr(1, end - 1);
  for (; end < format.size() && is_among(format[end], "0123456789"); ++end) {
    item.width = item.width * 10 + (format[end] - '0');
    if (item.width > kMaxLength) {
      fail_too_long();
    }
  }
  // These ask for a locale's other numerals and eras, and the C locale has none.
  if (end < format.size() && is_among(format[end], "EO")) {
    ++end;
  }
  item.letter = end < format.size() ? format[end] : '\0';
  item.spelling = format.substr(0, end + 1);
  return item;
}

/// What a letter stands for before any flag is applied, or nothing if the letter has no meaning.
std::optional<std::string> date_field(char letter, const platform::LocalTime& time,
                                      int milliseconds) {
  const int hour = time.parts.tm_hour;
  switch (letter) {
    case 's':
      return fmt::format("{:03}", milliseconds);
    case 'k':
      return fmt::format("{:2}", hour);
    case 'l':
      return fmt::format("{:2}", (hour + 11) % 12 + 1);
    case 'P':
      return hour < 12 ? "am" : "pm";
    case 'Y':
      return std::to_string(time.parts.tm_year + 1900L);
    case 'Z':
      return time.zone;
    default:
      break;
  }
  if (!is_among(letter, "aAbBcCdDeFgGhHIjmMnprRStTuUVwWxXyz%")) {
    return std::nullopt;
  }
  const std::array<char, 3> format = {'%', letter, '\0'};
  std::array<char, 64> text{};
  return std::string(text.data(),
                     std::strftime(text.data(), text.size(), format.data(), &time.parts));
}

std::string padded_field(std::string field, const DateItem& item) {
  const std::size_t last_flag = item.flags.find_last_of("_-0");
  const char flag = last_flag != std::string_view::npos ? item.flags[last_flag] : '\0';
  std::size_t width = item.width;
  char filler = flag == '0' ? '0' : ' ';
  const std::string sign = item.letter == 'z' ? field.substr(0, 1) : "";
  field.erase(0, sign.size());
  if (is_among(item.letter, "CdegGHIjklmMsSuUVwWyYz")) {
    if (flag == '\0' && !is_among(item.letter, "ekl")) {
      filler = '0';
    }
    if (flag != '-') {
      width = std::max(width, field.size());
    }
    field.erase(0, std::min(field.find_first_not_of(" 0"), field.size() - 1));
  }
  require_heap_room(width);
  return sign + std::string(width - std::min(width, field.size()), filler) + field;
}

std::string cased_field(const std::string& field, const DateItem& item) {
  const bool swaps_case = is_among('#', item.flags);
  if (item.letter == 'P' || (swaps_case && is_among(item.letter, "pZ"))) {
    return lower_case(field);
  }
  const bool is_upper = is_among('^', item.flags) || (swaps_case && is_among(item.letter, "aAbBh"));
  return is_upper ? upper_case(field) : field;
}

}  // namespace

std::string format_date(std::string_view format, const platform::LocalTime& time,
                        int milliseconds) {
  std::string text;
  while (!format.empty()) {
    if (format[0] != '%') {
      text += format[0];
      format.remove_prefix(1);
      continue;
    }
    const DateItem item = first_date_item(format);
    const std::optional<std::string> field = date_field(item.letter, time, milliseconds);
    text += field ? padded_field(cased_field(*field, item), item) : std::string(item.spelling);
    if (text.size() > kMaxLength) {
      fail_too_long();
    }
    require_heap_room(text.size());
    format.remove_prefix(item.spelling.size());
  }
  return text;
}

}  // namespace polysetl::setl
