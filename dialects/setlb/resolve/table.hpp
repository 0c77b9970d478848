#pragma once

#include <span>

#include "core/analysis/recorder.hpp"
#include "dialects/setlb/resolve/resolution.hpp"

namespace polysetl::setlb {

/// Enters a resolved deck in the table of definitions and uses that all dialects share.
void tabulate(const Resolution& names, std::span<const Repetition> repetitions,
              analysis::Recorder& recorder);

}  // namespace polysetl::setlb
