#pragma once

#include <cstddef>
#include <cstdint>

// What the module asks of the JavaScript around it. host.js passes each call on to a `Host`, and
// web/engine/host.ts says what each must do.
extern "C" {

/// These two yield a count of bytes, or a negated value of `errno`.
int host_read(void* buffer, std::size_t size);
int host_write(int descriptor, const void* bytes, std::size_t size);
bool host_wait_for_input(int milliseconds);
bool host_should_suspend();
void host_suspend();
int host_terminal_width(int descriptor);

/// These two yield an `Edit`, whose text `host_edited_text` then gives. The caller frees that.
int host_edit_line(const char* prompt);
int host_complete_line(std::size_t replaced, const char* insertion, const char* choices);
char* host_edited_text();
void host_remember_entry(const char* entry);

void host_set_alarm(double seconds);
/// Yields a `HostSignal`.
int host_take_signal();
/// Milliseconds since 1970.
double host_date();
double host_observe(double value);
[[noreturn]] void host_exit(int status);

bool host_stack_has_room();
bool host_can_switch_stack();
/// Calls `polysetl_continue_on_fresh_stack`.
void host_switch_stack();
}

namespace polysetl::platform {

enum class HostSignal : std::uint8_t { None, Alarm, Interrupt };
enum class Edit : std::uint8_t { Line, Cancelled, End, Complete };

}  // namespace polysetl::platform
