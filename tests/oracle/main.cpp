#include <fmt/core.h>
#include <getopt.h>

#include <array>
#include <filesystem>
#include <fstream>

#include "compat/source_files.hpp"
#include "support/generator/generator.hpp"
#include "support/running.hpp"

// A command for longer runs against the evaluator than the tests have time for.
namespace polysetl::testing {
namespace {

constexpr std::string_view kUsage =
    R"(Compares the optimised, plain and traced runs of programs with the evaluator's.

  polysetl_oracle [--order NAME] FILE...    programs of any dialect
  polysetl_oracle --generate COUNT          that many generated programs of each family
      --seed NUMBER    the seed of the first
      --family NAME    only procedures, objects, arithmetic, decks or setl
      --write FOLDER   writes them to files instead of running them
)";

constexpr std::int64_t kBudgetForFiles = 20'000'000;

struct Tally {
  std::size_t programs = 0;
  std::size_t failed = 0;
  std::size_t given_up = 0;
  std::size_t disagreements = 0;

  void check(const Source& source, const driver::RunOptions& options, std::int64_t budget) {
    const Verdict verdict = check_against_evaluator(source, options, budget);
    ++programs;
    failed += verdict.expected.result.error.empty() ? 0 : 1;
    given_up += verdict.expected.has_given_up ? 1 : 0;
    if (!verdict.disagreement.empty()) {
      ++disagreements;
      fmt::print("== {}\n{}", source.name(), verdict.disagreement);
      std::fflush(stdout);
    }
  }
};

struct Request {
  std::vector<std::string> files;
  std::string order = "insertion";
  std::string family;
  std::uint32_t first_seed = 0;
  std::uint32_t count = 0;
  std::filesystem::path folder;
};

/// Throws `std::logic_error` if the command line makes no sense.
Request parse_request(int count, char** words) {
  constexpr auto kOptions = std::to_array<option>({{"order", required_argument, nullptr, 'o'},
                                                   {"generate", required_argument, nullptr, 'g'},
                                                   {"seed", required_argument, nullptr, 's'},
                                                   {"family", required_argument, nullptr, 'f'},
                                                   {"write", required_argument, nullptr, 'w'},
                                                   {}});
  Request request;
  for (int letter = 0; (letter = getopt_long(count, words, "", kOptions.data(), nullptr)) != -1;) {
    if (letter == 'o') {
      request.order = optarg;
    } else if (letter == 'g') {
      request.count = std::stoul(optarg);
    } else if (letter == 's') {
      request.first_seed = std::stoul(optarg);
    } else if (letter == 'f' && std::ranges::count(families(), optarg, &Family::name) > 0) {
      request.family = optarg;
    } else if (letter == 'w') {
      request.folder = optarg;
    } else {
      throw std::invalid_argument("unknown option or family");
    }
  }
  request.files.assign(words + optind, words + count);
  if (request.files.empty() && request.count == 0) {
    throw std::invalid_argument("nothing to do");
  }
  return request;
}

int carry_out(const Request& request) {
  Tally tally;
  for (const std::string& file : request.files) {
    driver::RunOptions options = options_for({});
    options.order = driver::parse_order(request.order);
    tally.check(compat::read_source(file), options, kBudgetForFiles);
  }
  for (std::uint32_t seed = request.first_seed; seed < request.first_seed + request.count; ++seed) {
    for (const Family& family : families()) {
      if (!request.family.empty() && family.name != request.family) {
        continue;
      }
      const GeneratedProgram program = generate_program(family, seed);
      if (!request.folder.empty()) {
        std::filesystem::create_directories(request.folder);
        std::ofstream(request.folder / program.source.name()) << program.source.text();
      } else {
        tally.check(program.source, program.options, kUsualBudget);
      }
    }
  }
  if (tally.programs > 0) {
    fmt::print("{} programs: {} end in an error, {} are too long to evaluate, {} disagree\n",
               tally.programs, tally.failed, tally.given_up, tally.disagreements);
  }
  return tally.disagreements == 0 ? 0 : 1;
}

}  // namespace
}  // namespace polysetl::testing

int main(int count, char** words) {
  using namespace polysetl::testing;
  try {
    return carry_out(parse_request(count, words));
  } catch (const std::logic_error&) {
    fmt::print(stderr, "{}", kUsage);
  } catch (const polysetl::SourceError& error) {
    fmt::print(stderr, "{}\n", error.what());
  }
  return 2;
}
