#include "services/report/job.hpp"

#include <algorithm>
#include <utility>

#include "core/value/heap.hpp"
#include "driver/dialects.hpp"
#include "services/report/driving.hpp"

namespace polysetl::report {
namespace {

using driver::Ending;

std::vector<Source> decode_all(const std::vector<compat::SourceFile>& files, const Job& job) {
  std::vector<Source> sources;
  sources.reserve(files.size());
  for (const auto& [name, bytes] : files) {
    sources.push_back(compat::decode_source(name, bytes, job.options.settings.host.encoding()));
  }
  return sources;
}

bool shows_no_dialect(const Source& source) {
  if (driver::dialect_by_extension(source.name()) != nullptr) {
    return false;
  }
  try {
    driver::choose_dialect(source, "");
    return false;
  } catch (const SourceError&) {
    return driver::describe_lookalike(source).empty();
  }
}

Recording record_files(const Job& job, Input input, const LastWords& last_words) {
  std::vector<Source> sources = decode_all(job.files, job);
  driver::RunOptions options = job.options;
  if (job.presumes_dialect && options.dialect.empty() &&
      std::ranges::any_of(sources, shows_no_dialect)) {
    options.dialect = driver::default_dialect().name();
  }
  std::vector<Loading> parts;
  if (!job.drivers.empty()) {
    parts.emplace_back([&](driver::Execution& execution) {
      return load_with_driver(execution, std::move(sources), decode_all(job.drivers, job), options,
                              job.is_notebook);
    });
  } else if (job.is_notebook) {
    options.settings.purpose = Purpose::Interact;
    for (const Source& cell : sources) {
      parts.emplace_back([&cell](driver::Execution& execution) { return execution.load({cell}); });
    }
  } else {
    return record(std::move(sources), options, std::move(input), last_words);
  }
  return record_parts(parts, options, std::move(input), last_words);
}

}  // namespace

Recording record_job(const Job& job, const InputSupply& input, const LastWords& last_words) {
  const auto supply = [&, deadline = deadline_of(job), is_first = true]() mutable {
    return std::exchange(is_first, false) ? input(deadline).value_or("") : "";
  };
  try {
    return record_files(job, Input::supplied(supply), last_words);
  } catch (const SourceError& error) {
    return Recording::of_failure(driver::kBadInput, Ending::Error, error.what());
  } catch (const std::bad_alloc& refusal) {
    return Recording::of_failure(driver::kFailure, Ending::OutOfMemory,
                                 out_of_memory_message(refusal, job.options.max_memory));
  }
}

Recording run_in_this_process(const Job& job, const InputSupply& input) {
  struct Return {
    std::filesystem::path folder = std::filesystem::current_path();
    std::error_code ignored;
    ~Return() { std::filesystem::current_path(folder, ignored); }
  } way_back;
  std::filesystem::current_path(way_back.folder / job.folder);
  Recording recording = record_job(job, input, nullptr);
  if (recording.status == driver::kInterrupted && !recording.error.empty()) {
    throw driver::Interrupted();
  }
  return recording;
}

Deadline deadline_of(const Job& job) {
  constexpr double kForEver = 1e8;
  const double seconds = job.options.timeout;
  const std::chrono::duration<double> wait(seconds > 0 ? std::min(seconds, kForEver) : kForEver);
  return Deadline::clock::now() + std::chrono::duration_cast<Deadline::duration>(wait);
}

std::string find_telling_order(const Runner& run, Job job, const InputSupply& input, int tries,
                               const std::function<bool(const Recording&)>& as_expected) {
  job.is_repetition = true;
  for (int seed = 1; seed <= tries; ++seed) {
    job.options.order =
        driver::Order{driver::Order::Kind::Random, static_cast<std::uint64_t>(seed)};
    const Recording recording = run(job, input);
    if (recording.ending == Ending::OutOfTime || recording.ending == Ending::OutOfMemory) {
      // A random order takes more time and memory, so this says nothing about the program.
      break;
    }
    if (!as_expected(recording)) {
      return name_of(*job.options.order);
    }
  }
  return {};
}

}  // namespace polysetl::report
