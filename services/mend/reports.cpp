#include "services/mend/reports.hpp"

#include <fmt/core.h>

#include "core/source/text.hpp"
#include "driver/printable.hpp"

namespace polysetl::mend {
namespace {

Span span_of(const Change& change, const Source& source) {
  return {&source, change.begin, change.end};
}

std::string in_quotes(std::string_view text) {
  std::string shown;
  for (const char c : text) {
    shown += c == '\n' ? std::string_view("\\n") : std::string_view(&c, 1);
  }
  return "'" + shown + "'";
}

report::Json change_as_json(const Change& change, const Source& source) {
  const Position position = source.position(change.begin);
  return {{"line", position.line},
          {"column", position.column},
          {"begin", change.begin},
          {"end", change.end},
          {"old", span_of(change, source).text()},
          {"new", change.text},
          {"reason", change.reason}};
}

std::string summary_of(const Mending& mending) {
  if (mending.changes.empty() && mending.doubts.empty() && mending.problems.empty()) {
    return "nothing to mend";
  }
  return fmt::format("{}, {}, {} left", count_of(mending.changes.size(), "change"),
                     count_of(mending.doubts.size(), "doubt"),
                     count_of(mending.problems.size(), "error"));
}

std::string ranges_of(const Listing& listing) {
  std::vector<std::string> ranges;
  for (const auto& [first, last] : listing.lines) {
    ranges.push_back(first == last ? std::to_string(first) : fmt::format("{}-{}", first, last));
  }
  const bool is_one_line = listing.lines.front().first == listing.lines.back().last;
  return (is_one_line ? "line " : "lines ") + join(ranges, " and ");
}

}  // namespace

std::string describe(const Change& change, const Source& source) {
  const std::string_view old = span_of(change, source).text();
  return change.text.empty() && !trim(old).empty()
             ? in_quotes(trim(old)) + " to nothing"
             : fmt::format("{} to {}", in_quotes(old), in_quotes(change.text));
}

std::string log_as_text(const Mending& mending, const Source& source) {
  std::string log;
  for (const Change& change : mending.changes) {
    log += fmt::format("{}: changed {}: {}\n", location_of(span_of(change, source)),
                       describe(change, source), change.reason);
  }
  for (const Doubt& doubt : mending.doubts) {
    const Span place = span_of(doubt.readings[0], source);
    log += fmt::format("{}: doubt: the evidence does not decide, so this is left as it is\n",
                       location_of(place));
    for (const Change& reading : doubt.readings) {
      const Position position = source.position(reading.begin);
      log += fmt::format("  perhaps {} at {}:{}: {}\n", describe(reading, source), position.line,
                         position.column, reading.reason);
    }
  }
  for (const auto& [offset, message] : mending.problems) {
    log += fmt::format("{}: error: {}\n", location_of({&source, offset, offset}), message);
  }
  log += fmt::format("{}: {}\n", source.name(), summary_of(mending));
  if (mending.was_cut_short) {
    log += "The search was cut short, so mending the result again may find more.\n";
  }
  return driver::printable(log, true);
}

report::Json log_as_json(const Mending& mending, const Source& source, const Dialect& dialect) {
  report::Json json = {{"file", source.name()},
                       {"dialect", dialect.name()},
                       {"text", mending.text},
                       {"changes", report::Json::array()},
                       {"doubts", report::Json::array()},
                       {"errors", report::Json::array()},
                       {"cut_short", mending.was_cut_short}};
  for (const Change& change : mending.changes) {
    json["changes"].push_back(change_as_json(change, source));
  }
  for (const Doubt& doubt : mending.doubts) {
    report::Json readings = report::Json::array();
    for (const Change& reading : doubt.readings) {
      readings.push_back(change_as_json(reading, source));
    }
    json["doubts"].push_back(
        {{"line", source.line_number(doubt.readings[0].begin)}, {"readings", std::move(readings)}});
  }
  for (const auto& [offset, message] : mending.problems) {
    const Position position = source.position(offset);
    json["errors"].push_back(
        {{"line", position.line}, {"column", position.column}, {"message", message}});
  }
  return json;
}

std::string listings_as_text(std::span<const Listing> listings,
                             std::span<const std::string> files) {
  std::string text = listings.empty() ? "No listing was found.\n" : "";
  for (std::size_t index = 0; index < listings.size(); ++index) {
    const Listing& listing = listings[index];
    text += fmt::format("listing {}, {}: {} {}", index + 1, ranges_of(listing),
                        upper_case(listing.dialect->name()), name_of(listing.kind));
    if (!files.empty()) {
      text += fmt::format(", in {}\n", files[index]);
      continue;
    }
    text += '\n';
    for (const std::string_view line : lines_of(listing.text)) {
      text += line.empty() ? "\n" : fmt::format("    {}\n", line);
    }
  }
  return driver::printable(text, true);
}

report::Json listings_as_json(std::span<const Listing> listings,
                              std::span<const std::string> files) {
  report::Json list = report::Json::array();
  for (std::size_t index = 0; index < listings.size(); ++index) {
    const Listing& listing = listings[index];
    report::Json ranges = report::Json::array();
    for (const auto& [first, last] : listing.lines) {
      ranges.push_back({{"first", first}, {"last", last}});
    }
    list.push_back({{"lines", std::move(ranges)},
                    {"dialect", listing.dialect->name()},
                    {"kind", name_of(listing.kind)},
                    {"text", listing.text},
                    {"file", files.empty() ? report::Json() : report::Json(files[index])}});
  }
  return {{"listings", std::move(list)}};
}

}  // namespace polysetl::mend
