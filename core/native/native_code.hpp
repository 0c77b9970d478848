#pragma once

#include <optional>

#include "core/native/translator.hpp"

namespace polysetl::native {

/// Decides when to compile a path, and hands control between the interpreter and machine code.
class NativeCode : public Accelerator {
 public:
  /// If `is_eager`, it compiles every path at once, without waiting for it to get hot.
  NativeCode(Machine& machine, bool is_eager);

  void run(Hotspot& spot) final;

 protected:
  /// Compiles the path that the interpreter takes from here. Null if that comes to nothing.
  virtual const std::uint8_t* record(Trace& trace);
  /// Goes on from where machine code has ended.
  virtual void depart(Departure departure);

  /// Counts one more use of the exit, and yields whether it now deserves a path of its own.
  bool is_hot(Exit& exit);
  /// Yields null, and stops all compiling, if there is no room for the code.
  const std::uint8_t* install(Trace& trace);
  /// Makes the exit jump to `code`, unless that is null.
  void attach(const Exit& exit, const std::uint8_t* code);
  /// Stores the values that were only in the processor's registers at the exit.
  void write_back(const Exit& exit, Value* slots) const;

  Machine& machine;
  std::optional<CodeMemory> memory;
  std::optional<Gateway> gateway;
  SavedRegisters saved;
  Activations activations;

 private:
  bool can_compile();
  void compile_entry(Hotspot& spot);
  void take_exit(Exit& exit);
  bool step();
  void throw_held_failure();

  Room room_;
  std::int32_t hot_exit_;
  std::vector<std::unique_ptr<Exit>> exits_;
  /// How many paths are being recorded, one inside another.
  int open_paths_ = 0;
  /// No more can be compiled. What has been still runs.
  bool has_stopped_ = false;
};

}  // namespace polysetl::native
