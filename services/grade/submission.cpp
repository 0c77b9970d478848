#include "services/grade/submission.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/source/text.hpp"
#include "driver/dialects.hpp"

namespace polysetl::grading {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kLargestSubmission = std::size_t{16} << 20;

/// The sources anywhere under a folder, relative to it. Hidden files are left out, since editors
/// and archivers leave copies in them. A file named `main` comes last, after what it may need.
std::vector<fs::path> sources_under(const fs::path& folder) {
  std::vector<fs::path> sources;
  for (fs::recursive_directory_iterator entry(folder); entry != end(entry); ++entry) {
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (driver::dialect_by_extension(entry->path()) != nullptr && !entry->is_directory()) {
      sources.push_back(entry->path().lexically_relative(folder));
    }
  }
  std::ranges::sort(sources, {}, [](const fs::path& path) {
    return std::pair(lower_case(path.stem().string()) == "main", path);
  });
  return sources;
}

bool is_case_file(const fs::path& path, const fs::path& cases) {
  return lies_within(path, cases) &&
         lower_case(fs::canonical(path).extension().string()) == ".expected";
}

}  // namespace

report::Job job_for(const fs::path& submission, const fs::path& cases,
                    const driver::RunOptions& options) {
  const bool is_folder = fs::is_directory(submission);
  if (is_folder ? lies_within(cases, submission) : is_case_file(submission, cases)) {
    throw Trespass(fmt::format("running {}, which holds expected output", submission.string()));
  }
  report::Job job{options, {}, is_folder ? submission : folder_of(submission)};
  job.options.sandbox = true;
  job.options.territory = is_folder ? "." : submission.filename();
  std::size_t bytes = 0;
  for (const fs::path& name :
       is_folder ? sources_under(submission) : std::vector{submission.filename()}) {
    const fs::path path = is_folder ? submission / name : submission;
    if (is_folder && !lies_within(path, submission)) {
      throw Trespass(fmt::format("reading '{}', which leads out of the submission", name.string()));
    }
    // Asking for the size also refuses a pipe or a device, which could be read for ever.
    bytes += fs::file_size(path);
    if (bytes > kLargestSubmission) {
      throw SourceError("the sources take more than " + size_in_words(kLargestSubmission));
    }
    job.files.push_back({name.string(), compat::read_bytes(path)});
  }
  if (job.files.empty()) {
    throw SourceError("the folder holds no file with the extension of a dialect");
  }
  return job;
}

}  // namespace polysetl::grading
