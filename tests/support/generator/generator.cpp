#include "support/generator/generator.hpp"

#include <fmt/core.h>

#include <array>

#include "driver/dialects.hpp"
#include "support/running.hpp"

namespace polysetl::testing {

const std::vector<Family>& families() {
  static const std::vector<Family> all = {setl2_procedures(), setl2_objects(), setl2_arithmetic(),
                                          setl2_hot_loops(),  setlb_decks(),   setl_programs()};
  return all;
}

GeneratedProgram generate_program(const Family& family, std::uint32_t seed) {
  constexpr int kDepth = 4;
  constexpr std::array kOrders = {"insertion", "setl2", "insertion", "random:7", "sorted"};
  std::mt19937 random(seed);
  const std::string& outline = family.outlines[random() % family.outlines.size()];
  driver::RunOptions options = options_for(std::string(family.dialect));
  options.order = driver::parse_order(kOrders[seed % kOrders.size()]);
  const std::string name = fmt::format("{}-{}{}", family.name, seed,
                                       driver::dialect_named(family.dialect)->extensions()[0]);
  return {Source(name, generate(family.grammar, outline, random, kDepth)), std::move(options)};
}

}  // namespace polysetl::testing
