#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

// What a program can learn about its surroundings, beyond what standard C++ tells it.
namespace polysetl::platform {

/// Sets a variable, or removes it if there is no `text`. A change of `TZ` takes effect at once.
/// Yields false, with the reason in `errno`, if the system refuses.
bool change_environment(const std::string& name, const std::optional<std::string>& text);

/// The processor time of this process, together with that of the commands that it has waited for.
std::chrono::microseconds processor_time_with_commands();

enum class Identity : std::uint8_t { Process, Parent, User, EffectiveUser, Group, EffectiveGroup };
std::int64_t number_of(Identity identity);

std::optional<std::string> host_name();

}  // namespace polysetl::platform
