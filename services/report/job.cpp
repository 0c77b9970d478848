#include "services/report/job.hpp"

#include <algorithm>
#include <utility>

#include "core/value/heap.hpp"

namespace polysetl::report {

using driver::Ending;

Recording record_job(const Job& job, const InputSupply& input, const LastWords& last_words) {
  const auto supply = [&, deadline = deadline_of(job), is_first = true]() mutable {
    return std::exchange(is_first, false) ? input(deadline).value_or("") : "";
  };
  try {
    std::vector<Source> sources;
    sources.reserve(job.files.size());
    for (const auto& [name, bytes] : job.files) {
      sources.push_back(compat::decode_source(name, bytes, job.options.settings.host.encoding()));
    }
    return record(std::move(sources), job.options, Input::supplied(supply), last_words);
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
