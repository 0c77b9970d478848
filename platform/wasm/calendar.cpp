#include "platform/calendar.hpp"

#include <array>
#include <cstdio>
#include <cstdlib>

// A module has no table of time zones. It knows its host's zone, which Node takes from `TZ` as it
// starts, and any zone whose name states a fixed offset.
namespace polysetl::platform {
namespace {

struct FixedZone {
  std::string name;
  int seconds_east;
};

std::string zone_setting() {
  const char* setting = std::getenv("TZ");
  return setting != nullptr ? setting : "";
}

const std::string setting_at_start = zone_setting();

/// Reads a setting such as `UTC`, `EST5` or `IST-5:30`. Its offset counts westwards.
std::optional<FixedZone> fixed_zone(const std::string& setting) {
  if (setting == "UTC" || setting == "GMT") {
    return FixedZone{setting, 0};
  }
  std::array<char, 16> name{};
  int hours = 0;
  int minutes = 0;
  int length = 0;
  const int fields = std::sscanf(setting.c_str(), "%15[A-Za-z]%3d%n:%2d%n", name.data(), &hours,
                                 &length, &minutes, &length);
  if (fields < 2 || static_cast<std::size_t>(length) != setting.size()) {
    return std::nullopt;
  }
  const int seconds = (std::abs(hours) * 60 + minutes) * 60;
  return FixedZone{name.data(), setting.find('-') != std::string::npos ? seconds : -seconds};
}

}  // namespace

std::optional<LocalTime> local_time(std::time_t moment) {
  // JavaScript's dates end this many seconds before and after 1970.
  constexpr std::time_t kFarthest = 8'640'000'000'000 - 1'000'000;
  if (moment > kFarthest || moment < -kFarthest) {
    return std::nullopt;
  }
  std::tm parts{};
  if (const std::optional<FixedZone> zone = fixed_zone(zone_setting())) {
    moment += zone->seconds_east;
    gmtime_r(&moment, &parts);
    parts.tm_gmtoff = zone->seconds_east;
    return LocalTime{parts, zone->name};
  }
  localtime_r(&moment, &parts);
  return LocalTime{parts, parts.tm_zone};
}

bool knows_time_zone() {
  const std::string setting = zone_setting();
  return setting.empty() || setting == setting_at_start || fixed_zone(setting).has_value();
}

}  // namespace polysetl::platform
