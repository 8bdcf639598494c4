#pragma once

#include "core/io/project/project.h"
#include "core/model/stereo.h"

/// Notes and their files. docs/file-format.md defines each member of a `Note`.
///
/// - `loadProject(path)` opens a project of any release, and `saveProject(path, project)` saves one.
/// - `isStereo(note)` tells whether it has two channels, and `channelOf(note, side)` gives one as a mono
/// note.
/// - `validate(note)` throws if a note that was put together by hand breaks a rule of the model.
