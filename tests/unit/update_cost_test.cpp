#include <fmt/core.h>
#include <gtest/gtest.h>

#include "core/value/heap.hpp"
#include "support/running.hpp"

// Updates that the compiler cannot prove safe must still copy nothing. A copy would show in the
// bytes that a run allocates.
namespace polysetl::testing {
namespace {

/// `step` runs in a procedure, and the variables are globals.
void expect_no_copies(std::string_view step) {
  const auto bytes_for = [&](int passes) {
    const std::string program = fmt::format(R"(
      package state; var z := "", t := [], s := {{}}, m := {{[1, {{}}]}}; end state;
      class probe; end probe;
      class body probe; use state; procedure selfstr; return str(#z + #t); end selfstr; end probe;
      program p;
        use state, probe;
        abend_trap := lambda; print(s); end lambda;
        for i in [1 .. {}] loop step(i); end loop;
        procedure step(i); {} end step;
        procedure noted(i); m(2) := i; return i; end noted;
      end p;)",
                                            passes, step);
    const auto before = heap_account().total;
    EXPECT_EQ(run(program, options_for("setl2")).error, "");
    return heap_account().total - before;
  };
  EXPECT_LT(bytes_for(20000), 25 * bytes_for(2000)) << step;
}

TEST(UpdateCost, AChainOfOperatorsCopiesNothing) {
  expect_no_copies("z := z + str(i) + \" \";");
  expect_no_copies("s := s with i with -i - {0};");
  expect_no_copies("m(1) := m(1) + {i} + {-i};");
}

TEST(UpdateCost, NorDoesAnUpdateThatAMethodCouldSee) {
  expect_no_copies("z +:= \"word\"; t with:= i; t(i) := 0;");
}

TEST(UpdateCost, NorOneWhoseOperandAssignsTheSameVariable) {
  expect_no_copies("m(1) with:= noted(i);");
}

}  // namespace
}  // namespace polysetl::testing
