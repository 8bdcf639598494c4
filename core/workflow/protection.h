#pragma once

#include "core/io/files.h"
#include "core/model/instrument.h"

/// The rule on which files are never overwritten, for the editor and the command line alike.
namespace wavematch {

/// The files that some work reads, and the recordings of those that are projects. It reads the projects.
InputFiles protectedFiles(std::vector<Path> inputs);

/// The same for work on an instrument that has been read, and its recordings. It reads nothing.
InputFiles protectedFiles(std::vector<Path> inputs, const Instrument& instrument);

/// The files that exist and would be replaced, besides the one that the user has named.
std::vector<Path> othersReplacedBy(const std::vector<OutputFile>& files, const Path& named);

}  // namespace wavematch
