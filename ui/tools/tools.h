#pragma once

#include "ui/tools/tool_window.h"

/// The windows under Tools. Each belongs to `parent`.
namespace wavematch::ui {

ToolWindow* makeShapesTool(const ToolContext& context, QWidget* parent);
ToolWindow* makeDescriptorsTool(const ToolContext& context, QWidget* parent);
ToolWindow* makeSimilarTool(const ToolContext& context, QWidget* parent);
ToolWindow* makeResynthesisTool(const ToolContext& context, QWidget* parent);
ToolWindow* makeListeningTool(const ToolContext& context, QWidget* parent);
ToolWindow* makeBlendTool(const ToolContext& context, QWidget* parent);
ToolWindow* makeGrainsTool(const ToolContext& context, QWidget* parent);

}  // namespace wavematch::ui
