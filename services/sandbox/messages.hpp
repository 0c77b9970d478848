#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "services/report/job.hpp"

// What a command and its worker process say to each other, over a socket between the two.
//
//   command: the job
//   worker:  an empty message, if the program asks for input
//   command: all of the input
//   worker:  the recording
//
// If a run in the sandbox finished, the command may begin again. The worker then runs the same job
// once more, and takes only the set order from the new one.
//
// Each message follows its length. Both ends are the same build, so numbers go as they lie in
// memory. The worker runs other people's code, so nothing in a recording is taken on trust.
namespace polysetl::sandbox {

/// The message with its length before it.
std::string framed(std::string_view message);
/// Removes the first message from `bytes`, if all of it has arrived.
std::optional<std::string> take_message(std::string& bytes);

/// Each decoder yields nothing if its message is malformed.
std::string encode_job(report::Job job);
std::optional<report::Job> decode_job(std::string_view message);

std::string encode_recording(report::Recording recording);
std::optional<report::Recording> decode_recording(std::string_view message);

}  // namespace polysetl::sandbox
