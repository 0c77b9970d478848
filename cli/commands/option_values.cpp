#include "cli/commands/option_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <limits>
#include <optional>
#include <span>

#include "core/source/text.hpp"

namespace polysetl::cli {
namespace {

/// `plainest` yields nothing for a value that it refuses, and `wanted` then completes "is not".
CLI::Validator accepting(std::function<std::optional<std::string>(const std::string&)> plainest,
                         std::string wanted, std::string help = "") {
  const auto validate = [plainest = std::move(plainest),
                         wanted = std::move(wanted)](std::string& value) {
    const std::optional<std::string> accepted = plainest(value);
    if (!accepted) {
      return fmt::format("'{}' is not {}", value, wanted);
    }
    value = *accepted;
    return std::string();
  };
  return {validate, std::move(help)};
}

/// Reads a number as C does, so `0x10` and `1e3` are numbers too.
template <class Number>
std::optional<Number> number_in(const std::string& text) {
  Number number = 0;
  // C would turn a negative number into a vast unsigned one.
  const bool is_number = !trim(text).starts_with('-') && CLI::detail::lexical_cast(text, number);
  return is_number ? std::optional(number) : std::nullopt;
}

struct Quantity {
  std::string number;
  /// In lower case.
  std::string unit;
};

Quantity split_off_unit(std::string_view text) {
  text = trim(text);
  const std::size_t length =
      std::find_if_not(text.rbegin(), text.rend(), is_letter).base() - text.begin();
  return {std::string(trim(text.substr(0, length))), lower_case(text.substr(length))};
}

std::optional<double> seconds_per(std::string_view unit) {
  struct TimeUnit {
    double seconds;
    std::array<std::string_view, 5> names;
  };
  constexpr auto kTimeUnits = std::to_array<TimeUnit>({
      {0.001, {"ms", "msec", "msecs", "millisecond", "milliseconds"}},
      {1, {"s", "sec", "secs", "second", "seconds"}},
      {60, {"m", "min", "mins", "minute", "minutes"}},
      {3600, {"h", "hr", "hrs", "hour", "hours"}},
  });
  for (const auto& [seconds, names] : kTimeUnits) {
    if (std::ranges::count(names, unit) > 0) {
      return seconds;
    }
  }
  return std::nullopt;
}

std::optional<std::string> plain_seconds(const std::string& text) {
  std::optional<double> seconds = number_in<double>(text);
  if (!seconds) {
    const Quantity time = split_off_unit(text);
    const std::optional<double> count = number_in<double>(time.number);
    const std::optional<double> each = seconds_per(time.unit);
    seconds = count && each ? std::optional(*count * *each) : std::nullopt;
  }
  const bool is_time = seconds && std::isfinite(*seconds) && *seconds > 0;
  return is_time ? std::optional(fmt::format("{}", *seconds)) : std::nullopt;
}

std::optional<std::uint64_t> bytes_per(std::string_view unit) {
  constexpr std::string_view kPrefixes = "kmgtpe";
  constexpr int kBitsPerPrefix = 10;
  if (unit.empty() || unit == "b") {
    return 1;
  }
  const std::size_t prefix = kPrefixes.find(unit[0]);
  const std::string_view rest = unit.substr(1);
  const bool is_unit = prefix != std::string_view::npos &&
                       (rest.empty() || rest == "b" || rest == "i" || rest == "ib");
  return is_unit ? std::optional(std::uint64_t{1} << (kBitsPerPrefix * (prefix + 1)))
                 : std::nullopt;
}

/// A size beyond what can be counted is as good as the most that can.
std::optional<std::string> plain_bytes(const std::string& text) {
  constexpr std::size_t kMostBytes = std::numeric_limits<std::size_t>::max();
  Quantity size = split_off_unit(text);
  if (size.number.empty() && !size.unit.empty()) {
    size.number = "1";
  }
  const std::optional<std::uint64_t> whole = number_in<std::uint64_t>(size.number);
  const std::optional<long double> count = whole ? *whole : number_in<long double>(size.number);
  const std::optional<std::uint64_t> each = bytes_per(size.unit);
  if (!count || !each || !std::isfinite(*count)) {
    return std::nullopt;
  }
  const long double bytes = *count * *each;
  // Whoever asks for 1.5 bytes has left out the unit.
  if (bytes < 1 || (*each == 1 && bytes != std::floor(bytes))) {
    return std::nullopt;
  }
  return std::to_string(bytes < kMostBytes ? static_cast<std::size_t>(bytes) : kMostBytes);
}

}  // namespace

CLI::Validator one_of(const std::vector<std::string>& words) {
  const auto plain_word = [words](const std::string& text) {
    const auto found = std::ranges::find(words, lower_case(text));
    return found != words.end() ? std::optional(*found) : std::nullopt;
  };
  const std::string all_but_last = join(std::span(words).first(words.size() - 1), ", ");
  return accepting(plain_word, fmt::format("one of {} or {}", all_but_last, words.back()),
                   "{" + join(words, ",") + "}");
}

CLI::Validator length_of_time() {
  return accepting(plain_seconds, "a time above zero, such as 5, 5s, 500ms or 2m");
}

CLI::Validator size_in_bytes() {
  return accepting(plain_bytes, "a size above zero, such as 4096, 100K, 500M or 1.5G");
}

CLI::Validator count_up_to(std::size_t most) {
  const auto plain_count = [most](const std::string& text) {
    const std::size_t count = number_in<std::size_t>(text).value_or(0);
    return count >= 1 && count <= most ? std::optional(std::to_string(count)) : std::nullopt;
  };
  return accepting(plain_count, fmt::format("a whole number from 1 to {}", most));
}

CLI::Validator existing_folder() {
  const auto plain_path = [](const std::string& path) {
    std::error_code ignored;
    return std::filesystem::is_directory(path, ignored) ? std::optional(path) : std::nullopt;
  };
  return accepting(plain_path, "a folder that exists");
}

std::string describe_misuse(const CLI::App& command, const CLI::ParseError& error) {
  const bool has_wrong_count = dynamic_cast<const CLI::ArgumentMismatch*>(&error) != nullptr;
  const bool is_unconverted = dynamic_cast<const CLI::ConversionError*>(&error) != nullptr;
  std::string message = error.what();
  // Only the message tells which option is at fault.
  for (const CLI::Option* option : command.get_options()) {
    const std::string name = option->get_name();
    if (has_wrong_count && message.starts_with(name + ":")) {
      return name + (option->count() > 1 && option->get_items_expected_max() == 1
                         ? " may be given only once"
                         : " needs a value after it");
    }
    if (is_unconverted && option->get_expected_max() == 0 &&
        message.find(" " + name + " = ") != std::string::npos) {
      return name + " takes no value";
    }
  }
  return message;
}

}  // namespace polysetl::cli
