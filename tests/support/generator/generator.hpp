#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "driver/execution.hpp"
#include "support/grammar.hpp"

// Makes programs to run against the evaluator. The compiler moves values rather than copying them,
// on the strength of what it can prove about the code around them. So these programs share and
// update values in as many ways as they can, from inside keys, operands, arguments and overloaded
// operators, and their procedures differ from one program to the next in what they touch.
namespace polysetl::testing {

/// Programs of one kind.
struct Family {
  std::string_view name;
  std::string_view dialect;
  Grammar grammar;
  /// Each program is one of these, with its symbols replaced.
  std::vector<std::string> outlines;
};

struct GeneratedProgram {
  /// Its name has the family, the seed and the dialect's extension.
  Source source;
  /// The dialect, and an order that depends on the seed.
  driver::RunOptions options;
};

const std::vector<Family>& families();
/// One seed always gives the same program.
GeneratedProgram generate_program(const Family& family, std::uint32_t seed);

Family setl2_procedures();
Family setl2_objects();
Family setl2_arithmetic();
Family setl2_hot_loops();
Family setlb_decks();
Family setl_programs();

}  // namespace polysetl::testing
