#pragma once

#include <span>
#include <vector>

#include "driver/dialect_choice.hpp"

// Many short programs are valid in both SETL and SETL2, and yet divide and print differently. Old
// files of both end in `.stl`, so the extension says only which to prefer, and the content decides.
// docs/setl.md states the rules for a user.
namespace polysetl::driver {

/// For a `.stl` file, which is SETL only if it could not run as SETL2. If it is faulty in both, it
/// is in the one that finds fewer errors.
Choice choose_preferring_setl2(const Source& source);

/// For the `.setl` files of one program. Each is SETL2 only if it is a whole SETL2 unit, or is
/// valid in SETL2 alone.
std::vector<Choice> choose_preferring_setl(std::span<const Source* const> sources);

}  // namespace polysetl::driver
