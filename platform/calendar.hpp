#pragma once

#include <ctime>
#include <optional>
#include <string>

// Dates and times of day in the local time zone, which the environment variable `TZ` names.
namespace polysetl::platform {

struct LocalTime {
  std::tm parts = {};
  /// The zone's short name at that time, such as "EST".
  std::string zone = {};
};

/// Yields nothing if the moment is beyond the calendar.
std::optional<LocalTime> local_time(std::time_t moment);

/// Whether `local_time` can follow the present value of `TZ`.
bool knows_time_zone();

}  // namespace polysetl::platform
