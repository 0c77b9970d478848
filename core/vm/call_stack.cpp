#include "core/vm/call_stack.hpp"

#include <algorithm>

namespace polysetl {
namespace {

constexpr std::size_t kLongestCycle = 8;
constexpr std::size_t kLeastRepeats = 3;
constexpr std::size_t kShownInnermost = 14;
constexpr std::size_t kShownOutermost = 6;

using FrameList = std::span<const Frame* const>;

/// How many frames after the first `period` only repeat them.
std::size_t repeated_after(FrameList frames, std::size_t period) {
  std::size_t end = period;
  while (end < frames.size() && frames[end]->pc == frames[end - period]->pc) {
    ++end;
  }
  return end / period * period - period;
}

/// A frame, or else a number of frames that are left out.
struct Entry {
  const Frame* frame;
  std::size_t omitted;
};

std::vector<Entry> without_repeats(FrameList frames) {
  std::vector<Entry> entries;
  while (!frames.empty()) {
    std::size_t shown = 1;
    std::size_t omitted = 0;
    for (std::size_t period = 1; period <= kLongestCycle && omitted == 0; ++period) {
      if (const std::size_t repeated = repeated_after(frames, period);
          repeated >= period * (kLeastRepeats - 1)) {
        shown = period;
        omitted = repeated;
      }
    }
    for (const Frame* frame : frames.first(shown)) {
      entries.push_back({frame, 0});
    }
    if (omitted > 0) {
      entries.push_back({nullptr, omitted});
    }
    frames = frames.subspan(shown + omitted);
  }
  return entries;
}

void omit_middle(std::vector<Entry>& entries) {
  if (entries.size() <= kShownInnermost + kShownOutermost + 1) {
    return;
  }
  const auto first = entries.begin() + kShownInnermost;
  const auto last = entries.end() - kShownOutermost;
  std::size_t omitted = 0;
  std::for_each(first, last,
                [&](Entry entry) { omitted += std::max<std::size_t>(entry.omitted, 1); });
  entries.insert(entries.erase(first, last), {nullptr, omitted});
}

}  // namespace

Span span_of(const Frame& frame) {
  const Function& function = *frame.function;
  const auto index = static_cast<std::size_t>(frame.pc - function.code.data());
  return index < function.spans.size() ? function.spans[index] : Span();
}

std::vector<CallSite> describe_calls(std::span<const Frame> frames) {
  std::vector<const Frame*> visible;
  std::for_each(frames.rbegin(), frames.rend(), [&](const Frame& frame) {
    if (span_of(frame).source != nullptr) {
      visible.push_back(&frame);
    }
  });
  std::vector<Entry> entries = without_repeats(visible);
  omit_middle(entries);
  std::vector<CallSite> sites;
  sites.reserve(entries.size());
  for (const Entry& entry : entries) {
    sites.push_back(entry.frame != nullptr
                        ? CallSite{entry.frame->function->name, span_of(*entry.frame)}
                        : CallSite{{}, {}, entry.omitted});
  }
  return sites;
}

}  // namespace polysetl
