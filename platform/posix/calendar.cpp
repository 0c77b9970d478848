#include "platform/calendar.hpp"

namespace polysetl::platform {

std::optional<LocalTime> local_time(std::time_t moment) {
  std::tm parts{};
  if (localtime_r(&moment, &parts) == nullptr) {
    return std::nullopt;
  }
  return LocalTime{parts, parts.tm_zone};
}

bool knows_time_zone() {
  return true;
}

}  // namespace polysetl::platform
