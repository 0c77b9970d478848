#pragma once

#include <string>
#include <string_view>

#include "platform/calendar.hpp"

namespace polysetl::setl {

/// The format is that of C's `strftime` with GNU's flags and widths, except that `%s` is the
/// milliseconds. C libraries differ on those flags, so they are carried out here.
std::string format_date(std::string_view format, const platform::LocalTime& time, int milliseconds);

}  // namespace polysetl::setl
