#pragma once

#include "driver/terminal.hpp"

namespace polysetl::cli {

using driver::ExitStatus;
using enum driver::ExitStatus;
using driver::output_width;
using driver::show;
using driver::uses_colour;
using driver::write_file;
using driver::write_output;

}  // namespace polysetl::cli
