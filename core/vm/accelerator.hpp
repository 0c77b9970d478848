#pragma once

#include <cstdint>

// The machine can hand hot code to something that runs it faster, and core/native has one such
// thing. The compiler puts a `Heat` instruction at the start of each function and each loop, which
// counts how often control comes by. Past a threshold, it calls the accelerator.
//
// The two share the machine's frames and registers, so either can go on from where the other
// stopped. An accelerator is free to do nothing at all.
namespace polysetl {

/// What is known about one `Heat` instruction.
struct Hotspot {
  /// Counts up to the accelerator's threshold.
  std::int32_t heat = 0;
  /// The accelerator's code for this place, or null.
  const void* entry = nullptr;
};

class Accelerator {
 public:
  explicit Accelerator(std::int32_t threshold) : threshold(threshold) {}
  Accelerator(const Accelerator&) = delete;
  Accelerator& operator=(const Accelerator&) = delete;
  virtual ~Accelerator() = default;

  /// The innermost frame is at the `Heat` instruction of `spot`. This runs the program on from
  /// there for as long as it likes, and leaves the frames at the next instruction to interpret.
  virtual void run(Hotspot& spot) = 0;

  const std::int32_t threshold;
};

}  // namespace polysetl
