#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compat/source_files.hpp"
#include "services/report/recording.hpp"

// What a command and its worker process say to each other, over a socket between the two.
//
//   command: the job
//   worker:  an empty message, if the program asks for input
//   command: all of the input
//   worker:  the recording
//
// Each message follows its length. Both ends are the same build, so numbers go as they lie in
// memory. The worker runs other people's code, so nothing in a recording is taken on trust.
namespace polysetl::sandbox {

/// One run of one program.
struct Job {
  driver::RunOptions options;
  std::vector<compat::SourceFile> files;
  /// Where to run it. Empty for the command's own working folder.
  std::filesystem::path folder = {};
};

using MessageLength = std::uint64_t;

/// The message with its length before it.
std::string framed(std::string_view message);
/// Requires as many bytes as a `MessageLength` has.
MessageLength length_in(std::string_view header);

std::string encode_job(Job job);
Job decode_job(std::string_view message);

std::string encode_recording(report::Recording recording);
/// Yields nothing if the message is malformed.
std::optional<report::Recording> decode_recording(std::string_view message);

}  // namespace polysetl::sandbox
