// The functions of host.hpp, as a library for Emscripten. Each passes its call on to the host.
// In a signature, `p` is a pointer or a size, which Emscripten turns into a number.
addToLibrary({
  host_read__sig: "ipp",
  host_read: (buffer, size) => Module.host.read(HEAPU8.subarray(buffer, buffer + size)),
  host_write__sig: "iipp",
  host_write: (descriptor, bytes, size) =>
    Module.host.write(descriptor, HEAPU8.subarray(bytes, bytes + size)),
  host_wait_for_input: (milliseconds) => Module.host.waitForInput(milliseconds),
  host_should_suspend: () => Module.host.shouldSuspend?.() ?? false,
  host_suspend: () => Module.host.suspend(),
  host_terminal_width: (descriptor) => Module.host.terminalWidth(descriptor),

  host_edit_line__sig: "ip",
  host_edit_line: (prompt) => Module.host.lineEditor.read(UTF8ToString(prompt)),
  host_complete_line__sig: "ippp",
  host_complete_line: (replaced, insertion, choices) =>
    Module.host.lineEditor.complete(replaced, UTF8ToString(insertion), UTF8ToString(choices)),
  host_edited_text__sig: "p",
  host_edited_text__deps: ["$stringToNewUTF8"],
  host_edited_text: () => stringToNewUTF8(Module.host.lineEditor.text),
  host_remember_entry__sig: "vp",
  host_remember_entry: (entry) => Module.host.lineEditor.remember(UTF8ToString(entry)),

  host_set_alarm: (seconds) => Module.host.setAlarm(seconds),
  host_take_signal: () => Module.host.takeSignal(),
  host_date: () => Date.now(),
  host_observe: (value) => Module.host.observe(value),
  host_exit: (status) => Module.host.exit(status),

  host_stack_has_room: () => Module.stack.hasRoom(),
  host_can_switch_stack: () => Module.stack.canSwitch(),
  host_switch_stack: () => Module.stack.switch(),
});
