#pragma once

#include "ui/tools/tool_window.h"

/// The windows under Tools. Each belongs to `parent`.
namespace wavematch::ui {

ToolWindow* makeShapesTool(Session& session, QWidget* parent);
ToolWindow* makeDescriptorsTool(Session& session, QWidget* parent);
ToolWindow* makeSimilarTool(Session& session, QWidget* parent);
ToolWindow* makeMorphTool(Session& session, QWidget* parent);
ToolWindow* makeListeningTool(Session& session, QWidget* parent);
ToolWindow* makeBlendTool(Session& session, QWidget* parent);
ToolWindow* makeGrainsTool(Session& session, QWidget* parent);

}  // namespace wavematch::ui
